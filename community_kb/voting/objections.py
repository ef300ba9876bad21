"""Disagreeing in public: with a reason, or with something that the rule forbids and that can be built."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime

from analysis import Budget
from analysis.questions.advisor import Advisor
from analysis.questions.configuration import obstacle_to
from analysis.questions.merged import Merged
from analysis.sat.circuit import Lit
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
from community_kb.proposals.comments import excerpt_of
from community_kb.proposals.lookup import reload
from community_kb.proposals.models import NO_VOTE, Objection, Rule
from community_kb.runtime.refusals import InvalidError
from community_kb.voting.votes import Opinion, set_opinion

MOST_REASON = 2000
_SECONDS_TO_VERIFY = 5.0


def object_to(
    *,
    voter: User,
    rule: Rule,
    reason: str = "",
    counter_example: Iterable[tuple[str, str]] = (),
    revision: int | None = None,
) -> None:
    """Disagrees with the rule's idea, and says why. This takes the place of the voter's earlier objection.

    `revision` is the one at which the voter read the rule.
    """
    spend(voter, "propose")
    require(voter, rule.kb, Need.CONTRIBUTE)
    background = Background.of(rule.kb)
    reload(rule)
    choices = read_choices(counter_example, background.vocabulary, "counter_example")
    reason = reason.strip()
    if not (reason or choices):
        raise InvalidError(
            "Give a reason, or something that the rule forbids and that can be built.", "reason"
        )
    if choices and rule.is_live:
        _verify_counter_example(rule, choices, background)
    if revision is None:
        revision = background.revision
    with changing(rule.kb, voter, Need.CONTRIBUTE) as change:
        require_background_of(rule.kb, background.revision)
        set_opinion(change, rule, Opinion.DISAGREE, revision)
        _save(change, rule, reason, choices)
    reload(rule)


def _verify_counter_example(rule: Rule, choices: list[Choice], background: Background) -> None:
    """Refuses the values unless this rule forbids them, and the tree and other locked rules allow them."""
    other_locked = {number: formula for number, formula in background.locked.items() if number != rule.number}
    advisor = Advisor(Merged.of(background.vocabulary, other_locked), Budget().within(_SECONDS_TO_VERIFY))
    chosen = advisor.encoding.chosen(choices)
    formula = formula_in(rule.text, background.vocabulary)
    can_be_built = advisor.solver.possible(chosen)
    if formula:
        rule_allows = advisor.solver.possible([advisor.encoding.of(formula), *chosen])
    else:
        rule_allows = Answer.UNKNOWN

    if can_be_built is Answer.NO:
        fault = f"These values cannot be built anyway, because of {_obstacle_in_words(advisor, chosen)}."
    elif rule_allows is Answer.YES:
        advice = "Choose some that it does, or leave them out."
        fault = f"Rule {rule.number} does not forbid these values. {advice}"
    elif Answer.UNKNOWN in (can_be_built, rule_allows):
        fault = "It was too hard to check in time that the rule forbids these values. Give a reason alone."
    else:
        return
    raise InvalidError(fault, "counter_example")


def _obstacle_in_words(advisor: Advisor, chosen: Sequence[Lit]) -> str:
    obstacle = obstacle_to(advisor, chosen)
    if obstacle and obstacle.rules:
        return f"{rules_named(obstacle.rules)}, which is locked"
    return "the feature tree"


def _save(change: Change, rule: Rule, reason: str, choices: Sequence[Choice]) -> None:
    """Attaches a copy of the objection to the actor's vote on each wording. A repeat changes nothing."""
    votes = change.kb.votes.filter(voter=change.actor, rule__idea=rule.idea)
    pairs = [list(choice) for choice in choices]
    earlier = Objection.objects.filter(vote__in=votes)
    identical = [stored for stored in earlier if stored.reason == reason and stored.counter_example == pairs]
    if len(identical) == votes.count():
        return
    earlier.delete()
    objection = Objection(reason=reason, counter_example=pairs)
    Objection.objects.bulk_create(objection.copy_for(key) for key in votes.values_list("id", flat=True))
    change.record(Act.COMMENT, rule=rule.number)
    _tell_author(change, rule, reason)


def _tell_author(change: Change, rule: Rule, reason: str) -> None:
    if rule.author is None or rule.author == change.actor:
        return
    excerpt = excerpt_of(reason) or "it forbids something that can be built."
    news = f"disagrees with rule {rule.number}: {excerpt}"
    Notification.objects.create(
        user=rule.author, kb=change.kb, kind=Kind.COMMENT, rule=rule.number, actor=change.actor, text=news
    )


@dataclass(frozen=True)
class ShownObjection:
    """An objection as other people see it. `author` is `None` if their account was deleted."""

    author: User | None
    reason: str
    counter_example: dict[str, str]
    created_at: datetime

    @property
    def choices(self) -> list[Choice]:
        return [Choice(*pair) for pair in self.counter_example.items()]


def objections_to(rule: Rule) -> list[ShownObjection]:
    """Each person's latest objection to the rule's idea, newest first.

    It leaves out objections by suspended people, and those on a wording that the voter also backs.
    """
    stored = (
        Objection.objects.filter(vote__kb=rule.kb_id, vote__rule__kb=rule.kb_id, vote__rule__idea=rule.idea)
        .filter(vote__value__lte=NO_VOTE)
        .exclude(vote__voter__in=rule.kb.suspensions.values("user"))
        .select_related("vote__voter")
    )
    # Of one voter's objections, the newest comes last and so stays.
    latest = {objection.vote.voter: objection for objection in stored.order_by("created_at", "id")}
    shown = []
    for voter, objection in latest.items():
        counter_example = _counter_example_shown(objection, rule)
        if objection.reason or counter_example:
            author = voter if voter.is_active else None
            shown.append(ShownObjection(author, objection.reason, counter_example, objection.created_at))
    return sorted(shown, key=lambda objection: objection.created_at, reverse=True)


def _counter_example_shown(objection: Objection, rule: Rule) -> dict[str, str]:
    """The counter-example, or an empty one for as long as it names a value that has been removed."""
    choices = [Choice(*pair) for pair in objection.counter_example]
    if not choices:
        return {}
    vocabulary = vocabulary_of(rule.kb)
    if all(vocabulary.has(choice) for choice in choices):
        return dict(choices)
    return {}
