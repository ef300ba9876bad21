"""Shrinks "all of these make it impossible" to a set from which nothing can be removed."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Generic, TypeVar

from analysis.sat.circuit import Circuit, Lit
from analysis.sat.repair import Repair
from analysis.sat.solver import Answer, Solver

K = TypeVar("K", bound=Hashable)

_CLOSEST = 12


@dataclass(frozen=True)
class Reasons(Generic[K]):
    """`minimal` is false if time ran out: the members do suffice, but one may be spare."""

    members: list[K]
    minimal: bool = True


def reasons_against(
    goal: Sequence[Lit],
    candidates: Iterable[tuple[K, Lit]],
    solver: Solver,
    *,
    preferred: bool = False,
    repair: Repair | None = None,
) -> Reasons[K] | None:
    """The candidates that rule out `goal`, in their order. `None` if that cannot be shown.

    With `preferred`, a later candidate is used only where the earlier ones cannot do its work.
    `repair`, over the same rules as `solver`, shows most members to be needed without a search.
    """
    owners: dict[Lit, K] = {}
    for key, lit in candidates:
        owners.setdefault(lit, key)
    rest = list(owners)
    if solver.possible([*goal, *rest]) is not Answer.NO:
        return None
    needed: list[Lit] = []
    minimal, blamed = True, solver.blamed()
    if not preferred:
        rest = [lit for lit in rest if lit in blamed]
    while rest:
        last = rest.pop()
        if last not in blamed:
            continue
        without = [*goal, *needed, *rest]
        answer = Answer.YES if repair and repair.finds(without) else solver.possible(without)
        if answer is Answer.NO:
            blamed = solver.blamed()
        else:
            needed.append(last)
            minimal &= answer is Answer.YES
    return Reasons([owners[lit] for lit in reversed(needed)], minimal)


class Neighbours:
    """Narrows many rules down to those near a goal, so that a check need not assume them all."""

    def __init__(self, rules: Sequence[tuple[int, Lit]], circuit: Circuit) -> None:
        self._rules = rules
        self._circuit = circuit
        self._naming: dict[int, list[int]] = {}
        for position, (_, lit) in enumerate(rules):
            for node in self._inputs(lit):
                self._naming.setdefault(node, []).append(position)

    def against(self, goal: Sequence[Lit], solver: Solver) -> Sequence[tuple[int, Lit]]:
        """Spreads out until propagation rules `goal` out. If it never does, all the rules are near."""
        seen = {node for lit in goal for node in self._inputs(lit)}
        shared = Counter(chain.from_iterable(self._naming.get(node, ()) for node in seen))
        # A rewording or a special case names most of what the rule behind it does.
        near = {position for position, _ in shared.most_common(_CLOSEST)}
        reached = seen.copy()
        while True:
            rules = [self._rules[position] for position in sorted(near)]
            forced = solver.forced_by([*goal, *(lit for _, lit in rules)])
            if forced is None:
                return rules
            reached |= forced - seen
            if not reached:
                return self._rules
            near.update(*(self._naming.get(node, ()) for node in reached))
            seen, reached = seen | reached, set()

    def _inputs(self, lit: Lit) -> list[int]:
        return [node for node in self._circuit.cone(lit) if node <= self._circuit.inputs]
