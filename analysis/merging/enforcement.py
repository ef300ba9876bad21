"""Finds the rules that were not admitted and hold all the same, because the core implies them."""

from collections.abc import Mapping
from dataclasses import replace

from analysis.merging.inputs import Snapshot
from analysis.merging.progress import Progress
from analysis.merging.results import Status, Verdict
from analysis.sat.circuit import Lit
from analysis.sat.encoding import Encoding
from analysis.sat.repair import Repair
from analysis.sat.solver import Answer, Budget, Solver

# A hard rule that was rejected must not go on costing each merge what it did before.
_BUDGET_DIVISOR = 10


def enforced(
    snapshot: Snapshot,
    verdicts: Mapping[int, Verdict],
    rules: dict[int, Lit],
    encoding: Encoding,
    budget: Budget,
    progress: Progress,
) -> dict[int, Verdict]:
    """New verdicts for the rules that hold without being admitted, or of which that is not known.

    It adds the literal of each rule that it checks to `rules`.
    """
    new_verdicts = {}
    for rule, verdict in verdicts.items():
        if verdict.status is Status.HELD and verdict.undecided:
            new_verdicts[rule] = replace(verdict, holds_anyway=None)

    readable = [proposal.id for proposal in snapshot.proposals if proposal.has_formula]
    to_check = [rule for rule in readable if might_hold(verdicts[rule])]
    if not to_check:
        return new_verdicts

    in_force = [rule for rule, verdict in verdicts.items() if verdict.status in (Status.LOCKED, Status.CORE)]
    solver = Solver.over(encoding, replace(budget, conflicts=budget.conflicts // _BUDGET_DIVISOR))
    solver.require(rules[rule] for rule in in_force)
    repair = Repair(solver)
    for done, rule in enumerate(to_check):
        progress("Checking the rules that are not in force", done, len(to_check))
        rules[rule] = encoding.of(snapshot.formulas[rule])
        answer = _is_implied(rules[rule], solver, repair)
        if answer is Answer.YES:
            new_verdicts[rule] = replace(verdicts[rule], holds_anyway=True)
        elif answer is Answer.UNKNOWN:
            new_verdicts[rule] = replace(verdicts[rule], holds_anyway=None)
    return new_verdicts


def might_hold(verdict: Verdict) -> bool:
    """Whether a rule with this verdict was left out for a cause that lets the core imply it.

    A rule that was set aside for the harm it would do cannot hold, as the admitted rules do no such harm.
    """
    return verdict.status in (Status.WAITING, Status.REJECTED, Status.REPLACED) or verdict.twin is not None


def _is_implied(rule: Lit, solver: Solver, repair: Repair) -> Answer:
    """Tries a cheap proof of each answer before it searches."""
    if solver.plainly_implies(rule):
        return Answer.YES
    if repair.finds([-rule]):
        return Answer.NO
    return solver.implies(rule)
