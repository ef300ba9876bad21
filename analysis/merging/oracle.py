"""Answers the one question that pruning asks: whether some rules imply others.

So the pruning algorithms see rules by their ids, and nothing of solvers.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from analysis.merging.progress import Progress
from analysis.sat.circuit import Lit
from analysis.sat.solver import Answer, Solver
from analysis.sat.witnesses import Witnesses


@dataclass
class PruningLog:
    """What one pruning has done so far. All its oracles share it."""

    #: The number of rules that are to be judged.
    total: int
    progress: Progress
    #: The number of searches that the solvers have made.
    checks: int = 0
    decided: int = 0
    #: The rules that stay only because the solver ran out of time.
    undecided: set[int] = field(default_factory=set)
    #: If this is given, `corediag` stores for each core rule the configuration that proves it is not implied.
    witnesses: Witnesses | None = None

    def advance(self, rules: int) -> None:
        """Reports that so many more rules are decided."""
        self.decided += rules
        self.progress("Finding the core", self.decided, self.total)


@dataclass(frozen=True)
class Oracle:
    solver: Solver
    rules: Mapping[int, Lit]
    log: PruningLog

    def given(self, rules: Iterable[int]) -> "Oracle":
        """A new oracle for which `rules` are always true, so that no check has to assume them."""
        return replace(self, solver=self.solver.given(self._literals(rules)))

    def learn(self, rule: int) -> None:
        """From now on, `rule` is always true for this oracle."""
        self.solver.require([self.rules[rule]])

    def implies(self, premises: Iterable[int], conclusions: Iterable[int]) -> Answer:
        """Whether the premises imply all the conclusions."""
        self.log.checks += 1
        conclusion = self.solver.circuit.all_apart(self._literals(conclusions))
        return self.solver.implies(conclusion, self._literals(premises))

    def plainly_implies(self, rule: int) -> bool:
        """Whether unit propagation alone shows that the rule is implied. `False` says nothing."""
        return self.solver.plainly_implies(self.rules[rule])

    def keep(self, rule: int, answer: Answer) -> Sequence[int]:
        """Notes that `rule` stays in the core, and gives a list of just that rule.

        `answer` says whether the other rules imply it: `NO`, or `UNKNOWN` if time ran out.
        """
        if answer is Answer.UNKNOWN:
            self.log.undecided.add(rule)
        self.log.advance(1)
        return [rule]

    def drop(self, rules: Sequence[int]) -> Sequence[int]:
        """Notes that the rules are redundant. Gives what stays of them, which is nothing."""
        self.log.advance(len(rules))
        return []

    def _literals(self, rules: Iterable[int]) -> list[Lit]:
        return list(map(self.rules.__getitem__, rules))
