"""What would enter and leave the core, by running the real merge on a changed copy of the snapshot."""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice

from analysis import Budget
from analysis.language.english import choice_in_english, listed
from analysis.language.formulas import Formula
from analysis.merging import terms
from analysis.merging.merge import merge
from analysis.merging.ranking import rank
from analysis.merging.terms import ImpossibleBackgroundError, Result, Snapshot, Verdict
from analysis.orders import positions_in
from analysis.questions.advisor import Advisor
from analysis.questions.configuration import Configuration
from analysis.questions.merged import Merged
from analysis.sat.solver import Answer
from analysis.vocabulary import Choice
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import Formulas
from community_kb.merging.models import latest_merge
from community_kb.merging.snapshots import Taken, take_snapshot
from community_kb.merging.status_sentences import holds_all_the_same
from community_kb.merging.verdicts import IN_FORCE, verdicts_of
from community_kb.orders.models import Order
from community_kb.proposals.models import Status
from community_kb.runtime.refusals import InvalidError

#: The id in a trial of a rule that is not stored yet. Any further ones count up from it.
NEW_RULE = 2**31
_SECONDS = 25.0
_MOST_NOTES, _NAMED = 20, 10

Notes = Callable[[Snapshot, Mapping[int, Verdict]], Iterator[str]]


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
    #: The names of the first few.
    orders_named: list[str] = field(default_factory=list)
    values_lost: list[Choice] = field(default_factory=list)
    #: What would become of the rule that the change adds, if it adds one.
    new_status: Status | None = None
    #: Rules in force that would be approved so that they stay in force, and those that would rule out a new
    #: value.
    approved: list[int] = field(default_factory=list)
    blocking: list[int] = field(default_factory=list)


class Trial:
    def __init__(self, kb: KnowledgeBase, change: Callable[[Taken], Snapshot]) -> None:
        self._kb, self._taken, self.budget = kb, take_snapshot(kb.id), Budget().within(_SECONDS)
        kb.refresh_from_db()
        latest = latest_merge(kb)
        # Against the present, not the latest merge, so that others' changes are not put down to this one.
        if latest and kb.changed_revision <= latest.revision <= self._taken.mark.revision:
            self.before = Result(verdicts_of(latest), latest.proven, 0, self._taken.orders.batches)
        else:
            self.before = self._merged(self._taken.snapshot)
        self.snapshot = change(self._taken)
        self.after = self._merged(self.snapshot)
        self.approved: list[int] = []

    @property
    def is_known(self) -> bool:
        return self.budget.seconds_left > 0

    @cached_property
    def advisor(self) -> Advisor:
        """On the rules that would be in force."""
        return self._advisor(self.snapshot, self.after)

    def approve(self, rules: Collection[int]) -> bool:
        """Tries again with these approved. False if none of them was open."""
        wanted = {
            rule.id
            for rule in self.snapshot.proposals
            if rule.id in rules and rule.standing is terms.Standing.OPEN
        }
        if wanted:
            approved = terms.Standing.APPROVED
            proposals = [
                replace(rule, standing=approved) if rule.id in wanted else rule
                for rule in self.snapshot.proposals
            ]
            self.snapshot, self.approved = (
                replace(self.snapshot, proposals=proposals),
                sorted([*self.approved, *wanted]),
            )
            self.after = self._merged(self.snapshot)
            vars(self).pop("advisor", None)
        return bool(wanted)

    def keep_in_force(self) -> None:
        """Approves each core rule that the change would set aside. Approving one can set aside another."""
        core, aside = self.before.having(terms.Status.CORE), (terms.Status.HELD, terms.Status.WAITING)
        while self.approve({rule for rule in core if self.after.verdicts[rule].status in aside}):
            pass

    def preview(self, notes: Notes | None = None, decided: Collection[int] = ()) -> Preview:
        if not self.is_known:
            return Preview(proven=False, is_known=False, approved=self.approved)
        preview = Preview(proven=self.after.proven, enforced=self._enforced(decided), approved=self.approved)
        for rule, verdict in self.before.verdicts.items():
            move = Move(rule, Status(verdict.status), Status(self.after.verdicts[rule].status))
            if (move.before in IN_FORCE) != (move.after in IN_FORCE):
                (preview.entering if move.after in IN_FORCE else preview.leaving).append(move)
            elif move.before != move.after:
                preview.other.append(move)
        if new := self.after.verdicts.get(NEW_RULE):
            preview = replace(preview, new_status=Status(new.status))
        if preview.entering or new or self.snapshot.vocabulary is not self._taken.snapshot.vocabulary:
            preview = self._with_orders_lost(self._with_values_lost(preview))
        preview.notes.extend(
            holds_all_the_same(one.enforced_by, f"Rule {one.rule} would hold") for one in preview.enforced
        )
        preview.notes.extend(islice(notes(self.snapshot, self.after.verdicts), _MOST_NOTES) if notes else ())
        return preview

    def _merged(self, snapshot: Snapshot) -> Result:
        try:
            return merge(snapshot, budget=self.budget)
        except ImpossibleBackgroundError as error:
            raise InvalidError(str(error)) from None

    def _advisor(self, snapshot: Snapshot, result: Result) -> Advisor:
        return Advisor(
            Merged(snapshot.vocabulary, snapshot.formulas, result.verdicts, list(result.verdicts)),
            self.budget,
        )

    def _enforced(self, decided: Collection[int]) -> list[Enforced]:
        """One rule for each meaning. That a stricter correction implies its old rule goes without saying."""
        voted_down = {ranked.rule for ranked in rank(self.snapshot.proposals) if ranked.support < 0}
        wanted: dict[str, int] = {}
        for rule in self.snapshot.proposals:
            before, after = self.before.verdicts.get(rule.id), self.after.verdicts[rule.id]
            is_unwanted = (
                after.status in (terms.Status.REJECTED, terms.Status.REPLACED) or rule.id in voted_down
            )
            if before and after.holds and (rule.id in decided or (is_unwanted and not before.holds)):
                wanted.setdefault(rule.meaning, rule.id)
        reasons = {
            rule: self.advisor.explainer.explain(rule).because
            for rule in islice(wanted.values(), _MOST_NOTES)
        }
        return [
            Enforced(rule, because) for rule, because in reasons.items() if max(because or [0]) < NEW_RULE
        ]

    def _with_values_lost(self, preview: Preview) -> Preview:
        after = Configuration(self.advisor).options(
            variable.name for variable in self._taken.snapshot.vocabulary
        )
        doubtful = [name for name, own in after.items() if any(it is not Answer.YES for it in own.values())]
        before = (
            Configuration(self._advisor(self._taken.snapshot, self.before)).options(doubtful)
            if doubtful
            else {}
        )
        changes = {
            Choice(name, v): (was, after[name][v]) for name, own in before.items() for v, was in own.items()
        }
        lost = [choice for choice, change in changes.items() if change == (Answer.YES, Answer.NO)]
        said = [choice_in_english(choice, self.snapshot.vocabulary) for choice in lost[:_NAMED]]
        if lost:
            more = f", and {len(lost) - _NAMED:,} more values would go" * (len(lost) > _NAMED)
            preview.notes.append(
                f"There would no longer be a configuration in which {listed(said, 'or')}{more}."
            )
        if any(Answer.UNKNOWN in change for change in changes.values()):
            preview.notes.append("Time ran out on whether some values would stay possible.")
        return replace(preview, values_lost=lost)

    def _with_orders_lost(self, preview: Preview) -> Preview:
        if self.snapshot.orders is not self._taken.snapshot.orders:
            return preview
        batches = self.before.orders
        lost = [old.possible & new.forbidden for old, new in zip(batches, self.after.orders, strict=True)]
        count = sum(batch.weight_of(orders) for batch, orders in zip(batches, lost, strict=True))
        keys = [self._taken.orders.keys[at] for at in islice(positions_in(batches, lost), _NAMED)]
        orders = list(Order.objects.filter(combination__in=keys, is_set_aside=False)[:_NAMED])
        names = list(map(str, orders))
        if count:
            link = ", among them" if sum(order.weight for order in orders) < count else ":"
            preview.notes.append(
                f"{count:,} order{'s' * (count > 1)} would become impossible{link} {listed(names)}."
            )
        return replace(preview, orders_lost=count, orders_named=names)


def with_new_rule(taken: Taken, rule: terms.Proposal, formula: Formula) -> Snapshot:
    formulas = Formulas(taken.texts, taken.snapshot.vocabulary)
    formulas[rule.id] = formula
    return replace(taken.snapshot, proposals=[*taken.snapshot.proposals, rule], formulas=formulas)
