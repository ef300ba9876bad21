"""Shrinks "all of these together make it impossible" to a set from which nothing can be removed.

Such a set is a minimal unsatisfiable subset, and it is found by deletion: each candidate in turn is left out,
and stays out if the others still suffice. After each "impossible", the solver says which candidates its proof
used (`blamed`, an unsatisfiable core). The rest can be left out without a check.

For example, the goal is `a and not c`, and the candidates are `a -> b`, `b -> c`, `a -> c` and `c -> d`. They
are tried from the last to the first. `c -> d` is spare, and so is `a -> c`, as the first two do its work.
The first two are then both needed.
"""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from analysis.sat.circuit import Lit
from analysis.sat.repair import Repair
from analysis.sat.solver import Answer, Solver

#: Whatever can be a reason: a rule's id, a choice, or a sentence of the feature tree.
Member = TypeVar("Member", bound=Hashable)


@dataclass(frozen=True)
class Reasons(Generic[Member]):
    members: list[Member]
    #: False if time ran out. The members then do suffice, but one may be spare.
    minimal: bool = True


def reasons_against(
    goal: Sequence[Lit],
    candidates: Iterable[tuple[Member, Lit]],
    solver: Solver,
    *,
    preferred: bool = False,
    repair: Repair | None = None,
) -> Reasons[Member] | None:
    """Those of the candidates that rule out `goal`, in their order. Gives `None` if that cannot be shown.

    With `preferred`, the candidates are listed from the best down, and one is used only where those before it
    cannot do its work. Otherwise it starts from whichever the solver blames, which is quicker.

    A `repair` over the same rules as `solver` shows most members to be needed without a search.
    """
    members: dict[Lit, Member] = {}
    for member, lit in candidates:
        members.setdefault(lit, member)
    untried = list(members)
    if solver.possible([*goal, *untried]) is not Answer.NO:
        return None
    blamed = solver.blamed()
    if not preferred:
        untried = [lit for lit in untried if lit in blamed]

    needed: list[Lit] = []
    minimal = True
    while untried:
        candidate = untried.pop()
        if candidate not in blamed:
            continue  # The solver's last proof did without it.
        without_it = [*goal, *needed, *untried]
        answer = Answer.YES if repair and repair.finds(without_it) else solver.possible(without_it)
        if answer is Answer.NO:
            blamed = solver.blamed()
            continue
        needed.append(candidate)
        if answer is Answer.UNKNOWN:
            minimal = False
    return Reasons([members[lit] for lit in reversed(needed)], minimal)
