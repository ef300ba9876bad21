"""Valid configurations that were found earlier. Each one that still holds saves a call to the solver."""

from collections.abc import Iterable, Iterator
from functools import reduce
from itertools import compress
from operator import or_

from analysis.sat.circuit import Circuit, Lit
from analysis.sat.solver import Model


class Samples:
    """A set of samples is an integer with one byte for each, 1 if it belongs, so that slicing does the work.

    A set of values is an integer too: one byte for each input, with 1 for true and 2 for false.
    """

    _SHOWN = bytes([2, 1]).ljust(256, b"\0")

    def __init__(self, circuit: Circuit) -> None:
        self._circuit = circuit
        self._width = circuit.inputs + 1
        self._rows = bytearray()
        self._shown: list[int] = []
        self._shown_by_all = 0

    def __len__(self) -> int:
        return len(self._shown)

    def add(self, model: Model) -> int:
        """Gives the values that the model shows."""
        self._rows += model
        self._shown.append(int.from_bytes(model.translate(self._SHOWN), "little"))
        self._shown_by_all |= self._shown[-1]
        return self._shown[-1]

    def copy(self) -> "Samples":
        twin = Samples(self._circuit)
        twin._rows, twin._shown, twin._shown_by_all = (
            self._rows.copy(),
            self._shown.copy(),
            self._shown_by_all,
        )
        return twin

    def models(self, samples: int) -> list[Model]:
        starts = compress(range(0, len(self._rows), self._width), samples.to_bytes(len(self), "little"))
        return [bytes(self._rows[start : start + self._width]) for start in starts]

    def satisfying(self, lits: Iterable[Lit]) -> int:
        found = everything = int.from_bytes(b"\1" * len(self), "little")
        for lit in lits:
            found &= self._circuit.evaluate(lit, self._column, everything)
        return found

    def shown_by(self, samples: int) -> int:
        if samples.bit_count() == len(self):
            return self._shown_by_all
        return reduce(or_, compress(self._shown, samples.to_bytes(len(self), "little")), 0)

    def keep(self, samples: int) -> None:
        self._shown_by_all = self.shown_by(samples)
        kept = samples.to_bytes(len(self), "little")
        for index in reversed(range(len(self))) if 0 in kept else ():
            if not kept[index]:
                del self._rows[index * self._width : (index + 1) * self._width]
                del self._shown[index]

    def thin_out(self) -> None:
        self.keep(self.telling(self.satisfying([])))

    def telling(self, samples: int) -> int:
        """Those among them that show a value which no earlier one shows."""
        seen, kept = 0, bytearray(samples.to_bytes(len(self), "little"))
        for index in list(compress(range(len(self)), kept)):
            kept[index] = bool(self._shown[index] & ~seen)
            seen |= self._shown[index]
        return int.from_bytes(kept, "little")

    def _column(self, node: int) -> int:
        return int.from_bytes(self._rows[node :: self._width], "little")


def value_set(lits: Iterable[Lit]) -> int:
    marks = bytearray()
    for lit in lits:
        marks += bytes(max(abs(lit) + 1 - len(marks), 0))
        marks[abs(lit)] |= 1 if lit > 0 else 2
    return int.from_bytes(marks, "little")


def holds_value(values: int, lit: Lit) -> bool:
    return bool(values >> 8 * abs(lit) & (1 if lit > 0 else 2))


def values_in(values: int) -> Iterator[Lit]:
    marks = values.to_bytes((values.bit_length() + 7) // 8, "little")
    for node in compress(range(len(marks)), marks):
        if marks[node] & 1:
            yield node
        if marks[node] & 2:
            yield -node
