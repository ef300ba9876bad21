"""Disagreeing in public: with a reason, or with something that the rule forbids and that can be built."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime

from django.utils.text import Truncator

from analysis import Budget
from analysis.questions.advisor import Advisor
from analysis.questions.configuration import obstacle_to
from analysis.questions.merged import Merged
from analysis.sat.solver import Answer
from analysis.vocabulary import Choice
from community_kb.accounts.models import User
from community_kb.accounts.rate_limits import spend
from community_kb.knowledge.access import Need, require
from community_kb.knowledge.changes import Change, changing, require_background_of
from community_kb.knowledge.models import Act
from community_kb.knowledge.typed_input import read_choices
from community_kb.knowledge.vocabularies import formula_in, vocabulary_of
from community_kb.merging.status_sentences import rules_named
from community_kb.moderation.background import Background
from community_kb.notifications.models import Kind, Notification
from community_kb.proposals.lookup import reload
from community_kb.proposals.models import NO_VOTE, Objection, Rule
from community_kb.runtime.refusals import InvalidError
from community_kb.voting.votes import Opinion, set_opinion

MOST_REASON = 2000
_SECONDS = 5.0


def object_to(
    *,
    voter: User,
    rule: Rule,
    reason: str = "",
    counter_example: Iterable[tuple[str, str]] = (),
    revision: int | None = None,
) -> None:
    """Disagrees with the rule's idea. It takes the place of the voter's earlier objection."""
    spend(voter, "propose")
    require(voter, rule.kb, Need.CONTRIBUTE)
    background = Background.of(rule.kb)
    reload(rule)
    choices, reason = read_choices(counter_example, background.vocabulary, "counter_example"), reason.strip()
    if not (reason or choices):
        raise InvalidError(
            "Give a reason, or something that the rule forbids and that can be built.", "reason"
        )
    if choices and rule.is_live:
        _verify(rule, choices, background)
    with changing(rule.kb, voter, Need.CONTRIBUTE) as change:
        require_background_of(rule.kb, background.revision)
        set_opinion(change, rule, Opinion.DISAGREE, background.revision if revision is None else revision)
        _save(change, rule, reason, choices)
    reload(rule)


def _verify(rule: Rule, choices: list[Choice], background: Background) -> None:
    others = {number: formula for number, formula in background.locked.items() if number != rule.number}
    advisor = Advisor(Merged.of(background.vocabulary, others), Budget().within(_SECONDS))
    chosen, formula = advisor.encoding.chosen(choices), formula_in(rule.text, background.vocabulary)
    can_be_built = advisor.solver.possible(chosen)
    is_allowed = (
        advisor.solver.possible([advisor.encoding.of(formula), *chosen]) if formula else Answer.UNKNOWN
    )
    if can_be_built is Answer.NO:
        obstacle = obstacle_to(advisor, chosen)
        cause = (
            rules_named(obstacle.rules) + ", which is locked"
            if obstacle and obstacle.rules
            else "the feature tree"
        )
        fault = f"These values cannot be built anyway, because of {cause}."
    elif is_allowed is Answer.YES:
        fault = (
            f"Rule {rule.number} does not forbid these values. Choose some that it does, or leave them out."
        )
    elif Answer.UNKNOWN in (can_be_built, is_allowed):
        fault = "It was too hard to check in time that the rule forbids these values. Give a reason alone."
    else:
        return
    raise InvalidError(fault, "counter_example")


def _save(change: Change, rule: Rule, reason: str, choices: Sequence[Choice]) -> None:
    votes = change.kb.votes.filter(voter=change.actor, rule__idea=rule.idea)
    pairs = [list(choice) for choice in choices]
    earlier = Objection.objects.filter(vote__in=votes)
    same = [one for one in earlier if one.reason == reason and one.counter_example == pairs]
    if len(same) == votes.count():
        return
    earlier.delete()
    objection = Objection(reason=reason, counter_example=pairs)
    Objection.objects.bulk_create(objection.copy_for(key) for key in votes.values_list("id", flat=True))
    change.record(Act.COMMENT, rule=rule.number)
    if rule.author and rule.author != change.actor:
        words = Truncator(" ".join(reason.split())).chars(140) or "it forbids something that can be built."
        news = f"disagrees with rule {rule.number}: {words}"
        Notification.objects.create(
            user=rule.author, kb=change.kb, kind=Kind.COMMENT, rule=rule.number, actor=change.actor, text=news
        )


@dataclass(frozen=True)
class Objected:
    """`author` is `None` for an account that was deleted."""

    author: User | None
    reason: str
    counter_example: dict[str, str]
    created_at: datetime

    @property
    def choices(self) -> list[Choice]:
        return [Choice(*pair) for pair in self.counter_example.items()]


def objections_to(rule: Rule) -> list[Objected]:
    """To its idea, the newest first. Those of suspended people are left out, as their votes are."""
    rows = Objection.objects.filter(
        vote__kb=rule.kb_id, vote__rule__kb=rule.kb_id, vote__rule__idea=rule.idea
    )
    rows = rows.filter(vote__value__lte=NO_VOTE).select_related("vote__voter")
    rows = rows.exclude(vote__voter__in=rule.kb.suspensions.values("user"))
    newest = {row.vote.voter: row for row in rows.order_by("created_at", "id")}
    objections = []
    for voter, row in newest.items():
        counter_example = _if_still_possible(row.counter_example, rule)
        if row.reason or counter_example:
            author = voter if voter.is_active else None
            objections.append(Objected(author, row.reason, counter_example, row.created_at))
    return sorted(objections, key=lambda objection: objection.created_at, reverse=True)


def _if_still_possible(counter_example: list[list[str]], rule: Rule) -> dict[str, str]:
    """A counter-example cannot be built while one of its values is removed. It is kept, but not shown."""
    choices = [Choice(*pair) for pair in counter_example]
    if choices and all(map(vocabulary_of(rule.kb).has, choices)):
        return dict(choices)
    return {}
