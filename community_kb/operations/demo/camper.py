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
#: The orders catch the first of these, and show the second as a gap.
_MISTAKEN, _OVERLOOKED = "if kitchen = chef then hob = induction", "awning excludes roof = pop-top"


class _Slip(NamedTuple):
    """A mistake in the records: an order that `fits` was `typed` with another value."""

    fits: dict[str, str]
    typed: dict[str, str]


_SLIPS = [
    _Slip({"roof-rack": "yes", "air-con": "yes"}, {"awning": "yes"}),
    *[_Slip({"engine": "electric"}, {"gearbox": "manual"})] * 2,
    *[_Slip({"engine": "diesel-120"}, {"engine": "diesel-140"})] * 12,
    *[_Slip({"roof": "pop-top"}, {"roof": "poptop"})] * 3,
]


@dataclass(frozen=True)
class Cast:
    owner: User
    moderator: User
    crowd: list[User]


def play(kb: KnowledgeBase, cast: Cast) -> None:
    chance = random.Random(1)
    for name, choices in _EXAMPLES.items():
        add_example(moderator=cast.moderator, kb=kb, name=name, choices=choices.items())
    script = (files(__package__) / "camper-proposals.txt").read_text(encoding="utf-8")
    for wave, lines in enumerate(script.split("\n\n")):
        if wave:
            take_turn(kb.id)
        if wave == _RELEASED_WAVE:
            _review_and_publish(kb, cast)
        for line in lines.splitlines():
            if not line.startswith("#"):
                _propose(kb, cast, chance.sample(cast.crowd, len(cast.crowd)), *line.split("|"))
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
    _sell(kb, cast.moderator)
    suggest(
        author=cast.crowd[0], kb=kb, variable="heating", values=["heat-pump"], note="Offered from spring."
    )


def _sell(kb: KnowledgeBase, moderator: User) -> None:
    take_turn(kb.id)
    vocabulary = vocabulary_of(kb)
    known = kb.rules.filter(status__in=[Status.LOCKED, Status.CORE]).exclude(text=_MISTAKEN)
    truth = [parse_rule(text, vocabulary) for text in [*known.values_list("text", flat=True), _OVERLOOKED]]
    orders = made_up_orders(vocabulary, truth, _ORDERS)
    for at, slip in enumerate(_SLIPS):
        first = next(order for order in orders[100 * at :] if slip.fits.items() <= order.items())
        first |= slip.typed
    upload_orders(moderator=moderator, kb=kb, filename="made-up-sales.csv", data=as_csv(orders))


def _propose(
    kb: KnowledgeBase,
    cast: Cast,
    people: list[User],
    ups: str,
    downs: str,
    text: str,
    note: str = "",
    fate: str = "",
) -> None:
    author, *others = people
    rule = propose(author=author, kb=kb, text=text, note=note).rule
    for voter, value in zip(others, [1] * (int(ups) - 1) + [-1] * int(downs), strict=False):
        cast_vote(voter=voter, rule=rule, value=value)
    action, _, reason = fate.partition(": ")
    if action == "withdraw":
        withdraw(author=author, rule=rule)
    elif action:
        rules = kb.rules.filter(id=rule.id)
        decide(moderator=cast.moderator, kb=kb, rules=rules, action=Action(action), reason=reason)


def _review_and_publish(kb: KnowledgeBase, cast: Cast) -> None:
    reviewed = kb.rules.filter(status__in=[Status.CORE, Status.REDUNDANT])
    decide(moderator=cast.moderator, kb=kb, rules=reviewed, action=Action.CONFIRM)
    notes = "The first release: engines, roofs, beds and the electrical system."
    publish(moderator=cast.moderator, kb=kb, merge=kb.merges.latest("number"), notes=notes)
