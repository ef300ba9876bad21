"""Tries a change out: runs the real merge on a changed copy of the snapshot, and tells what would differ.

Nothing is stored. Every preview of a decision, a correction or a change of the variables is made here.

Say that rule 1 is `a -> b`, rule 2 is `b -> c`, and rule 3, `a -> c`, is pruned. A trial of rejecting rule 1
has rule 1 `leaving` and rule 3 `entering`. A trial of rejecting rule 3 has neither. It lists rule 3 as
`enforced`: rules 1 and 2 still imply it, so rejecting it would allow nothing new.
"""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from operator import is_

from analysis import Budget
from analysis.language.formulas import Formula
from analysis.merging import inputs, results
from analysis.merging.inputs import Snapshot
from analysis.merging.merge import merge
from analysis.merging.ranking import rank
from analysis.merging.results import ImpossibleBackgroundError, Result, Verdict
from analysis.orders import Batch
from analysis.questions.advisor import Advisor
from analysis.questions.merged import Merged
from analysis.vocabulary import Choice
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import Formulas
from community_kb.merging.models import latest_merge
from community_kb.merging.snapshots import FullRead, take_snapshot
from community_kb.merging.status_sentences import holds_all_the_same
from community_kb.merging.verdicts import IN_FORCE, verdicts_of
from community_kb.moderation.losses import lost_orders, lost_values
from community_kb.proposals.models import Status
from community_kb.runtime.refusals import InvalidError

#: In a trial, the id of a rule that is not stored yet. Any further ones count up from it. It is above every
#: rule number, because a merge breaks ties by id, and the new rule must rank as the newest.
NEW_RULE = 2**31
#: The time for all of a trial's merges and questions together.
_SECONDS = 25.0
_MOST_NOTES = 20

#: Gives further sentences for a preview, from the changed snapshot and its verdicts.
Notes = Callable[[Snapshot, Mapping[int, Verdict]], Iterator[str]]


@dataclass(frozen=True)
class Move:
    """A rule whose status would change."""

    rule: int
    before: Status
    after: Status


@dataclass(frozen=True)
class Enforced:
    """A rule that would not be admitted, but would still be implied by the rules in force."""

    rule: int
    #: The rules that would imply it. `None` if time ran out.
    enforced_by: list[int] | None


@dataclass(frozen=True)
class Preview:
    """What a change would do."""

    #: The rules that would come into force, as core or locked rules, and those that would drop out of force.
    entering: list[Move] = field(default_factory=list)
    leaving: list[Move] = field(default_factory=list)
    #: All other changes of status.
    other: list[Move] = field(default_factory=list)
    #: False if the merge gave up on some rule as too hard. The consequences are then listed with a warning.
    proven: bool = True
    #: False if the trial as a whole ran out of time. No consequences are then listed, and `proven` is false.
    is_known: bool = True
    #: Consequences that are no change of status, in sentences.
    notes: list[str] = field(default_factory=list)
    #: Rules that would be implied without being admitted. It lists the rules that the moderator is deciding
    #: on, and any rejected, replaced or voted-down rule for which this is new.
    enforced: list[Enforced] = field(default_factory=list)
    #: How many orders that are possible now would be impossible, and the names of the first few.
    orders_lost: int = 0
    orders_named: list[str] = field(default_factory=list)
    values_lost: list[Choice] = field(default_factory=list)
    #: What would become of the rule that the change adds, if it adds one.
    new_status: Status | None = None
    #: Rules in force that would be approved along with the change, as it would otherwise set them aside.
    approved: list[int] = field(default_factory=list)
    #: Rules in force that would rule out a new value.
    blocking: list[int] = field(default_factory=list)


class Trial:
    """The merge `before` a change and `after` it.

    `change` is given what was read from the database, and returns the changed `snapshot`.
    """

    def __init__(self, kb: KnowledgeBase, change: Callable[[FullRead], Snapshot]) -> None:
        self._present = take_snapshot(kb.id)
        self.budget = Budget().within(_SECONDS)
        self.before = self._present_result(kb)
        self.snapshot = change(self._present)
        self.after = self._merge(self.snapshot)
        self.approved: list[int] = []
        self._advisor: Advisor | None = None

    @property
    def is_known(self) -> bool:
        """False once the whole trial's time has run out, as `after` may then be incomplete."""
        return self.budget.seconds_left > 0

    @property
    def advisor(self) -> Advisor:
        """A solver to ask what would still be possible under the rules that would be in force."""
        if self._advisor is None:
            self._advisor = self._advisor_on(self.snapshot, self.after)
        return self._advisor

    def approve(self, rules: Collection[int]) -> bool:
        """Merges again with these rules approved. Gives `False`, and does nothing, if none is still open."""
        newly_approved = []
        proposals = []
        for proposal in self.snapshot.proposals:
            if proposal.id in rules and proposal.standing is inputs.Standing.OPEN:
                newly_approved.append(proposal.id)
                proposal = replace(proposal, standing=inputs.Standing.APPROVED)
            proposals.append(proposal)
        if not newly_approved:
            return False
        self.snapshot = replace(self.snapshot, proposals=proposals)
        self.approved = sorted(self.approved + newly_approved)
        self.after = self._merge(self.snapshot)
        self._advisor = None
        return True

    def keep_in_force(self) -> None:
        """Approves each core rule that would be held or waiting after the change.

        Approving one rule can get another one held, so this repeats until none is left.
        """
        core = self.before.having(results.Status.CORE)
        needs_approval = (results.Status.HELD, results.Status.WAITING)
        while True:
            leaving = {rule for rule in core if self.after.verdicts[rule].status in needs_approval}
            if not self.approve(leaving):
                return

    def preview(self, notes: Notes | None = None, decided: Collection[int] = ()) -> Preview:
        """Tells what would differ. `decided` are the rules that the moderator is acting on."""
        if not self.is_known:
            return Preview(proven=False, is_known=False, approved=self.approved)
        new_verdict = self.after.verdicts.get(NEW_RULE)
        preview = Preview(
            proven=self.after.proven,
            enforced=self._enforced(decided),
            new_status=Status(new_verdict.status) if new_verdict else None,
            approved=self.approved,
        )
        self._add_moves(preview)
        has_new_vocabulary = self.snapshot.vocabulary is not self._present.snapshot.vocabulary
        # A value or an order can be lost only if a rule comes into force or the variables change.
        if preview.entering or new_verdict or has_new_vocabulary:
            preview = self._with_values_lost(preview)
            preview = self._with_orders_lost(preview)
        for enforced in preview.enforced:
            preview.notes.append(holds_all_the_same(enforced.enforced_by, f"Rule {enforced.rule} would hold"))
        if notes:
            preview.notes.extend(islice(notes(self.snapshot, self.after.verdicts), _MOST_NOTES))
        return preview

    def _present_result(self, kb: KnowledgeBase) -> Result:
        """Gives the verdicts without the change. They are the latest merge's, if that is up to date.

        An outdated merge will not do, as the preview would then show other people's changes too.
        """
        kb.refresh_from_db()
        latest = latest_merge(kb)
        if latest and kb.changed_revision <= latest.revision <= self._present.mark.revision:
            return Result(verdicts_of(latest), latest.proven, checks=0, orders=self._present.orders.batches)
        return self._merge(self._present.snapshot)

    def _merge(self, snapshot: Snapshot) -> Result:
        try:
            return merge(snapshot, budget=self.budget)
        except ImpossibleBackgroundError as error:
            raise InvalidError(str(error)) from None

    def _advisor_on(self, snapshot: Snapshot, result: Result) -> Advisor:
        merged = Merged(snapshot.vocabulary, snapshot.formulas, result.verdicts, list(result.verdicts))
        return Advisor(merged, self.budget)

    def _add_moves(self, preview: Preview) -> None:
        for rule, verdict in self.before.verdicts.items():
            # A rule that the change withdraws takes no part in the merge after it.
            new_verdict = self.after.verdicts.get(rule)
            if new_verdict and new_verdict.status == verdict.status:
                continue
            new_status = Status(new_verdict.status) if new_verdict else Status.WITHDRAWN
            move = Move(rule, Status(verdict.status), new_status)
            if move.after in IN_FORCE and move.before not in IN_FORCE:
                preview.entering.append(move)
            elif move.before in IN_FORCE and move.after not in IN_FORCE:
                preview.leaving.append(move)
            else:
                preview.other.append(move)

    def _enforced(self, decided: Collection[int]) -> list[Enforced]:
        enforced = []
        for rule in self._still_implied(decided)[:_MOST_NOTES]:
            because = self.advisor.explainer.explain(rule).because
            # A stricter correction implies the rule that it replaces, which is not worth a warning.
            is_by_a_new_rule = any(other >= NEW_RULE for other in because or ())
            if not is_by_a_new_rule:
                enforced.append(Enforced(rule, because))
        return enforced

    def _still_implied(self, decided: Collection[int]) -> list[int]:
        """Gives the rules for `Preview.enforced`, one for each meaning."""
        voted_down = {ranked.rule for ranked in rank(self.snapshot.proposals) if ranked.support < 0}
        dismissed = (results.Status.REJECTED, results.Status.REPLACED)
        first_by_meaning: dict[str, int] = {}
        for proposal in self.snapshot.proposals:
            before = self.before.verdicts.get(proposal.id)
            after = self.after.verdicts[proposal.id]
            if before is None or not after.holds_anyway:
                continue
            is_unwanted = after.status in dismissed or proposal.id in voted_down
            if proposal.id in decided or (is_unwanted and not before.holds_anyway):
                first_by_meaning.setdefault(proposal.meaning, proposal.id)
        return list(first_by_meaning.values())

    def _with_values_lost(self, preview: Preview) -> Preview:
        present = self._present.snapshot
        lost = lost_values(present.vocabulary, lambda: self._advisor_on(present, self.before), self.advisor)
        return replace(preview, values_lost=lost.choices, notes=preview.notes + lost.notes)

    def _with_orders_lost(self, preview: Preview) -> Preview:
        present = self._present.snapshot.orders
        if not _begins_with(self.snapshot.orders, present):
            # The change has read the orders anew, so their positions cannot be compared.
            return preview
        # Any further batches have orders that the change makes known. Those were not possible before.
        lost = lost_orders(self.before.orders, self.after.orders[: len(present)], self._present.orders.keys)
        notes = preview.notes + lost.notes
        return replace(preview, orders_lost=lost.total, orders_named=lost.names, notes=notes)


def _begins_with(batches: Sequence[Batch], first: Sequence[Batch]) -> bool:
    """Whether the batches begin with these very objects."""
    return len(batches) >= len(first) and all(map(is_, batches, first))


def with_new_rule(full_read: FullRead, rule: inputs.Proposal, formula: Formula) -> Snapshot:
    """Gives the snapshot with one more rule, as the change for a `Trial`."""
    formulas = Formulas(full_read.texts, full_read.snapshot.vocabulary)
    formulas[rule.id] = formula
    return replace(full_read.snapshot, proposals=[*full_read.snapshot.proposals, rule], formulas=formulas)
