"""What would enter and leave the core, by running the real merge on a changed copy of the snapshot."""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import islice

from django.db.models import QuerySet

from analysis import Budget
from analysis.merging import terms
from analysis.merging.merge import merge
from analysis.merging.ranking import rank
from analysis.merging.terms import ImpossibleBackgroundError, Result, Snapshot, Verdict
from analysis.questions.explanation import Explainer
from analysis.questions.merged import Merged
from community_kb.accounts.models import User
from community_kb.knowledge.access import Need, require
from community_kb.knowledge.models import KnowledgeBase
from community_kb.merging.models import latest_merge
from community_kb.merging.sentences import holding
from community_kb.merging.snapshots import Taken, take_snapshot
from community_kb.merging.verdicts import IN_FORCE, verdicts_of
from community_kb.moderation.decisions import Action, Plan, plan, refusal_of, verify_locking
from community_kb.proposals.models import Rule, Standing, Status
from community_kb.runtime.refusals import InvalidError

SECONDS = 25.0
_MOST_NOTES = 20


@dataclass(frozen=True)
class Move:
    rule: int
    before: Status
    after: Status


@dataclass(frozen=True)
class Enforced:
    rule: int
    #: `None` if time ran out.
    enforced_by: list[int] | None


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
    #: Rules that would hold without being in force: those decided on, and unwanted ones that would come to.
    enforced: list[Enforced] = field(default_factory=list)
    #: How many orders that are possible now would be impossible.
    orders_lost: int = 0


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
    return (
        Preview() if action is Action.CONFIRM or not found.standings else preview_decision(kb, found, action)
    )


def preview_decision(kb: KnowledgeBase, plan: Plan, action: Action) -> Preview:
    changes = {rule.number: (rule.meaning, terms.Standing(new)) for rule, new in plan.standings.items()}

    def decided(taken: Taken) -> Snapshot:
        proposals = [
            replace(
                rule,
                meaning=changes[rule.id][0],
                standing=changes[rule.id][1],
                is_refuted=action is Action.REFUTE,
                has_formula=rule.has_formula or action is Action.REOPEN,
            )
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

    return preview_change(kb, decided, notes, changes.keys())


def preview_change(
    kb: KnowledgeBase,
    change: Callable[[Taken], Snapshot],
    notes: Callable[[Snapshot, Mapping[int, Verdict]], Iterator[str]],
    decided: Collection[int] = (),
) -> Preview:
    taken, budget = take_snapshot(kb.id), Budget().within(SECONDS)
    kb.refresh_from_db()
    latest = latest_merge(kb)
    try:
        # Against the present, not the latest merge, so that others' changes are not put down to this one.
        if latest and kb.changed_revision <= latest.revision <= taken.revision:
            before = Result(verdicts_of(latest), latest.proven, 0, taken.orders.batches)
        else:
            before = merge(taken.snapshot, budget=budget)
        changed = change(taken)
        after = merge(changed, budget=budget)
    except ImpossibleBackgroundError as error:
        raise InvalidError(str(error)) from None
    if budget.seconds_left <= 0:
        return Preview(proven=False, is_known=False)
    enforced = _enforced(changed, before, after, decided, budget)
    lost = _orders_lost(before, after) if changed.orders is taken.snapshot.orders else 0
    sentences = [f"{lost:,} order{'s' * (lost > 1)} would become impossible."] * bool(lost)
    sentences += [holding(found.enforced_by, f"Rule {found.rule} would hold") for found in enforced]
    sentences += islice(notes(changed, after.verdicts), _MOST_NOTES)
    preview = Preview(proven=after.proven, notes=sentences, enforced=enforced, orders_lost=lost)
    for rule, verdict in after.verdicts.items():
        move = Move(rule, Status(before.verdicts[rule].status), Status(verdict.status))
        if (move.before in IN_FORCE) != (move.after in IN_FORCE):
            (preview.entering if move.after in IN_FORCE else preview.leaving).append(move)
        elif move.before != move.after:
            preview.other.append(move)
    return preview


def _enforced(
    snapshot: Snapshot, before: Result, after: Result, decided: Collection[int], budget: Budget
) -> list[Enforced]:
    """One rule for each meaning."""
    voted_down = {ranked.rule for ranked in rank(snapshot.proposals) if ranked.support < 0}
    wanted: dict[str, int] = {}
    for rule in snapshot.proposals:
        is_unwanted = rule.standing is terms.Standing.REJECTED or rule.id in voted_down
        is_news = rule.id in decided or (is_unwanted and not before.verdicts[rule.id].holds)
        if after.verdicts[rule.id].holds and is_news:
            wanted.setdefault(rule.meaning, rule.id)
    if not wanted:
        return []
    explainer = Explainer(
        Merged(snapshot.vocabulary, snapshot.formulas, after.verdicts, list(after.verdicts)), budget
    )
    return [Enforced(rule, explainer.explain(rule).because) for rule in islice(wanted.values(), _MOST_NOTES)]


def _orders_lost(before: Result, after: Result) -> int:
    return sum(
        old.weight_of(old.possible & new.forbidden)
        for old, new in zip(before.orders, after.orders, strict=True)
    )
