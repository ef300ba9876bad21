"""Shrinks "all of these make it impossible" to a set from which nothing can be removed."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, count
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

    def __init__(self, rules: Iterable[tuple[int, Lit]], circuit: Circuit) -> None:
        self._circuit = circuit
        #: Each with a number that keeps the order in which they came.
        self._rules: dict[int, tuple[int, Lit]] = {}
        self._numbers = count()
        self._naming: dict[int, list[int]] = {}
        for rule, lit in rules:
            self.add(rule, lit)

    def add(self, rule: int, lit: Lit) -> None:
        self._rules[rule] = next(self._numbers), lit
        for node in self._inputs(lit):
            self._naming.setdefault(node, []).append(rule)

    def remove(self, rule: int) -> None:
        for node in self._inputs(self._rules.pop(rule)[1]):
            self._naming[node].remove(rule)

    def against(
        self, goal: Sequence[Lit], solver: Solver, counts: Callable[[int], bool] | None = None
    ) -> Sequence[tuple[int, Lit]]:
        """Spreads out until propagation rules `goal` out. If it never does, all the rules are near.

        With `counts`, only the rules for which it is true are there.
        """

        def naming(nodes: set[int]) -> Iterator[int]:
            rules = chain.from_iterable(self._naming.get(node, ()) for node in nodes)
            return filter(counts, rules) if counts else rules

        seen = {node for lit in goal for node in self._inputs(lit)}
        # A rewording or a special case names most of what the rule behind it does.
        near = {rule for rule, _ in Counter(naming(seen)).most_common(_CLOSEST)}
        reached = seen.copy()
        while True:
            rules = [(rule, self._rules[rule][1]) for rule in sorted(near, key=self._rules.__getitem__)]
            forced = solver.forced_by([*goal, *(lit for _, lit in rules)])
            if forced is None:
                return rules
            reached |= forced - seen
            if not reached:
                return [(rule, lit) for rule, (_, lit) in self._rules.items() if not counts or counts(rule)]
            near.update(naming(reached))
            seen, reached = seen | reached, set()

    def _inputs(self, lit: Lit) -> list[int]:
        return [node for node in self._circuit.cone(lit) if node <= self._circuit.inputs]
