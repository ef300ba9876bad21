"""Finds the rules that were not admitted and hold all the same, because the core implies them."""

from collections.abc import Mapping
from dataclasses import replace

from analysis.merging.terms import Progress, Snapshot, Status, Verdict
from analysis.sat.circuit import Lit
from analysis.sat.encoding import Encoding
from analysis.sat.repair import Repair
from analysis.sat.solver import Answer, Budget, Solver

# A hard rule that was rejected must not go on costing each merge what it did before.
_SHARE_OF_BUDGET = 10


def enforced(
    snapshot: Snapshot,
    verdicts: Mapping[int, Verdict],
    rules: dict[int, Lit],
    encoding: Encoding,
    budget: Budget,
    progress: Progress,
) -> dict[int, Verdict]:
    """The verdicts of those that hold, or of which that is not known."""
    doubtful = [rule.id for rule in snapshot.proposals if rule.has_formula and might_hold(verdicts[rule.id])]
    found = {
        rule: replace(verdict, holds=None) for rule, verdict in verdicts.items() if _is_unchecked(verdict)
    }
    if not doubtful:
        return found
    solver = Solver.over(encoding, share_of(budget))
    solver.require(
        rules[rule] for rule, verdict in verdicts.items() if verdict.status in (Status.LOCKED, Status.CORE)
    )
    repair = Repair(solver)
    for done, rule in enumerate(doubtful):
        progress("Checking the rules that are not in force", done, len(doubtful))
        lit = rules[rule] = encoding.of(snapshot.formulas[rule])
        if solver.plainly_implies(lit):
            answer = Answer.YES
        else:
            answer = Answer.NO if repair.finds([-lit]) else solver.implies(lit)
        if answer is not Answer.NO:
            found[rule] = replace(verdicts[rule], holds=True if answer is Answer.YES else None)
    return found


def share_of(budget: Budget) -> Budget:
    return replace(budget, conflicts=budget.conflicts // _SHARE_OF_BUDGET)


def might_hold(verdict: Verdict) -> bool:
    """A rule with any other cause would do harm, and admission has let in nothing that does the same."""
    return verdict.status in (Status.WAITING, Status.REJECTED, Status.REPLACED) or verdict.twin is not None


def _is_unchecked(verdict: Verdict) -> bool:
    return verdict.status is Status.HELD and verdict.undecided
