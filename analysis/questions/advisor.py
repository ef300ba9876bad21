"""Warm solvers over the rules in force, shared by the questions that people ask again and again."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from analysis.language.formulas import variables_of
from analysis.merging.admitted_rules import Gate
from analysis.merging.completions import Completions
from analysis.merging.terms import Status
from analysis.orders import BATCH, Batch
from analysis.questions.explanation import Explainer
from analysis.questions.merged import Merged
from analysis.sat.circuit import Lit
from analysis.sat.samples import Samples
from analysis.sat.solver import Budget, Solver

_MOST_SAMPLES = 1000


class Advisor:
    """Only the locked, core and refuted rules of `merged` matter. Not safe to share between threads."""

    def __init__(self, merged: Merged, budget: Budget) -> None:
        self.merged = merged
        self.vocabulary = merged.vocabulary
        self.explainer = Explainer(merged, budget)
        self.encoding = self.explainer.encoding
        #: Holds the rules in force as hard clauses.
        self.solver = Solver.over(self.encoding, budget)
        self.solver.require(self.literals(merged.in_force))
        refuted = dict(zip(merged.refuted, self.literals(merged.refuted), strict=True))
        self.gate = Gate(self.encoding, self.solver, merged.examples, refuted)
        #: `None` until `know_orders`, as most questions do without them.
        self.orders: Completions | None = None
        #: Values that no valid configuration has, as far as they have been found.
        self.impossible: set[Lit] = set()
        #: Configurations that break one core rule and no other, and the rule that each breaks.
        self.witnesses = Samples(self.encoding.circuit)
        self.witnessed: list[int] = []

    @property
    def budget(self) -> Budget:
        return self.solver.budget

    @property
    def size(self) -> int:
        """An estimate of the bytes that it holds."""
        circuit, samples = self.encoding.circuit, len(self.gate.samples) + len(self.witnesses)
        own = 250 * len(circuit.gates) + (300 + 2 * samples) * circuit.inputs
        own += sum(2 * BATCH // 8 * circuit.inputs for _ in self.orders.batches) if self.orders else 0
        return own + self.vocabulary.size + self.solver.size + self.explainer.size

    def know_orders(self, judged: Sequence[Batch]) -> Completions:
        """They must have been judged by rules that mean the same as these."""
        self.orders = Completions(judged, self.encoding, self.solver)
        return self.orders

    def allow(self, budget: Budget) -> None:
        """Sets the budget for the next question."""
        self.solver.budget = self.explainer.budget = budget
        if len(self.gate.samples) > _MOST_SAMPLES:
            self.gate.samples.thin_out()

    def literals(self, rules: Iterable[int]) -> list[Lit]:
        return [self.explainer.rules[rule] for rule in rules]

    @cached_property
    def core(self) -> list[int]:
        return self.merged.having(Status.CORE)

    @cached_property
    def mentions(self) -> dict[str, list[int]]:
        """For each variable, the rules in force that name it."""
        found: dict[str, list[int]] = {}
        for rule in self.merged.in_force:
            for variable in variables_of(self.merged.formulas[rule]):
                found.setdefault(variable, []).append(rule)
        return found
