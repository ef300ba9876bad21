"""The one question that pruning asks. The algorithms see rules by their ids, and nothing of solvers."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from analysis.merging.terms import Progress
from analysis.sat.circuit import Lit
from analysis.sat.solver import Answer, Solver
from analysis.sat.witnesses import Witnesses


@dataclass
class Tally:
    """Shared by all the oracles of one pruning."""

    total: int
    progress: Progress
    checks: int = 0
    decided: int = 0
    #: The rules that stay only because the solver ran out of time.
    undecided: set[int] = field(default_factory=set)
    #: If wanted: for a rule that stays, a configuration that it alone forbids.
    witnesses: Witnesses | None = None

    def advance(self, rules: int) -> None:
        self.decided += rules
        self.progress("Finding the core", self.decided, self.total)


@dataclass(frozen=True)
class Oracle:
    solver: Solver
    rules: Mapping[int, Lit]
    tally: Tally

    def given(self, rules: Iterable[int]) -> "Oracle":
        """An oracle for which `rules` always hold, so that no check has to assume them."""
        return replace(self, solver=self.solver.given(map(self.rules.__getitem__, rules)))

    def learn(self, rule: int) -> None:
        self.solver.require([self.rules[rule]])

    def implies(self, premises: Iterable[int], conclusions: Iterable[int]) -> Answer:
        """Whether the premises are inconsistent with the negation of the conclusions."""
        self.tally.checks += 1
        lit = self.rules.__getitem__
        every = self.solver.circuit.all_apart(map(lit, conclusions))
        return self.solver.implies(every, list(map(lit, premises)))

    def plainly_implies(self, rule: int) -> bool:
        """A cheap, partial check. `False` says nothing."""
        return self.solver.plainly_implies(self.rules[rule])

    def keep(self, rule: int, answer: Answer) -> Sequence[int]:
        """Notes that `rule` stays, after that answer on whether the others imply it."""
        if answer is Answer.UNKNOWN:
            self.tally.undecided.add(rule)
        self.tally.advance(1)
        return [rule]

    def drop(self, rules: Sequence[int]) -> Sequence[int]:
        self.tally.advance(len(rules))
        return []
