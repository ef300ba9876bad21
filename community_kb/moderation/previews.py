"""What would enter and leave the core, by running the real merge on a changed copy of the snapshot."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

from django.db.models import QuerySet

from analysis import Budget
from analysis.merging import terms
from analysis.merging.merge import merge
from analysis.merging.terms import ImpossibleBackgroundError, Snapshot, Verdict
from analysis.sat.meaning import meaning_of
from analysis.vocabulary import Vocabulary
from community_kb.accounts.models import User
from community_kb.knowledge.access import Need, require
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import Formulas
from community_kb.merging.snapshots import Taken, take_snapshot
from community_kb.merging.verdicts import IN_FORCE, verdicts_of
from community_kb.moderation.decisions import Action, Plan, plan, refusal_of, verify_locking
from community_kb.proposals.models import Rule, Status, mentioning
from community_kb.refusals import InvalidError

SECONDS = 25.0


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

    return _preview(kb, decided)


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

    return _preview(kb, widened)


def _preview(kb: KnowledgeBase, change: Callable[[Taken], Snapshot]) -> Preview:
    taken, budget = take_snapshot(kb.id), Budget().within(SECONDS)
    kb.refresh_from_db()
    latest = kb.merges.first()
    try:
        # Against the present, not the latest merge, so that others' changes are not put down to this one.
        if latest and kb.changed_revision <= latest.revision <= taken.revision:
            before: Mapping[int, Verdict] = verdicts_of(latest)
        else:
            before = merge(taken.snapshot, budget=budget).verdicts
        after = merge(change(taken), budget=budget)
    except ImpossibleBackgroundError as error:
        raise InvalidError(str(error)) from None
    if budget.seconds_left <= 0:
        return Preview(proven=False, is_known=False)
    preview = Preview(proven=after.proven)
    for rule, verdict in after.verdicts.items():
        move = Move(rule, Status(before[rule].status), Status(verdict.status))
        if (move.before in IN_FORCE) != (move.after in IN_FORCE):
            (preview.entering if move.after in IN_FORCE else preview.leaving).append(move)
        elif move.before != move.after:
            preview.other.append(move)
    return preview
