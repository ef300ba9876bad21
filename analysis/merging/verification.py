"""Proves, on a fresh solver and without any of the pruning's reasoning, that the core implies the rest."""

from collections.abc import Collection, Mapping, Sequence
from functools import cache

from analysis.merging.progress import Progress
from analysis.merging.results import VerificationError
from analysis.sat.circuit import Lit
from analysis.sat.solver import Answer, Solver


def verify(
    core: Collection[int],
    pruned: Sequence[int],
    rules: Mapping[int, Lit],
    background: Solver,
    progress: Progress,
) -> set[int]:
    """Gives the pruned rules for which time ran out. Raises `VerificationError` if one is not implied."""
    solver = background.given(rules[rule] for rule in core)
    undecided = set()
    # A crowd repeats itself, so each distinct part of a rule is proven once.
    core_implies = cache(solver.implies)
    for done, rule in enumerate(pruned):
        progress("Verifying", done, len(pruned))
        for conjunct in solver.circuit.conjuncts(rules[rule]):
            answer = core_implies(conjunct)
            if answer is Answer.NO:
                raise VerificationError(f"Rule {rule} was pruned, but the core does not imply it.")
            if answer is Answer.UNKNOWN:
                undecided.add(rule)
                break
    return undecided
