"""Keeps one valid configuration for each order, so that a rule is tried on thousands of orders at once.

A rule that an order's completion obeys leaves that order possible. Only the rest need a closer look.
"""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from operator import and_

from analysis.orders import Batch, positions_in
from analysis.sat.circuit import TRUE, Lit
from analysis.sat.configurations import Configurations
from analysis.sat.encoding import Encoding
from analysis.sat.solver import Answer, Model, Solver

#: Trying one solution on all the other orders costs about as much as this many searches.
SEARCHES_A_COPY = 12
# After this many searches in one question have run out of time, the remaining orders stay undecided.
_MOST_TIME_OUTS = 2

_Search = Callable[[list[Lit]], Answer]


@dataclass(frozen=True)
class Forbidden:
    """`sets` has the orders of each batch. If time ran out, there may be more."""

    sets: list[int]
    count: int
    first: int | None
    is_complete: bool

    @classmethod
    def of(cls, batches: Sequence[Batch], sets: list[int], *, is_complete: bool) -> "Forbidden":
        count = sum(batch.weight_of(orders) for batch, orders in zip(batches, sets, strict=True))
        return cls(sets, count, next(positions_in(batches, sets), None), is_complete)


class Completions:
    """Every completion obeys all that `solver` requires.

    So `judge` first, unless the batches were judged by it.
    """

    def __init__(self, batches: Sequence[Batch], encoding: Encoding, solver: Solver) -> None:
        self._solver = solver
        self._encoding = encoding
        self._parts = [_Part(batch, encoding) for batch in batches]

    @property
    def batches(self) -> list[Batch]:
        """With their statuses. For their completions too, ask `completed`."""
        return [part.batch for part in self._parts]

    def completed(self) -> list[Batch]:
        choices = self._encoding.choices.items()
        return [
            replace(
                part.batch, values={**part.batch.values, **{c: part.table.having(lit) for lit, c in choices}}
            )
            for part in self._parts
        ]

    def judge(self) -> None:
        """Gives each order its status. A completion from an earlier merge is kept if it still holds."""
        solver = self._solver
        guess = solver.model() if self._parts and solver.possible() is Answer.YES else None
        question = _Question(solver, solver.possible, [], list(self._encoding.values))
        for part in self._parts:
            if guess:
                part.fill_in(guess)
            broken = part.table.everything ^ part.table.satisfying(solver.clauses.required)
            forbidden, undecided = question.ask(part, broken)
            part.batch = replace(part.batch, forbidden=forbidden, undecided=undecided)

    def forbidden_by(self, rule: Lit, search: _Search | None = None) -> Forbidden:
        """The possible orders that `rule` would make impossible. All others' completions then obey it."""
        variables = self._encoding.variables_in(rule)
        question = _Question(self._solver, search or self._solver.possible, [rule], variables)
        sets, is_complete = [], True
        for part in self._parts:
            broken = part.batch.possible & ~part.table.satisfying([rule])
            outright = reduce(and_, (part.batch.given.get(name, 0) for name in variables), broken)
            forbidden, undecided = question.ask(part, broken ^ outright)
            sets.append(outright | forbidden)
            is_complete &= not undecided
        return Forbidden.of(self.batches, sets, is_complete=is_complete)

    def ruled_out(self, sets: Iterable[int], solver: Solver, assuming: list[Lit]) -> Forbidden:
        """Those of the given orders that another solver finds impossible. No completion changes."""
        question = _Question(solver, solver.possible, assuming, None)
        answers = [question.ask(part, orders) for part, orders in zip(self._parts, sets, strict=True)]
        is_complete = not any(undecided for _, undecided in answers)
        return Forbidden.of(self.batches, [forbidden for forbidden, _ in answers], is_complete=is_complete)


class _Part:
    """One batch, with its completions in the circuit's terms."""

    def __init__(self, batch: Batch, encoding: Encoding) -> None:
        self.batch, self._encoding = batch, encoding
        self.table = Configurations(encoding.circuit, len(batch.weights))
        #: For each value, the orders that give it.
        self.ordered: dict[Lit, int] = {}
        self._has_value: dict[str, int] = {}
        for choice, orders in batch.values.items():
            lit = encoding.values[choice.variable][choice.value]
            self._has_value[choice.variable] = self._has_value.get(choice.variable, 0) | orders
            if lit > TRUE:
                self.table.columns[lit] = orders
            if lit != TRUE and (giving := batch.ordered(choice)):
                self.ordered[lit] = giving

    def fill_in(self, model: Model) -> None:
        """Gives the model's values to the variables that have none yet."""
        for variable in self._encoding.values:
            self._copy(model, variable, self.table.everything & ~self._has_value.get(variable, 0))

    def try_copying(self, model: Model, variables: Iterable[str], orders: int, rules: Collection[Lit]) -> int:
        """Gives the model's values to those of the orders that then obey the rules, and says which."""
        before = self.table.columns.copy()
        for variable in variables:
            self._copy(model, variable, orders & ~self.batch.given.get(variable, 0))
        mended = orders & self.table.satisfying(rules)
        self.table.columns = [
            old ^ ((old ^ new) & mended) for old, new in zip(before, self.table.columns, strict=True)
        ]
        return mended

    def _copy(self, model: Model, variable: str, orders: int) -> None:
        columns = self.table.columns
        for node in self._encoding.values[variable].values() if orders else ():
            if node > TRUE:
                columns[node] = columns[node] | orders if model[node] else columns[node] & ~orders


@dataclass
class _Question:
    """Which orders are impossible, `assuming` something.

    Unless `mending` is `None`, the rest get completions. `mending` has the variables whose values in one
    solution are worth trying on the other orders.
    """

    solver: Solver
    search: _Search
    assuming: list[Lit]
    mending: list[str] | None
    time_outs: int = 0

    def ask(self, part: _Part, orders: int) -> tuple[int, int]:
        """Gives those that are impossible, and those that stay undecided."""
        forbidden = undecided = 0
        models: dict[int, Model] = {}
        next_copy = 1
        while orders and self.time_outs < _MOST_TIME_OUTS:
            order = settled = orders & -orders
            chosen = [lit for lit, giving in part.ordered.items() if giving & order]
            answer = self.search([*self.assuming, *chosen])
            if answer is Answer.NO:
                # Every order that shares the values to blame is impossible too.
                blamed = self.solver.blamed().intersection(chosen)
                settled = reduce(and_, map(part.ordered.__getitem__, blamed), orders)
                forbidden |= settled
            elif answer is Answer.UNKNOWN:
                undecided, self.time_outs = undecided | order, self.time_outs + 1
            elif self.mending is not None:
                model = models[order] = self.solver.model()
                if len(models) >= next_copy and orders.bit_count() > SEARCHES_A_COPY:
                    rules = [*self.solver.clauses.required, *self.assuming]
                    settled |= part.try_copying(model, self.mending, orders ^ order, rules)
                    next_copy = len(models) + 1 if settled.bit_count() > SEARCHES_A_COPY else 2 * len(models)
            orders &= ~settled
        part.table.put(models)
        return forbidden, undecided | orders
