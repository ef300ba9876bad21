"""Why a rule has its status: the rules responsible, or a combination that it alone forbids."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from analysis.language.formulas import variables_of
from analysis.language.tree_rules import tree_rules
from analysis.merging.terms import Status, Verdict
from analysis.orders import Batch, order_at
from analysis.questions.merged import Literals, Merged
from analysis.questions.reasons import Neighbours, Reasons, reasons_against
from analysis.sat.circuit import Lit
from analysis.sat.encoding import Encoding
from analysis.sat.repair import Repair
from analysis.sat.solver import Answer, Budget, Solver

#: A witness is sought with only this many rules assumed.
_SLICE = 256
_SLICES_KEPT = 4


@dataclass(frozen=True)
class Explanation:
    """A part is `None` where it does not apply, or time ran out. `complete` tells the two apart."""

    because: list[int] | None = None
    witness: dict[str, str] | None = None
    complete: bool = True


class Explainer:
    """Keeps its solvers warm from one question to the next. Not safe to share between threads."""

    def __init__(self, merged: Merged, budget: Budget, rules: Literals | None = None) -> None:
        self.merged = merged
        self.rules = Literals(Encoding(merged.vocabulary), merged.formulas) if rules is None else rules
        self.encoding = self.rules.encoding
        self.budget = budget
        self._covers: dict[Lit, Reasons[int]] = {}
        self._slices: dict[int, Solver] = {}

    @property
    def size(self) -> int:
        """An estimate of the bytes that the solvers built so far hold."""
        parts = [*vars(self).values(), *self._slices.values()]
        return sum(part.size for part in parts if isinstance(part, Solver | Repair))

    def at_stake(self, verdict: Verdict, orders: Sequence[Batch]) -> list[Lit]:
        """What a rule with this verdict would make impossible. Empty if it leaves no configuration at all."""
        if verdict.revives is not None:
            return [-self.rules[verdict.revives]]
        return self.encoding.chosen(
            verdict.at_stake if verdict.order is None else order_at(orders, verdict.order)
        )

    def explain(self, rule: int) -> Explanation:
        """For a rule that holds without having been admitted, `because` has the rules that enforce it."""
        verdict = self.merged.verdicts[rule]
        if verdict.undecided or (verdict.twin is not None and not verdict.holds):
            return Explanation()
        match Status.REDUNDANT if verdict.holds else verdict.status:
            case Status.CORE:
                witness = self.witness(rule, variables_of(self.merged.formulas[rule]))
                return Explanation(witness=witness, complete=witness is not None)
            case Status.REDUNDANT:
                reasons = self.covering(self.rules[rule])
            case Status.CONFLICT | Status.HELD:
                goal = [self.rules[rule], *self.at_stake(verdict, self.merged.orders)]
                reasons = self.against(goal, self.merged.admitted_before(rule))
            case _:
                return Explanation()
        return (
            Explanation(reasons.members, complete=reasons.minimal) if reasons else Explanation(complete=False)
        )

    def covering(self, rule: Lit) -> Reasons[int] | None:
        """Core or locked rules that imply `rule`."""
        reasons = self._covers.get(rule)
        if reasons is None:
            goal, solver = self.encoding.circuit.conjuncts(-rule), self.solver()
            near = self._neighbours.against(goal, solver)
            reasons = reasons_against(goal, near, solver, repair=self._repair)
        if reasons and reasons.minimal:
            self._covers[rule] = reasons
        return reasons

    def change_core(self, came: Iterable[int], went: Iterable[int]) -> None:
        """From now on `covering` goes by the new core, and `explain` and `witness` are of no use."""
        for rule in went:
            self._neighbours.remove(rule)
        for rule in came:
            self._neighbours.add(rule, self.rules[rule])
        self._covers.clear()

    def against(self, goal: Sequence[Lit], candidates: Iterable[int]) -> Reasons[int] | None:
        """The highest-ranked of the candidates that rule out `goal`."""
        return reasons_against(goal, self._keyed(candidates), self.solver(), preferred=True)

    def tree_parts_against(self, goal: Sequence[Lit], because: Sequence[int]) -> list[str] | None:
        """What the feature tree adds to `because` in ruling out `goal`, in sentences."""
        if self.merged.vocabulary.structure is None:
            return []
        reasons = reasons_against(
            [*goal, *(self.rules[rule] for rule in because)], self._tree, self.treeless_solver()
        )
        return reasons.members if reasons else None

    def solver(self) -> Solver:
        """Knows the domains and the tree. Rules are assumed check by check."""
        self._solver.budget = self.budget
        return self._solver

    def treeless_solver(self) -> Solver:
        """Knows the domains alone."""
        self._treeless.budget = self.budget
        return self._treeless

    def witness(self, rule: int, variables: Iterable[str]) -> dict[str, str] | None:
        """The variables' values in a configuration that the core rule forbids, and no other rule does."""
        start = self._positions[rule] // _SLICE * _SLICE
        solver = self._all_but_a_slice(start)
        solver.budget = self.budget
        others = [
            self.rules[other] for other in self.merged.in_force[start : start + _SLICE] if other != rule
        ]
        found = solver.implies(self.rules[rule], others) is Answer.NO
        return self.encoding.values_in(solver.model(), variables) if found else None

    def _all_but_a_slice(self, start: int) -> Solver:
        """Holds most rules in force as hard clauses, which cost a check nothing."""
        if start not in self._slices:
            if len(self._slices) == _SLICES_KEPT:
                del self._slices[next(iter(self._slices))]
            outside = [*self.merged.in_force[:start], *self.merged.in_force[start + _SLICE :]]
            self._slices[start] = self.background.given(self.rules[rule] for rule in outside)
        return self._slices[start]

    def _keyed(self, rules: Iterable[int]) -> list[tuple[int, Lit]]:
        return [(rule, self.rules[rule]) for rule in rules]

    @cached_property
    def _positions(self) -> dict[int, int]:
        return {rule: position for position, rule in enumerate(self.merged.in_force)}

    @cached_property
    def _neighbours(self) -> Neighbours:
        return Neighbours(self._keyed(self.merged.in_force), self.encoding.circuit)

    @cached_property
    def background(self) -> Solver:
        """Is never asked anything, so that its copies start clean."""
        return Solver.over(self.encoding, self.budget)

    @cached_property
    def _solver(self) -> Solver:
        return self.background.given([])

    @cached_property
    def _repair(self) -> Repair:
        return Repair(self.background)

    @cached_property
    def _treeless(self) -> Solver:
        return Solver.over(self.encoding, self.budget, tree=False)

    @cached_property
    def _tree(self) -> list[tuple[str, Lit]]:
        return [
            (rule.sentence, self.encoding.of(rule.formula)) for rule in tree_rules(self.merged.vocabulary)
        ]
