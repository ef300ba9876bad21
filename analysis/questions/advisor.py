"""Warm solvers over the rules in force, shared by the questions that people ask again and again."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from analysis.language.formulas import variables_of
from analysis.merging.admitted_rules import AdmittedRules
from analysis.merging.completions import Completions
from analysis.merging.results import Status
from analysis.orders import BATCH, Batch
from analysis.questions.explanation import Explainer
from analysis.questions.merged import Merged
from analysis.sat.circuit import Lit
from analysis.sat.samples import Samples
from analysis.sat.solver import Budget, Solver

_WITNESSES_A_RULE = 3
_BYTES_A_GATE = 250
_BYTES_AN_INPUT = 300
#: A batch has two bit sets for each input: the orders that give it, and the completions that have it.
_BYTES_AN_INPUT_IN_A_BATCH = 2 * BATCH // 8


class Advisor:
    """Keeps the solvers for one merge, and what earlier questions have found out.

    Only the locked, core and refuted rules of `merged` matter. It is not safe to share between threads.
    """

    def __init__(self, merged: Merged, budget: Budget) -> None:
        self.merged = merged
        self.vocabulary = merged.vocabulary
        self.explainer = Explainer(merged, budget)
        self.encoding = self.explainer.encoding
        #: This solver requires the rules in force. Those of the explainer do not, so they can leave some out.
        self.solver = Solver.over(self.encoding, budget)
        self.solver.require(self.literals(merged.in_force))
        refuted = dict(self.explainer.with_literals(merged.refuted))
        self.admitted = AdmittedRules(self.encoding, self.solver, merged.examples, refuted)
        #: `None` until `know_orders` is called, as most questions do without the orders.
        self.orders: Completions | None = None
        #: Values that no valid configuration has, as far as they have been found.
        self.impossible: set[Lit] = set()
        #: Configurations that break one core rule and no other, and so prove that this rule is needed.
        #: `witnessed[n]` is the rule that the n-th of them breaks, so they must never be thinned out.
        self.witnesses = Samples(self.encoding.circuit, limit=_WITNESSES_A_RULE * len(merged.in_force))
        self.witnessed: list[int] = []

    @property
    def budget(self) -> Budget:
        return self.solver.budget

    @property
    def size(self) -> int:
        """An estimate of the bytes that it holds."""
        circuit = self.encoding.circuit
        batches = len(self.orders.batches) if self.orders else 0
        encoding = _BYTES_A_GATE * len(circuit.gates) + _BYTES_AN_INPUT * circuit.inputs
        orders = _BYTES_AN_INPUT_IN_A_BATCH * circuit.inputs * batches
        samples = self.admitted.samples.size + self.witnesses.size
        solvers = self.solver.size + self.explainer.size
        return self.vocabulary.size + encoding + orders + samples + solvers

    def know_orders(self, judged: Sequence[Batch]) -> Completions:
        """Keeps the orders for later questions, without judging them again.

        So their statuses must come from rules that allow the same configurations as the rules in force here.
        """
        self.orders = Completions(judged, self.encoding, self.solver)
        return self.orders

    def start_question(self, budget: Budget) -> None:
        """Gets ready for the next question, which may spend `budget`."""
        self.solver.budget = budget
        self.explainer.budget = budget
        self.admitted.samples.thin_out()

    def literals(self, rules: Iterable[int]) -> list[Lit]:
        return [self.explainer.rules[rule] for rule in rules]

    @cached_property
    def core(self) -> list[int]:
        return self.merged.having(Status.CORE)

    @cached_property
    def mentions(self) -> dict[str, list[int]]:
        """For each variable, the rules in force that name it."""
        mentions: dict[str, list[int]] = {}
        for rule in self.merged.in_force:
            for variable in variables_of(self.merged.formulas[rule]):
                mentions.setdefault(variable, []).append(rule)
        return mentions
