"""One crowd, through the app's own services, queue and merge. It needs a site's database."""

import random
from pathlib import Path

from analysis.language.parser import parse_rule
from analysis.orders import OrderStatus
from analysis.questions.orders import judge_cells
from benchmarks.crowd.product import RealProduct, implies
from benchmarks.crowd.proposals import proposals_for
from community_kb.accounts.models import User
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.settings import Settings
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.merging.verdicts import IN_FORCE
from community_kb.merging.worker import take_turn
from community_kb.operations.demo import install_demo
from community_kb.operations.demo.sales import as_csv, made_up_orders
from community_kb.orders.importing import upload_orders
from community_kb.proposals.lookup import rule_numbered
from community_kb.proposals.writing import propose
from community_kb.releases.rule_sets import RuleSet
from community_kb.transfer.creating import create_from_file
from community_kb.transfer.exporting import export_rule_set
from community_kb.voting.queue import VoteQueue
from community_kb.voting.votes import Opinion, give_opinion

_PEOPLE, _VOTERS_A_ROUND, _VOTES_A_VOTER = 40, 10, 10
_RIGHT, _MISCONCEIVED = 0.8, 0.2


def write_demo(model: str, orders: str) -> None:
    """The demo's camper van as a real product: its core, and orders that obey it."""
    install_demo()
    kb = KnowledgeBase.objects.get(slug="demo-camper")
    take_turn(kb.id)
    vocabulary, texts = vocabulary_of(kb), kb.rules.filter(status__in=IN_FORCE).values_list("text", flat=True)
    truth = [parse_rule(text, vocabulary) for text in texts]
    Path(model).write_bytes(export_rule_set(kb, RuleSet.of(kb), "kb").data)
    Path(orders).write_bytes(as_csv(made_up_orders(vocabulary, truth, 3000)))


def simulate(
    model: str, orders: str, seed: int, rounds: int, has_orders: bool, has_misconception: bool
) -> list[dict[str, float]]:
    """The figures before any vote, and after each round."""
    product, chance = RealProduct(Path(model), Path(orders)), random.Random(seed)
    (past, future), texts = product.past_and_future(seed), proposals_for(product, seed)
    owner, *people = User.objects.bulk_create(User(username=f"person{n}") for n in range(_PEOPLE + 1))
    kb = create_from_file(
        owner=owner, settings=Settings("Crowd"), filename="v.kb", data=product.variables_file()
    )
    if has_orders:
        upload_orders(moderator=owner, kb=kb, filename="past.csv", data=product.sheet(past))
    for text in texts:
        propose(author=chance.choice(people), kb=kb, text=text)
    true = {text for text in texts if implies(product.truth, text)}
    ideas = {idea: text in true for idea, text in kb.rules.values_list("idea", "text")}
    wrong = [idea for idea, is_true in ideas.items() if not is_true]
    misconceived = set(chance.sample(wrong, round(len(wrong) * _MISCONCEIVED * has_misconception)))
    figures = []
    for done in range(rounds + 1):
        for voter in chance.sample(people, _VOTERS_A_ROUND) if done else ():
            for idea, _ in VoteQueue(kb, voter)[0:_VOTES_A_VOTER]:
                agrees = (ideas[idea] or idea in misconceived) == (chance.random() < _RIGHT)
                opinion = Opinion.AGREE if agrees else Opinion.DISAGREE
                give_opinion(voter=voter, rule=rule_numbered(kb, idea), opinion=opinion)
        take_turn(kb.id)
        figures.append(
            {"votes": done * _VOTERS_A_ROUND * _VOTES_A_VOTER, **_figures(kb, product, texts, true, future)}
        )
    return figures


def _figures(
    kb: KnowledgeBase, product: RealProduct, texts: list[str], true: set[str], future: list[str]
) -> dict[str, float]:
    core = list(kb.rules.filter(status__in=IN_FORCE).values_list("text", flat=True))
    rules, true_proposals = product.by_rules(core), [text for text in texts if text in true]
    statuses = judge_cells(rules, product.legend, list(set(future)))
    return {
        "core": len(core),
        "wrong": sum(text not in true for text in core),
        "refused": sum(statuses[cells] is not OrderStatus.POSSIBLE for cells in future) / len(future),
        "lost": sum(not implies(rules, text) for text in true_proposals) / len(true_proposals),
    }
