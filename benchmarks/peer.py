"""CPMpy's `quickxplain` on the negated set, over the same encoding and the same solver as ours."""

from collections.abc import Callable
from functools import cache
from typing import Any
from unittest.mock import patch

from analysis.sat.circuit import TRUE, Lit
from analysis.sat.encoding import Encoding
from benchmarks.jobs import Pruned
from benchmarks.workloads import Workload


def quickxplain(workload: Workload, admitted: frozenset[int]) -> Callable[[], Pruned]:
    """It has no admission of its own, so it is told which rules take part."""
    # Imported here, so that only the peer's own process pays for it in memory.
    import cpmpy
    from cpmpy.solvers.pysat import CPM_pysat
    from cpmpy.tools.explain import quickxplain as preferred_conflict

    document = workload.load()
    order = [rule for rule in document.by_preference() if rule in admitted]

    def work() -> Pruned:
        encoding = Encoding(document.vocabulary)
        variable = cache(lambda node: cpmpy.boolvar())

        @cache
        def expression(lit: Lit) -> Any:
            operands = encoding.circuit.gates.get(abs(lit))
            if operands is None:
                return variable(lit) if lit > 0 else ~variable(-lit)
            if lit > 0:
                return cpmpy.all([expression(operand) for operand in operands])
            return cpmpy.any([expression(-operand) for operand in operands])

        locked = [encoding.of(rule.formula) for rule in document.rules if rule.locked]
        rules = [encoding.of(document.rules[rule].formula) for rule in order]
        switches = [cpmpy.boolvar(name=f"rule {rule}") for rule in order]
        hard = [expression(lit) for lit in (TRUE, *encoding.domains, *encoding.tree, *locked)]
        hard += [switch.implies(expression(lit)) for switch, lit in zip(switches, rules, strict=True)]
        hard.append(cpmpy.any([expression(-lit) for lit in rules]))
        checks, solve = 0, CPM_pysat.solve

        def counted(*arguments: Any, **options: Any) -> Any:
            nonlocal checks
            checks += 1
            return solve(*arguments, **options)

        with patch.object(CPM_pysat, "solve", counted):
            found = preferred_conflict(switches, hard, solver="pysat:minisat22")
        core = {int(switch.name.split()[1]) for switch in found}
        return Pruned(sorted(core), sorted(admitted - core), checks)

    return work
