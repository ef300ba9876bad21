"""Shrinks "all of these make it impossible" to a set from which nothing can be removed."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from analysis.sat.circuit import Lit
from analysis.sat.solver import Answer, Solver

K = TypeVar("K", bound=Hashable)


@dataclass(frozen=True)
class Reasons(Generic[K]):
    """`minimal` is false if time ran out: the members do suffice, but one may be spare."""

    members: list[K]
    minimal: bool = True


def reasons_against(
    goal: Sequence[Lit], candidates: Iterable[tuple[K, Lit]], solver: Solver, *, preferred: bool = False
) -> Reasons[K] | None:
    """The candidates that rule out `goal`, in their order. `None` if that cannot be shown.

    With `preferred`, a later candidate is used only where the earlier ones cannot do its work.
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
        answer = solver.possible([*goal, *needed, *rest])
        if answer is Answer.NO:
            blamed = solver.blamed()
        else:
            needed.append(last)
            minimal &= answer is Answer.YES
    return Reasons([owners[lit] for lit in reversed(needed)], minimal)
