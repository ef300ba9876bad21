"""One simulated crowd, which proposes and votes through the app's own services, vote queue and merge.

This module needs Django, so `write_demo` and `simulate` are run by `Installation.call`, each on a new
database.
"""

import random
from pathlib import Path

from django.core.management import call_command

from analysis.language.parser import parse_rule
from analysis.orders import OrderStatus
from analysis.questions.orders import judge_cells
from benchmarks.crowd.figures import Figures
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

_PEOPLE = 40
_VOTERS_PER_ROUND = 10
_VOTES_PER_VOTER = 10
#: How often a voter votes as they believe, and does not slip.
_ACCURACY = 0.8
#: The share of the wrong ideas that a crowd with a misconception takes for true.
_MISCONCEIVED_SHARE = 0.2
_DEMO_ORDERS = 3000


def write_demo(model: str, orders: str) -> None:
    """Writes the demo's camper van to these paths as a real product: its core, and orders that obey it."""
    call_command("migrate", verbosity=0)
    install_demo()
    kb = KnowledgeBase.objects.get(slug="demo-camper")
    take_turn(kb.id)

    vocabulary = vocabulary_of(kb)
    core = [parse_rule(text, vocabulary) for text in _core_texts(kb)]
    exported = export_rule_set(kb, RuleSet.of(kb), "kb")
    Path(model).write_bytes(exported.data)
    Path(orders).write_bytes(as_csv(made_up_orders(vocabulary, core, _DEMO_ORDERS)))


def simulate(
    model: str, orders: str, seed: int, rounds: int, has_orders: bool, has_misconception: bool
) -> list[Figures]:
    """Simulates one crowd, and gives the figures before any vote and after each round of votes."""
    call_command("migrate", verbosity=0)
    crowd = _Crowd(RealProduct(Path(model), Path(orders)), seed)
    if has_orders:
        crowd.upload_past_orders()
    crowd.propose_rules()
    if has_misconception:
        crowd.adopt_misconception()

    history = [crowd.merge_and_measure()]
    for _ in range(rounds):
        crowd.vote_for_a_round()
        history.append(crowd.merge_and_measure())
    return history


class _Crowd:
    """The people of a new knowledge base, which starts with the product's variables and no rules."""

    def __init__(self, product: RealProduct, seed: int) -> None:
        self._product = product
        self._chance = random.Random(seed)
        self._orders = product.split_orders(seed)
        self._proposals = proposals_for(product, seed)
        self._true_proposals = [text for text in self._proposals if implies(product.truth, text)]
        #: For each idea that has been proposed, whether the voters take it for true.
        self._is_believed: dict[int, bool] = {}
        self._votes_cast = 0

        users = [User(username=f"person{number}") for number in range(_PEOPLE + 1)]
        self._owner, *self._people = User.objects.bulk_create(users)
        self._kb = create_from_file(
            owner=self._owner, settings=Settings("Crowd"), filename="v.kb", data=product.variables_file()
        )

    def upload_past_orders(self) -> None:
        data = self._product.orders_file(self._orders.past)
        upload_orders(moderator=self._owner, kb=self._kb, filename="past.csv", data=data)

    def propose_rules(self) -> None:
        """Has each proposal made by a random person. The voters then believe just the ideas that are true."""
        for text in self._proposals:
            propose(author=self._chance.choice(self._people), kb=self._kb, text=text)
        for idea, text in self._kb.rules.values_list("idea", "text"):
            self._is_believed[idea] = text in self._true_proposals

    def adopt_misconception(self) -> None:
        """Makes all voters believe the same few wrong ideas."""
        wrong_ideas = [idea for idea, is_believed in self._is_believed.items() if not is_believed]
        count = round(len(wrong_ideas) * _MISCONCEIVED_SHARE)
        for idea in self._chance.sample(wrong_ideas, count):
            self._is_believed[idea] = True

    def vote_for_a_round(self) -> None:
        """Has a few people each answer the first questions of their vote queue."""
        for voter in self._chance.sample(self._people, _VOTERS_PER_ROUND):
            queue = VoteQueue(self._kb, voter)
            for question in queue[0:_VOTES_PER_VOTER]:
                opinion = self._opinion_on(question.idea)
                give_opinion(voter=voter, rule=rule_numbered(self._kb, question.idea), opinion=opinion)
        self._votes_cast += _VOTERS_PER_ROUND * _VOTES_PER_VOTER

    def merge_and_measure(self) -> Figures:
        take_turn(self._kb.id)
        core = _core_texts(self._kb)
        advisor = self._product.advisor_for(core)
        future = self._orders.future
        statuses = judge_cells(advisor, self._product.legend, list(set(future)))

        wrong_rules = [text for text in core if text not in self._true_proposals]
        refused_orders = [cells for cells in future if statuses[cells] is not OrderStatus.POSSIBLE]
        lost_proposals = [text for text in self._true_proposals if not implies(advisor, text)]
        return Figures(
            votes=self._votes_cast,
            core_rules=len(core),
            wrong_rules=len(wrong_rules),
            refused_share=len(refused_orders) / len(future),
            lost_share=len(lost_proposals) / len(self._true_proposals),
        )

    def _opinion_on(self, idea: int) -> Opinion:
        agrees = self._is_believed[idea]
        if self._chance.random() >= _ACCURACY:
            agrees = not agrees
        return Opinion.AGREE if agrees else Opinion.DISAGREE


def _core_texts(kb: KnowledgeBase) -> list[str]:
    return list(kb.rules.filter(status__in=IN_FORCE).values_list("text", flat=True))
