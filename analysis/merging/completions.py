"""Finds out which customers' orders are possible, and which of them a new rule would make impossible.

An order may leave variables open. Each possible order keeps a *completion*: a valid configuration that has
the order's values, and some value for every other variable. If an order's completion obeys a new rule, the
order stays possible. A rule is tried on thousands of completions at once, as bit sets with a bit an order.

Only the other orders go to the solver. Say that the new rule is `a -> b`:

    order              its completion     outcome
    a = no             not a, not b       possible, as the completion obeys the rule
    a = yes, b = no    a, not b           impossible, as the order itself breaks the rule
    a = yes            a, not b           the solver looks for another completion, which must have b

Each of the solver's answers is reused for as many of the remaining orders as it can be.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeAlias

from analysis.merging.completed_batch import CompletedBatch
from analysis.orders import Batch, positions_in
from analysis.sat.circuit import Lit
from analysis.sat.encoding import Encoding
from analysis.sat.solver import Answer, Model, Solver

#: Trying one solution on all the other orders costs about as much as this many searches.
SEARCHES_A_COPY = 12
#: After this many searches in one question have run out of time, the remaining orders stay undecided.
_MOST_TIME_OUTS = 2

#: Answers as `Solver.possible` does, so that the solver's `model` or `blamed` can be read afterwards.
_Search: TypeAlias = Callable[[list[Lit]], Answer]


@dataclass(frozen=True)
class Forbidden:
    """Orders that were found to be impossible."""

    #: A bit set for each batch.
    sets: list[int]
    #: How many orders those are. A bit that stands for several like orders counts with its weight.
    count: int
    #: The position of the first of them, counted through all the batches.
    first: int | None
    #: False if time ran out, so that there may be more.
    is_complete: bool

    @classmethod
    def of(cls, batches: Sequence[Batch], sets: list[int], *, is_complete: bool) -> "Forbidden":
        count = sum(batch.weight_of(orders) for batch, orders in zip(batches, sets, strict=True))
        first = next(positions_in(batches, sets), None)
        return cls(sets, count, first, is_complete)


class Completions:
    """The orders and their completions, which must obey all that `solver` requires.

    `judge` sees to that. Call it first, unless the batches come with such completions from an earlier merge.
    """

    def __init__(self, batches: Sequence[Batch], encoding: Encoding, solver: Solver) -> None:
        self._solver = solver
        self._encoding = encoding
        self._parts = [CompletedBatch(batch, encoding) for batch in batches]

    @property
    def batches(self) -> list[Batch]:
        """The orders with their statuses."""
        return [part.batch for part in self._parts]

    def completed(self) -> list[Batch]:
        """The orders with their statuses and their completions. This is slower than `batches`."""
        return [part.exported() for part in self._parts]

    def judge(self) -> None:
        """Gives each order its status. A completion from an earlier merge is kept if it is still valid."""
        if not self._parts:
            return
        solver = self._solver
        first_guess = solver.model() if solver.possible() is Answer.YES else None
        question = _Question(solver, solver.possible, assuming=[], copied=list(self._encoding.values))
        for part in self._parts:
            if first_guess:
                part.fill_in(first_guess)
            valid = part.completions.satisfying(solver.clauses.required)
            answer = question.ask(part, part.completions.everything ^ valid)
            part.batch = replace(part.batch, forbidden=answer.forbidden, undecided=answer.undecided)

    def forbidden_by(self, rule: Lit, search: _Search | None = None) -> Forbidden:
        """The possible orders that `rule` would make impossible.

        This changes completions: afterwards, those of all the other possible orders obey the rule.
        """
        variables = self._encoding.variables_in(rule)
        question = _Question(self._solver, search or self._solver.possible, assuming=[rule], copied=variables)
        sets = []
        is_complete = True
        for part in self._parts:
            broken = part.batch.possible & ~part.completions.satisfying([rule])
            # An order that has its own value for each of the rule's variables breaks it in any completion.
            outright = part.giving_variables(variables, broken)
            answer = question.ask(part, broken ^ outright)
            sets.append(outright | answer.forbidden)
            if answer.undecided:
                is_complete = False
        return Forbidden.of(self.batches, sets, is_complete=is_complete)

    def ruled_out(self, sets: Iterable[int], solver: Solver, assuming: list[Lit]) -> Forbidden:
        """Those of the orders in `sets` that another solver finds impossible. No completion changes."""
        question = _Question(solver, solver.possible, assuming, copied=None)
        answers = [question.ask(part, orders) for part, orders in zip(self._parts, sets, strict=True)]
        is_complete = not any(answer.undecided for answer in answers)
        return Forbidden.of(self.batches, [answer.forbidden for answer in answers], is_complete=is_complete)


class _BatchAnswer(NamedTuple):
    forbidden: int
    undecided: int


@dataclass
class _Question:
    """Asks the solver which orders are impossible, `assuming` something. It serves for several batches."""

    solver: Solver
    search: _Search
    assuming: list[Lit]
    #: When the solver has completed one order, its values for these variables are *copied* into the other
    #: orders' completions, in the hope that this makes them valid too and spares their searches.
    #: With `None`, the possible orders get no new completions at all.
    copied: list[str] | None
    time_outs: int = 0

    def ask(self, part: CompletedBatch, orders: int) -> _BatchAnswer:
        """Searches for one order after another. Each answer settles that order, and often many others."""
        forbidden = 0
        undecided = 0
        models: dict[int, Model] = {}
        models_until_copy = 1
        while orders and self.time_outs < _MOST_TIME_OUTS:
            order = orders & -orders  # The lowest bit, which is the first order that is left.
            values = part.values_given_by(order)
            answer = self.search([*self.assuming, *values])
            settled = order
            if answer is Answer.NO:
                # The solver names the values that clash. Every order that has them all is impossible too.
                blamed = self.solver.blamed().intersection(values)
                settled = part.giving_values(blamed, orders)
                forbidden |= settled
            elif answer is Answer.UNKNOWN:
                undecided |= order
                self.time_outs += 1
            elif self.copied is not None:
                models[order] = self.solver.model()
                models_until_copy -= 1
                if models_until_copy <= 0 and orders.bit_count() > SEARCHES_A_COPY:
                    settled |= part.try_copying(models[order], self.copied, orders ^ order, self._rules())
                    # While copying does not pay, it is tried half as often each time.
                    has_paid = settled.bit_count() > SEARCHES_A_COPY
                    models_until_copy = 1 if has_paid else len(models)
            orders &= ~settled
        part.completions.put(models)
        return _BatchAnswer(forbidden, undecided | orders)

    def _rules(self) -> list[Lit]:
        """All that a completion must obey."""
        return [*self.solver.clauses.required, *self.assuming]
