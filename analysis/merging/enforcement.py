"""Finds the rules that were not admitted, but follow from the rules in force all the same.

If `a -> b` and `b -> c` are in the core, then rejecting `a -> c` changes nothing: it is still *enforced*. Its
verdict says so in `holds_anyway`.
"""

from collections.abc import Mapping
from dataclasses import replace

from analysis.merging.inputs import Snapshot
from analysis.merging.progress import Progress
from analysis.merging.results import Status, Verdict
from analysis.sat.circuit import Lit
from analysis.sat.encoding import Encoding
from analysis.sat.repair import Repair
from analysis.sat.solver import Answer, Budget, Solver

#: These checks get only a part of the solver's budget. Otherwise a rule that is too hard for the solver would
#: slow down every merge even after it was rejected.
_BUDGET_DIVISOR = 10


def enforced(
    snapshot: Snapshot,
    verdicts: Mapping[int, Verdict],
    rules: dict[int, Lit],
    encoding: Encoding,
    budget: Budget,
    progress: Progress,
) -> dict[int, Verdict]:
    """New verdicts for the rules that are enforced, and for those where time ran out on that question.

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
    """Whether the core could imply a rule with this verdict, although the rule was not admitted.

    It could if votes or a moderator kept the rule out, also by rejecting a rule of the same meaning (its
    twin). It cannot if the rule would rule out something that the admitted rules allow.
    """
    return verdict.status in (Status.WAITING, Status.REJECTED, Status.REPLACED) or verdict.twin is not None


def _is_implied(rule: Lit, solver: Solver, repair: Repair) -> Answer:
    """Tries a cheap proof of each answer before it searches."""
    if solver.plainly_implies(rule):
        return Answer.YES
    if repair.finds([-rule]):
        return Answer.NO
    return solver.implies(rule)
