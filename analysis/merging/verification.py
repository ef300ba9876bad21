"""Proves, on a fresh solver and without any of the pruning's reasoning, that nothing was lost."""

from collections.abc import Collection, Mapping, Sequence
from functools import cache

from analysis.merging.terms import Progress, VerificationError
from analysis.sat.circuit import Lit
from analysis.sat.solver import Answer, Solver


def verify(
    core: Collection[int],
    pruned: Sequence[int],
    rules: Mapping[int, Lit],
    background: Solver,
    progress: Progress,
) -> set[int]:
    """Gives the pruned rules for which time ran out. Raises if the core does not imply one."""
    solver = background.given(rules[rule] for rule in core)
    undecided = set()
    # A crowd repeats itself, so each distinct part of a rule is proven once.
    prove = cache(solver.implies)
    for done, rule in enumerate(pruned):
        progress("Verifying", done, len(pruned))
        for answer in map(prove, solver.circuit.conjuncts(rules[rule])):
            if answer is Answer.NO:
                raise VerificationError(f"Rule {rule} was pruned, but the core does not imply it.")
            if answer is Answer.UNKNOWN:
                undecided.add(rule)
                break
    return undecided
