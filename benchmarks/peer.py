"""The outside rival: CPMpy's QuickXplain, over the same encoding and the same solver as ours.

QuickXplain finds a preferred minimal conflict. It is given a switch for each rule, and the hard constraint
that some rule is broken. A set of rules then conflicts just if it implies all the rules, so a minimal
conflict is a core.

CPMpy is imported inside the functions, so that only the peer's own process pays for it in memory.
"""

from collections.abc import Callable
from functools import cache
from typing import Any
from unittest.mock import patch

from analysis.sat.circuit import TRUE, Lit
from analysis.sat.encoding import Encoding
from benchmarks.jobs import Pruned
from benchmarks.workloads import Workload


def quickxplain(workload: Workload, admitted: frozenset[int]) -> Callable[[], Pruned]:
    """A job like `jobs.pruning`. CPMpy has no admission of its own, so it is told which rules take part."""
    import cpmpy
    from cpmpy.solvers.pysat import CPM_pysat
    from cpmpy.tools.explain import quickxplain as preferred_conflict

    document = workload.load()
    by_preference = [rule for rule in document.by_preference() if rule in admitted]

    def work() -> Pruned:
        encoding = Encoding(document.vocabulary)
        expression = _translator(encoding)
        locked = [encoding.of(rule.formula) for rule in document.rules if rule.locked]
        literals = {rule: encoding.of(document.rules[rule].formula) for rule in by_preference}
        switches = {rule: cpmpy.boolvar(name=f"rule {rule}") for rule in by_preference}

        background = [TRUE, *encoding.domains, *encoding.tree, *locked]
        hard = [expression(literal) for literal in background]
        for rule, literal in literals.items():
            hard.append(switches[rule].implies(expression(literal)))
        some_rule_is_broken = cpmpy.any([expression(-literal) for literal in literals.values()])
        hard.append(some_rule_is_broken)

        checks = 0
        solve = CPM_pysat.solve

        def count_and_solve(*arguments: Any, **options: Any) -> Any:
            nonlocal checks
            checks += 1
            return solve(*arguments, **options)

        with patch.object(CPM_pysat, "solve", count_and_solve):
            conflict = preferred_conflict(list(switches.values()), hard, solver="pysat:minisat22")
        core = {int(switch.name.removeprefix("rule ")) for switch in conflict}
        return Pruned(sorted(core), sorted(admitted - core), checks)

    return work


def _translator(encoding: Encoding) -> Callable[[Lit], Any]:
    """A function that turns a literal of the encoding's circuit of AND gates into a CPMpy expression."""
    import cpmpy

    @cache
    def variable(node: int) -> Any:
        return cpmpy.boolvar()

    @cache
    def expression(literal: Lit) -> Any:
        operands = encoding.circuit.gates.get(abs(literal))
        if operands is None:
            return variable(literal) if literal > 0 else ~variable(-literal)
        if literal > 0:
            return cpmpy.all([expression(operand) for operand in operands])
        return cpmpy.any([expression(-operand) for operand in operands])

    return expression
