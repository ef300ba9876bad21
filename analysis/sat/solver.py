"""An incremental SAT solver with three answers and a budget. The only module that imports python-sat."""

import struct
import threading
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from enum import Enum
from typing import NoReturn, Self, TypeAlias

import pysolvers
from pysat.solvers import Minisat22

from analysis.sat.circuit import Lit
from analysis.sat.clauses import Clauses
from analysis.sat.effort import ASSUMPTION, CALL, CLAUSE
from analysis.sat.encoding import Encoding

#: One byte for each input of the circuit, at the input's number: 1 if it is true.
Model: TypeAlias = bytes

# Nearly every check ends within these few conflicts, and so needs no timer thread.
_UNTIMED_CONFLICTS = 100
_IS_POSITIVE = bytes([1] * 128 + [0] * 128)


class Answer(Enum):
    YES = "yes"
    NO = "no"
    UNKNOWN = "unknown"

    def __bool__(self) -> NoReturn:
        raise TypeError("An answer may be UNKNOWN. Compare it with YES or NO.")

    def __invert__(self) -> "Answer":
        return Answer.NO if self is Answer.YES else Answer.YES if self is Answer.NO else self


@dataclass(frozen=True)
class Budget:
    """What one check may cost. Conflicts repeat exactly from run to run; the clock is only a backstop.

    No check goes on past `deadline`, a reading of `time.monotonic`.
    """

    conflicts: int = 100_000
    seconds: float = 60.0
    deadline: float = float("inf")

    def within(self, seconds: float) -> "Budget":
        return replace(self, deadline=min(self.deadline, time.monotonic() + seconds))

    @property
    def seconds_left(self) -> float:
        return min(self.seconds, self.deadline - time.monotonic())


class Solver:
    """Answers questions about literals of the circuit. It is not safe to share between threads.

    What is *required* counts in every later question. What is *assumed* counts in one question only.
    """

    def __init__(self, clauses: Clauses, budget: Budget) -> None:
        self.budget = budget
        self.circuit = clauses.circuit
        self.clauses = clauses
        self._engine: Minisat22 | None = None
        self._loaded = 0
        self._propagations = 0
        self._implied: set[Lit] = set()
        self._assumed: tuple[Sequence[Lit], Sequence[int]] = ((), [])

    @classmethod
    def over(cls, encoding: Encoding, budget: Budget, *, tree: bool = True) -> Self:
        """A solver that knows the domains and the feature tree."""
        solver = cls(Clauses(encoding.circuit), budget)
        solver.require(encoding.domains)
        solver.require(encoding.tree if tree else [])
        return solver

    @property
    def size(self) -> int:
        """An estimate of the bytes that it holds."""
        engine = 0 if self._engine is None else 20_000 + 60 * self._loaded + 150 * self.clauses.last
        return engine + 120 * len(self.clauses.written)

    def given(self, rules: Iterable[Lit]) -> "Solver":
        """A fresh solver that requires `rules` as well. It has learnt nothing from this one."""
        solver = Solver(self.clauses.copy(), self.budget)
        solver.require(rules)
        return solver

    def require(self, rules: Iterable[Lit]) -> None:
        for rule in rules:
            self.clauses.require(rule)

    def possible(self, assuming: Sequence[Lit] = ()) -> Answer:
        if self.budget.seconds_left <= 0:
            return Answer.UNKNOWN
        was_used = self._engine is not None
        found = self._search(assuming)
        self._count_call(assuming)
        if found is not None:
            return Answer.YES if found else Answer.NO
        # A failed search leaves learnt clauses that slow later ones, so the next one gets a new engine.
        # If an earlier search may have slowed this one, it is tried once more.
        self.clauses, self._engine = self.clauses.afresh(), None
        return self.possible(assuming) if was_used else Answer.UNKNOWN

    def implies(self, rule: Lit, assuming: Sequence[Lit] = ()) -> Answer:
        if rule in self.clauses.required:
            return Answer.YES
        return ~self.possible([*self._against(rule), *assuming])

    def plainly_implies(self, rule: Lit, assuming: Sequence[Lit] = ()) -> bool:
        """Whether unit propagation, with no search, shows that `rule` follows. `False` says nothing."""
        required = self.clauses.required
        if rule in required:
            return True
        for part in self.circuit.conjuncts(rule):
            if part not in required and part not in self._implied:
                against = self.clauses.numbers([*self._against(part), *assuming])
                consistent, _ = _propagate(self._ready(), against)
                self._count_call(against)
                if consistent:
                    return False
                if not assuming:
                    self._implied.add(part)
        return True

    def forced_by(self, assuming: Sequence[Lit]) -> set[int] | None:
        """The inputs to which unit propagation gives a value, under these assumptions. `None` on a clash."""
        numbers = self.clauses.numbers(assuming)
        consistent, forced = _propagate(self._ready(), numbers)
        self._count_call(numbers)
        return set(filter(self.circuit.inputs.__ge__, map(abs, forced))) if consistent else None

    def _against(self, rule: Lit) -> Sequence[Lit]:
        """The assumptions that break `rule`. Positive ones come first: they tend to clash sooner."""
        return self.circuit.conjuncts(-rule)[::-1]

    def assignment(self) -> list[int]:
        """After the answer YES to `possible`: the true literals, in the numbers of `clauses`."""
        numbers: list[int] = self._ready().get_model()
        return numbers

    def model(self) -> Model:
        """After the answer YES to `possible`."""
        inputs = self.circuit.inputs
        # Packed with its highest byte first, a number shows its sign there. That spares a loop in Python.
        packed = struct.pack(f">{inputs}i", *self.assignment()[:inputs])
        return b"\0" + packed[::4].translate(_IS_POSITIVE)

    def blamed(self) -> set[Lit]:
        """After the answer NO to `possible`: assumptions that suffice for it, though some may be spare."""
        core = set(self._ready().get_core() or ())
        return {lit for lit, number in zip(*self._assumed, strict=True) if number in core}

    def lean_to(self, inputs: list[Lit]) -> None:
        """Have the next search guess these first."""
        self._ready().set_phases(inputs)

    def _ready(self) -> Minisat22:
        if self._engine is None:
            self._engine = Minisat22()
            self._loaded = 0
            self._propagations = 0
        written = self.clauses.written
        if self._loaded < len(written):
            self.circuit.effort.spend(CLAUSE * (len(written) - self._loaded))
            self._engine.append_formula(written[self._loaded :])
            self._loaded = len(written)
        return self._engine

    def _count_call(self, assumptions: Sequence[int]) -> None:
        before = self._propagations
        self._propagations = self._ready().accum_stats()["propagations"]
        self.circuit.effort.spend(CALL + ASSUMPTION * len(assumptions) + self._propagations - before)

    def _search(self, assuming: Sequence[Lit]) -> bool | None:
        numbers = self.clauses.numbers(assuming)
        self._assumed = assuming, numbers
        engine = self._ready()
        found = _solve(engine, numbers, min(_UNTIMED_CONFLICTS, self.budget.conflicts))
        if found is not None or self.budget.conflicts <= _UNTIMED_CONFLICTS:
            return found
        timer = threading.Timer(max(self.budget.seconds_left, 0), engine.interrupt)
        timer.start()
        try:
            return _solve(engine, numbers, self.budget.conflicts - _UNTIMED_CONFLICTS)
        finally:
            timer.cancel()
            timer.join()
            engine.clear_interrupt()


def _propagate(engine: Minisat22, numbers: Sequence[int]) -> tuple[bool, list[int]]:
    try:
        result: tuple[bool, list[int]] = engine.propagate(numbers)
    except pysolvers.error as error:
        # python-sat handles Ctrl-C itself while it propagates, and reports it as an error of its own.
        if "interrupt" in str(error):
            raise KeyboardInterrupt from None
        raise
    return result


def _solve(engine: Minisat22, numbers: Sequence[int], conflicts: int) -> bool | None:
    engine.conf_budget(max(conflicts, 1))  # Zero would mean no limit.
    # Expecting an interrupt also releases the GIL, so that other requests go on meanwhile.
    found: bool | None = engine.solve_limited(numbers, expect_interrupt=True)
    return found
