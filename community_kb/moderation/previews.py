"""What would enter and leave the core, by running the real merge on a changed copy of the snapshot."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import islice

from django.db.models import QuerySet

from analysis import Budget
from analysis.merging import terms
from analysis.merging.merge import merge
from analysis.merging.terms import ImpossibleBackgroundError, Snapshot, Verdict
from analysis.names import shown
from analysis.questions.advisor import Advisor
from analysis.questions.configuration import obstacle_to
from analysis.questions.merged import Merged
from analysis.sat.meaning import meaning_of
from analysis.sat.solver import Answer
from analysis.vocabulary import Choice, Vocabulary
from community_kb.accounts.models import User
from community_kb.knowledge.access import Need, require
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import Formulas, vocabulary_of
from community_kb.merging.models import latest_merge
from community_kb.merging.reasons import rules_named
from community_kb.merging.snapshots import Taken, take_snapshot
from community_kb.merging.verdicts import IN_FORCE, verdicts_of
from community_kb.moderation.decisions import Action, Plan, plan, refusal_of, verify_locking
from community_kb.proposals.models import Rule, Standing, Status, mentioning
from community_kb.refusals import InvalidError

SECONDS = 25.0
_MOST_NOTES = 20


@dataclass(frozen=True)
class Move:
    rule: int
    before: Status
    after: Status


@dataclass(frozen=True)
class Preview:
    """Locked rules count with the core. If time ran out, nothing is listed and `is_known` is false."""

    entering: list[Move] = field(default_factory=list)
    leaving: list[Move] = field(default_factory=list)
    other: list[Move] = field(default_factory=list)
    proven: bool = True
    is_known: bool = True
    #: Consequences that are no change of status, in sentences.
    notes: list[str] = field(default_factory=list)


def preview_action(
    *, moderator: User, kb: KnowledgeBase, rules: QuerySet[Rule], action: Action, revision: int | None = None
) -> Preview:
    """Refuses where `decide` would, except that it asks for no reason."""
    require(moderator, kb, Need.MODERATE)
    found = plan(kb, rules, action, revision)
    if not found.standings and (refusal := refusal_of(kb, found)):
        raise refusal
    if action is Action.LOCK:
        verify_locking(kb, found)
    return Preview() if action is Action.CONFIRM or not found.standings else preview_decision(kb, found)


def preview_decision(kb: KnowledgeBase, plan: Plan) -> Preview:
    changes = {rule.number: (rule.meaning, terms.Standing(new)) for rule, new in plan.standings.items()}

    def decided(taken: Taken) -> Snapshot:
        proposals = [
            replace(rule, meaning=changes[rule.id][0], standing=changes[rule.id][1])
            if rule.id in changes
            else rule
            for rule in taken.snapshot.proposals
        ]
        return replace(taken.snapshot, proposals=proposals)

    def notes(_: Snapshot, after: Mapping[int, Verdict]) -> Iterator[str]:
        for rule in (rule for rule, new in plan.standings.items() if new == Standing.APPROVED):
            if not rule.is_live:
                yield f"Rule {rule.number} was approved before it was rejected, and would be approved again."
            if (verdict := after[rule.number]).status is terms.Status.CONFLICT:
                example = verdict.example and f"the example “{verdict.example.name}”"
                other = example or "rules that are locked, or approved and ranked higher"
                yield f"Even as an approved rule, rule {rule.number} is set aside: it conflicts with {other}."

    return _preview(kb, decided, notes)


def preview_vocabulary(kb: KnowledgeBase, vocabulary: Vocabulary, variable: str) -> Preview:
    """`vocabulary` differs in the values of `variable`, and every live rule still reads under it."""
    live = kb.rules.filter(mentioning(variable)).exclude(status=Status.REJECTED)
    affected = set(live.values_list("number", flat=True))

    def widened(taken: Taken) -> Snapshot:
        formulas = Formulas(taken.texts, vocabulary)
        proposals = [
            replace(rule, meaning=meaning_of(formulas[rule.id], vocabulary)) if rule.id in affected else rule
            for rule in taken.snapshot.proposals
        ]
        return replace(taken.snapshot, vocabulary=vocabulary, formulas=formulas, proposals=proposals)

    def notes(snapshot: Snapshot, after: Mapping[int, Verdict]) -> Iterator[str]:
        advisor = Advisor(Merged(vocabulary, snapshot.formulas, after, list(after)), Budget().within(SECONDS))
        old = vocabulary_of(kb)[variable].value_names
        for value in (value for value in vocabulary[variable].values if value not in old):
            goal = advisor.encoding.chosen([Choice(variable, value)])
            if advisor.solver.possible(goal) is Answer.NO:
                obstacle = obstacle_to(advisor, goal)
                because = rules_named(obstacle.rules) if obstacle and obstacle.rules else "the rules in force"
                yield f"{shown(value)} would be impossible, because of {because}."

    return _preview(kb, widened, notes)


def _preview(
    kb: KnowledgeBase,
    change: Callable[[Taken], Snapshot],
    notes: Callable[[Snapshot, Mapping[int, Verdict]], Iterator[str]],
) -> Preview:
    taken, budget = take_snapshot(kb.id), Budget().within(SECONDS)
    kb.refresh_from_db()
    latest = latest_merge(kb)
    try:
        # Against the present, not the latest merge, so that others' changes are not put down to this one.
        if latest and kb.changed_revision <= latest.revision <= taken.revision:
            before: Mapping[int, Verdict] = verdicts_of(latest)
        else:
            before = merge(taken.snapshot, budget=budget).verdicts
        changed = change(taken)
        after = merge(changed, budget=budget)
    except ImpossibleBackgroundError as error:
        raise InvalidError(str(error)) from None
    if budget.seconds_left <= 0:
        return Preview(proven=False, is_known=False)
    preview = Preview(proven=after.proven, notes=list(islice(notes(changed, after.verdicts), _MOST_NOTES)))
    for rule, verdict in after.verdicts.items():
        move = Move(rule, Status(before[rule].status), Status(verdict.status))
        if (move.before in IN_FORCE) != (move.after in IN_FORCE):
            (preview.entering if move.after in IN_FORCE else preview.leaving).append(move)
        elif move.before != move.after:
            preview.other.append(move)
    return preview
