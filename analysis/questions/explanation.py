"""Why a rule has its status: the rules responsible, or a combination that it alone forbids.

Take `a -> b`, `b -> c` and `a -> c`. The third is redundant, and its explanation is the first two, which
imply it. The first is in the core, and its explanation is a *witness*: a without b, which it forbids and the
other core rule allows. A rule that is in conflict or held is explained by the rules that were admitted before
it and that, together with it, make something impossible.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from analysis.language.formulas import variables_of
from analysis.language.tree_rules import tree_rules
from analysis.merging.results import Status, Verdict
from analysis.orders import Batch, order_at
from analysis.questions.merged import Literals, Merged
from analysis.questions.neighbours import Neighbours
from analysis.questions.reasons import Reasons, reasons_against
from analysis.sat.circuit import Lit
from analysis.sat.encoding import Encoding
from analysis.sat.repair import Repair
from analysis.sat.solver import Answer, Budget, Solver

#: The rules in force are cut into slices of this many. The search for a witness assumes only the rules of
#: one slice, since each assumption takes time in every search. Its solver requires all the other rules.
_SLICE = 256
_SLICES_KEPT = 4


@dataclass(frozen=True)
class Explanation:
    """A part is `None` where it does not apply, or time ran out. `complete` tells the two apart."""

    #: The rules that imply this one, or clash with it.
    because: list[int] | None = None
    #: For a core rule, values for its variables that it alone forbids.
    witness: dict[str, str] | None = None
    complete: bool = True

    @classmethod
    def by_reasons(cls, reasons: Reasons[int] | None) -> "Explanation":
        """Takes the result of a search for reasons, which is `None` if time ran out."""
        if reasons is None:
            return cls(complete=False)
        return cls(reasons.members, complete=reasons.minimal)


class Explainer:
    """Keeps its solvers warm from one question to the next. It is not safe to share between threads."""

    def __init__(self, merged: Merged, budget: Budget, rules: Literals | None = None) -> None:
        self.merged = merged
        self.rules = Literals(Encoding(merged.vocabulary), merged.formulas) if rules is None else rules
        self.encoding = self.rules.encoding
        self.budget = budget
        #: The answers that `implying` has given.
        self._known_implying: dict[Lit, Reasons[int]] = {}
        #: A solver for each of the last few slices, by the position at which the slice starts.
        self._slice_solvers: dict[int, Solver] = {}

    @property
    def size(self) -> int:
        """An estimate of the bytes that the solvers built so far hold."""
        # A cached property is among the attributes only once it has been built.
        parts = [*vars(self).values(), *self._slice_solvers.values()]
        return sum(part.size for part in parts if isinstance(part, Solver | Repair))

    def explain(self, rule: int) -> Explanation:
        """Explains the rule's verdict.

        For a rule that was not admitted but that the core implies anyway, it gives the rules that imply it.
        """
        verdict = self.merged.verdicts[rule]
        if verdict.undecided:
            return Explanation()
        if verdict.holds_anyway or verdict.status is Status.REDUNDANT:
            return Explanation.by_reasons(self.implying(self.rules[rule]))
        if verdict.status is Status.CORE:
            witness = self.witness(rule, variables_of(self.merged.formulas[rule]))
            return Explanation(witness=witness, complete=witness is not None)
        # A rule that is held for repeating a rejected rule, its twin, needs no search: the verdict names it.
        if verdict.status in (Status.CONFLICT, Status.HELD) and verdict.twin is None:
            goal = [self.rules[rule], *self.at_stake(verdict, self.merged.orders)]
            return Explanation.by_reasons(self.ruling_out(goal, self.merged.admitted_before(rule)))
        return Explanation()

    def at_stake(self, verdict: Verdict, orders: Sequence[Batch]) -> list[Lit]:
        """The literals of what a rule with this verdict would make impossible.

        That is an example, a value, an order, or breaking a refuted rule. The list is empty if the rule
        leaves no configuration at all.
        """
        if verdict.revives is not None:
            return [-self.rules[verdict.revives]]
        if verdict.order is not None:
            return self.encoding.chosen(order_at(orders, verdict.order))
        return self.encoding.chosen(verdict.at_stake)

    def implying(self, rule: Lit) -> Reasons[int] | None:
        """Core or locked rules that imply `rule`. Gives `None` if they do not, or time ran out."""
        if rule in self._known_implying:
            return self._known_implying[rule]
        breaking_it = self.encoding.circuit.conjuncts(-rule)
        solver = self.solver()
        near = self._neighbours.against(breaking_it, solver)
        reasons = reasons_against(breaking_it, near, solver, repair=self._repair)
        if reasons and reasons.minimal:
            self._known_implying[rule] = reasons
        return reasons

    def change_core(self, joined: Iterable[int], left: Iterable[int]) -> None:
        """Makes `implying` go by a new core. `explain` and `witness` must not be used after this."""
        for rule in left:
            self._neighbours.remove(rule)
        for rule in joined:
            self._neighbours.add(rule, self.rules[rule])
        self._known_implying.clear()

    def ruling_out(self, goal: Sequence[Lit], candidates: Iterable[int]) -> Reasons[int] | None:
        """Those of the candidates that rule out `goal`. Given the choice, it takes the ones listed first."""
        return reasons_against(goal, self.with_literals(candidates), self.solver(), preferred=True)

    def tree_parts_against(self, goal: Sequence[Lit], because: Sequence[int]) -> list[str] | None:
        """The sentences of the feature tree that the rules `because` need in order to rule out `goal`."""
        if self.merged.vocabulary.structure is None:
            return []
        rules = [self.rules[rule] for rule in because]
        reasons = reasons_against([*goal, *rules], self._tree_sentences, self.treeless_solver())
        return reasons.members if reasons else None

    def witness(self, rule: int, variables: Iterable[str]) -> dict[str, str] | None:
        """The variables' values in a configuration that the core rule forbids, and no other rule does."""
        start = self._positions[rule] // _SLICE * _SLICE
        solver = self._solver_for_slice(start)
        solver.budget = self.budget
        in_slice = self.merged.in_force[start : start + _SLICE]
        others = [self.rules[other] for other in in_slice if other != rule]
        if solver.implies(self.rules[rule], others) is not Answer.NO:
            return None
        return self.encoding.values_in(solver.model(), variables)

    def with_literals(self, rules: Iterable[int]) -> list[tuple[int, Lit]]:
        return [(rule, self.rules[rule]) for rule in rules]

    def solver(self) -> Solver:
        """A warm solver that knows the variables' values and the tree, and no rules. Checks assume those."""
        self._solver.budget = self.budget
        return self._solver

    def treeless_solver(self) -> Solver:
        """A warm solver that knows only that each variable has exactly one of its values."""
        self._treeless_solver.budget = self.budget
        return self._treeless_solver

    @cached_property
    def background(self) -> Solver:
        """A solver that knows the variables' values and the tree, but not even the locked rules.

        It is only there to be copied. Never ask it anything, so that each copy starts clean.
        """
        return Solver.over(self.encoding, self.budget)

    def _solver_for_slice(self, start: int) -> Solver:
        """A solver that requires all the rules in force, apart from those of one slice."""
        solvers = self._slice_solvers
        if start not in solvers:
            if len(solvers) == _SLICES_KEPT:
                oldest = next(iter(solvers))
                del solvers[oldest]
            outside = self.merged.in_force[:start] + self.merged.in_force[start + _SLICE :]
            solvers[start] = self.background.given(self.rules[rule] for rule in outside)
        return solvers[start]

    @cached_property
    def _positions(self) -> dict[int, int]:
        return {rule: position for position, rule in enumerate(self.merged.in_force)}

    @cached_property
    def _neighbours(self) -> Neighbours:
        return Neighbours(self.with_literals(self.merged.in_force), self.encoding.circuit)

    @cached_property
    def _solver(self) -> Solver:
        return self.background.given([])

    @cached_property
    def _treeless_solver(self) -> Solver:
        return Solver.over(self.encoding, self.budget, tree=False)

    @cached_property
    def _repair(self) -> Repair:
        return Repair(self.background)

    @cached_property
    def _tree_sentences(self) -> list[tuple[str, Lit]]:
        rules = tree_rules(self.merged.vocabulary)
        return [(rule.sentence, self.encoding.of(rule.formula)) for rule in rules]
