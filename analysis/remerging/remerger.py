"""A proven merge that follows changes of votes and rules. The steps are those of a whole merge."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from analysis.language.formulas import Formula
from analysis.merging.enforcement import might_hold
from analysis.merging.terms import Proposal, Result, Snapshot, Status, Verdict, silently
from analysis.merging.trail import Trail
from analysis.merging.verification import verify
from analysis.orders import Batch
from analysis.questions.explanation import Explainer, Explanation
from analysis.questions.merged import Literals, Merged
from analysis.questions.reasons import Reasons
from analysis.remerging.detour import WholeMergeNeededError
from analysis.remerging.judges import Judges
from analysis.remerging.proofs import Proofs
from analysis.remerging.readmission import Readmission
from analysis.remerging.reenforcement import Reenforcement
from analysis.remerging.repruning import Repruning
from analysis.remerging.seating import Seating
from analysis.sat.solver import Budget

_ASIDE, _IN_FORCE = (Status.CONFLICT, Status.HELD), (Status.LOCKED, Status.CORE)
_CORE, _REDUNDANT = Verdict(Status.CORE), Verdict(Status.REDUNDANT)
# Every check leaves a few gates behind, so it ends before they add up.
_SPARE_GATES = 100_000


class Remerger:
    """The variables, examples, orders and quorum must stay those of the snapshot."""

    def __init__(self, snapshot: Snapshot, trail: Trail, result: Result, budget: Budget) -> None:
        self.seating, self.verdicts = Seating(snapshot, trail.lineup), dict(result.verdicts)
        self._lits = Literals(trail.encoding, {})
        self._lits.update(trail.rules)
        in_force = {
            it.rule: verdict
            for it in trail.lineup.ranks
            if (verdict := self.verdicts[it.rule]).status in _IN_FORCE
        }
        explainer = Explainer(Merged(snapshot.vocabulary, {}, in_force, list(in_force)), budget, self._lits)
        self._proofs = Proofs(explainer, in_force.keys() - self.seating.locked, self.seating.locked)
        aside = {rule: replace(it, holds=False) for rule, it in self.verdicts.items() if it.status in _ASIDE}
        self._judges = Judges(self._proofs, trail, snapshot.examples, result.orders)
        self._admission = Readmission(self.seating, self._proofs, self._judges, aside, trail.evidence)
        self._pruning = Repruning(self.seating.seats, self._proofs)
        holds = {rule: it.holds for rule, it in self.verdicts.items() if self._might_hold(rule, it)}
        self._enforcement = Reenforcement(self._proofs, holds)
        self._most_gates = 2 * len(trail.encoding.circuit.gates) + _SPARE_GATES
        #: The searches that the last change needed for pruning.
        self.checks = 0
        #: The rules whose explanations have ceased to hold. It is for the caller to empty.
        self.outdated: set[int] = set()

    @property
    def orders(self) -> Sequence[Batch]:
        return self._judges.orders

    @property
    def size(self) -> int:
        """An estimate of the bytes that it holds, once its solvers are built."""
        circuit = self._lits.encoding.circuit
        kept = (self._admission.evidence, self._pruning.witnesses, self._enforcement.witnesses)
        own = (
            2000 * len(self.verdicts)
            + 700 * len(circuit.gates)
            + (2000 + 2 * len(self._judges.samples)) * circuit.inputs
        )
        return own + sum(witnesses.size for witnesses in kept) + 300_000

    def change(
        self, proposals: Collection[Proposal], gone: Collection[int], formulas: Mapping[int, Formula]
    ) -> set[int]:
        """Takes the rules that are new or may have changed. Gives all whose verdict or rank may have.

        Raises `WholeMergeNeededError`.
        """
        if len(self._lits.encoding.circuit.gates) > self._most_gates:
            raise WholeMergeNeededError
        known, self.checks = self.seating.proposals, 0
        # With another meaning it is another rule, so the old one goes first.
        edited = {it.id for it in proposals if it.id in known and known[it.id].meaning != it.meaning}
        touched = self._step([], edited, formulas) if edited else set()
        return touched | self._step(proposals, gone, formulas)

    def _step(
        self, proposals: Collection[Proposal], gone: Collection[int], formulas: Mapping[int, Formula]
    ) -> set[int]:
        seats, admission, proofs = self.seating.seats, self._admission, self._proofs
        looked_at = self.seating.change(proposals, gone)
        for rule in (it.id for it in proposals if it.has_formula and it.id not in self._lits):
            self._lits[rule] = self._lits.encoding.of(formulas[rule])
        before = {rule: old for rule, old in looked_at.items() if old != seats.get(rule)}
        was_admitted, old_core = admission.admitted.copy(), proofs.core
        admission.change(before)
        came, has_lost = admission.admitted - was_admitted, not old_core <= admission.admitted
        core = self._pruning.core_of(admission.admitted, came, before) if before else old_core
        self.checks += self._pruning.checks if before else 0
        gained = [rule for rule in came if rule not in proofs.reasons]
        unproven = proofs.change_core(core) | (old_core - core) | came
        self._verify(unproven & admission.admitted - core - proofs.reasons.keys())
        touched = looked_at.keys() | admission.changed | (core ^ old_core)
        verdicts = {rule: verdict for rule in touched if (verdict := self._verdict(rule))}
        might, known = (
            {rule for rule, it in verdicts.items() if self._might_hold(rule, it)},
            self._enforcement.holds,
        )
        touched |= self._enforcement.change(
            might - known.keys(), touched & known.keys() - might, gained, has_lost
        )
        for rule in touched:
            self._record(rule)
        self.outdated |= proofs.forgotten | admission.changed
        proofs.forgotten, admission.changed = set(), set()
        return touched

    def _verify(self, pruned: set[int]) -> None:
        """As in a whole merge. Their reasons take longer to find, and can wait."""
        in_force, background = self._proofs.core | self.seating.locked, self._proofs.explainer.background
        if pruned and verify(in_force, sorted(pruned), self._lits, background, silently):
            raise WholeMergeNeededError

    def _verdict(self, rule: int) -> Verdict | None:
        """Apart from whether it holds."""
        if rule in self._admission.admitted:
            return _CORE if rule in self._proofs.core else _REDUNDANT
        return self._admission.set_aside.get(rule) or self.seating.settled.get(rule)

    def _might_hold(self, rule: int, verdict: Verdict) -> bool:
        return might_hold(verdict) and self.seating.proposals[rule].has_formula

    def _record(self, rule: int) -> None:
        verdict = self._verdict(rule)
        if verdict and rule in self._enforcement.holds:
            verdict = replace(verdict, holds=self._enforcement.holds[rule])
        if verdict != self.verdicts.get(rule):
            self.outdated.add(rule)
        if verdict is None or not is_implied(verdict):
            self._proofs.forget(rule)
        if verdict:
            self.verdicts[rule] = verdict
        else:
            self.verdicts.pop(rule, None)
            self._lits.pop(rule, None)

    def reword(self, rule: int, formula: Formula) -> None:
        """The same meaning can name other variables, which can change the cause for which it is held."""
        if rule in self._lits and self._lits.encoding.of(formula) != self._lits[rule]:
            raise WholeMergeNeededError

    def explain(self, rule: int) -> Explanation:
        """For a rule that is pruned or set aside, or holds all the same."""
        verdict = self.verdicts[rule]
        if verdict.twin is not None and not verdict.holds:
            return Explanation()
        reasons = self._proofs.find(rule) if is_implied(verdict) else self._admission.explain(rule)
        return (
            Explanation(reasons.members, complete=reasons.minimal) if reasons else Explanation(complete=False)
        )

    def adopt(self, rule: int, reasons: Reasons[int]) -> None:
        """Reasons that were found elsewhere, and that hold for the present verdict."""
        if is_implied(self.verdicts[rule]):
            self._proofs.forget(rule)
            self._proofs.forgotten.discard(rule)
            self._proofs.know(rule, reasons)
        else:
            self._admission.reasons[rule] = reasons


def is_implied(verdict: Verdict) -> bool:
    return verdict.status is Status.REDUNDANT or bool(verdict.holds)
