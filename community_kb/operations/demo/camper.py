"""The story of the demo's camper van: waves of proposals and votes, a merge after each, review and sales."""

import random
from dataclasses import dataclass
from importlib.resources import files
from typing import NamedTuple

from analysis.language.parser import parse_rule
from community_kb.accounts.models import User
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.merging.worker import take_turn
from community_kb.moderation.actions import Action
from community_kb.moderation.decisions import decide
from community_kb.moderation.examples import add_example
from community_kb.operations.demo.sales import as_csv, made_up_orders
from community_kb.orders.importing import upload_orders
from community_kb.proposals.comments import add_comment
from community_kb.proposals.help_requests import ask_for_help
from community_kb.proposals.models import Status
from community_kb.proposals.writing import propose, withdraw
from community_kb.releases.publishing import publish
from community_kb.variables.suggestions import suggest
from community_kb.voting.objections import object_to
from community_kb.voting.votes import cast_vote

_RELEASED_WAVE = 3
_EXAMPLES = {
    "The family van": {"length": "640", "seats": "5", "berths": "5", "bed": "bunks", "bathroom": "compact"},
    "The electric tourer": {"engine": "electric", "length": "640", "hob": "induction"},
    "The short all-wheel van": {"length": "600", "drive": "all-wheel"},
}
_ORDERS = 3000
#: A rule that the crowd wrongly believes. The orders catch it.
_MISTAKEN = "if kitchen = chef then hob = induction"
#: A true rule that nobody has proposed. The orders show it as a gap.
_OVERLOOKED = "awning excludes roof = pop-top"
_ORDERS_BETWEEN_SLIPS = 100


class _Slip(NamedTuple):
    """A mistake in the records: in some orders that have the `real` values, the `typed` ones were entered."""

    real: dict[str, str]
    typed: dict[str, str]
    times: int


_SLIPS = [
    _Slip({"roof-rack": "yes", "air-con": "yes"}, {"awning": "yes"}, times=1),
    _Slip({"engine": "electric"}, {"gearbox": "manual"}, times=2),
    _Slip({"engine": "diesel-120"}, {"engine": "diesel-140"}, times=12),
    _Slip({"roof": "pop-top"}, {"roof": "poptop"}, times=3),
]


class _Proposal(NamedTuple):
    """A line of camper-proposals.txt, which has these fields between bars."""

    ups: str
    downs: str
    text: str
    note: str = ""
    #: What then happens to it: `withdraw`, or a moderator's action with its reason after a colon.
    fate: str = ""


@dataclass(frozen=True)
class Cast:
    owner: User
    moderator: User
    crowd: list[User]


def play(kb: KnowledgeBase, cast: Cast) -> None:
    for name, choices in _EXAMPLES.items():
        add_example(moderator=cast.moderator, kb=kb, name=name, choices=choices.items())
    _propose_in_waves(kb, cast)
    _discuss(kb, cast)
    _sell(kb, cast.moderator)
    suggest(
        author=cast.crowd[0], kb=kb, variable="heating", values=["heat-pump"], note="Offered from spring."
    )


def _propose_in_waves(kb: KnowledgeBase, cast: Cast) -> None:
    """Plays the script of proposals, in which an empty line ends a wave."""
    chance = random.Random(1)
    script = (files(__package__) / "camper-proposals.txt").read_text(encoding="utf-8")
    for wave, lines in enumerate(script.split("\n\n")):
        if wave > 0:
            take_turn(kb.id)
        if wave == _RELEASED_WAVE:
            _review_and_publish(kb, cast)
        for line in lines.splitlines():
            if not line.startswith("#"):
                shuffled_crowd = chance.sample(cast.crowd, len(cast.crowd))
                _propose(kb, _Proposal(*line.split("|")), shuffled_crowd, cast.moderator)


def _discuss(kb: KnowledgeBase, cast: Cast) -> None:
    disputed = kb.rules.get(text="if tow-bar then not bike-rack")
    add_comment(author=cast.crowd[1], rule=disputed, text="There is a rack that sits on the tow bar.")
    add_comment(
        author=cast.moderator, rule=disputed, text="That one has a length limit, and a rule of its own."
    )
    object_to(
        voter=cast.crowd[2],
        rule=kb.rules.get(text="if kitchen = basic then hob = gas"),
        reason="The single-plate induction hob fits the basic block.",
        counter_example=[("kitchen", "basic"), ("hob", "induction")],
    )
    ask_for_help(author=cast.crowd[3], kb=kb, text="Vans for Norway should all be ready for the cold")


def _sell(kb: KnowledgeBase, moderator: User) -> None:
    """Uploads orders that obey the product's true rules, apart from a few slips in the records."""
    take_turn(kb.id)
    vocabulary = vocabulary_of(kb)
    rightly_in_force = kb.rules.filter(status__in=[Status.LOCKED, Status.CORE]).exclude(text=_MISTAKEN)
    true_texts = [*rightly_in_force.values_list("text", flat=True), _OVERLOOKED]
    truth = [parse_rule(text, vocabulary) for text in true_texts]
    orders = made_up_orders(vocabulary, truth, _ORDERS)
    _add_slips(orders)
    upload_orders(moderator=moderator, kb=kb, filename="made-up-sales.csv", data=as_csv(orders))


def _add_slips(orders: list[dict[str, str]]) -> None:
    start = 0
    for slip in _SLIPS:
        for _ in range(slip.times):
            order = next(order for order in orders[start:] if slip.real.items() <= order.items())
            order.update(slip.typed)
            start += _ORDERS_BETWEEN_SLIPS


def _propose(kb: KnowledgeBase, proposal: _Proposal, people: list[User], moderator: User) -> None:
    """The first of the `people` proposes the rule, and as many others as it takes vote on it."""
    author, *others = people
    rule = propose(author=author, kb=kb, text=proposal.text, note=proposal.note).rule
    others_ups = int(proposal.ups) - 1  # Proposing a rule is a vote for it.
    votes = [1] * others_ups + [-1] * int(proposal.downs)
    for voter, value in zip(others, votes, strict=False):
        cast_vote(voter=voter, rule=rule, value=value)
    action, _, reason = proposal.fate.partition(": ")
    if action == "withdraw":
        withdraw(author=author, rule=rule)
    elif action:
        rules = kb.rules.filter(id=rule.id)
        decide(moderator=moderator, kb=kb, rules=rules, action=Action(action), reason=reason)


def _review_and_publish(kb: KnowledgeBase, cast: Cast) -> None:
    reviewed = kb.rules.filter(status__in=[Status.CORE, Status.REDUNDANT])
    decide(moderator=cast.moderator, kb=kb, rules=reviewed, action=Action.CONFIRM)
    notes = "The first release: engines, roofs, beds and the electrical system."
    publish(moderator=cast.moderator, kb=kb, merge=kb.merges.latest("number"), notes=notes)
