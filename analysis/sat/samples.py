"""Valid configurations that were found earlier. Each one that obeys a new rule saves a call to the solver.

A *selection* is a set of samples, written as an integer with one byte for each sample: 1 if it is selected,
and 0 if not. Of three samples, the bytes 1, 0, 1 select the first and the last. Two selections combine with
`&` and `|`, so the circuit can be evaluated on all the samples at once.

It is a byte rather than a bit because the models lie end to end in one array, with a byte for each input. A
slice with a step picks one input out of every model, and that slice is a selection as it stands.
"""

from collections.abc import Iterable
from functools import reduce
from itertools import compress
from operator import or_

from analysis.sat.circuit import Circuit, Lit
from analysis.sat.solver import Model
from analysis.sat.value_sets import value_set_of_model

_USUAL_LIMIT = 1000


class Samples:
    """Adding a sample never drops another, since a question may rely on all those that it has found.

    So the caller keeps to the `limit`, in one of two ways: by calling `thin_out` between questions, or by not
    adding once `is_full`. A merge does neither, as its samples last only as long as it is remembered.
    """

    def __init__(self, circuit: Circuit, limit: int = _USUAL_LIMIT) -> None:
        self._circuit = circuit
        self._limit = limit
        self._width = circuit.inputs + 1
        self._models = bytearray()
        #: The values of each sample as an integer (see `value_sets`), and the union of them all.
        self._values: list[int] = []
        self._all_values = 0

    def __len__(self) -> int:
        return len(self._values)

    @property
    def is_full(self) -> bool:
        return len(self) >= self._limit

    @property
    def size(self) -> int:
        """An estimate of the bytes that it holds: each sample is kept as a model and as a value set."""
        return 2 * len(self) * self._circuit.inputs

    def add(self, model: Model) -> int:
        """Adds a sample, and gives the set of its values."""
        values = value_set_of_model(model)
        self._models += model
        self._values.append(values)
        self._all_values |= values
        return values

    def copy(self) -> "Samples":
        copy = Samples(self._circuit, self._limit)
        copy._models = self._models.copy()
        copy._values = self._values.copy()
        copy._all_values = self._all_values
        return copy

    def satisfying(self, lits: Iterable[Lit]) -> int:
        """Selects the samples in which all the literals are true."""
        everything = self._everything()
        selection = everything
        for lit in lits:
            selection &= self._circuit.evaluate(lit, self._column, everything)
        return selection

    def first(self, selection: int) -> int:
        """Narrows a selection to its oldest sample."""
        return selection & -selection

    def from_position(self, selection: int, position: int) -> int:
        """Narrows a selection to the samples that were added after the first `position` ones."""
        earlier_bits = 8 * position
        return (selection >> earlier_bits) << earlier_bits

    def covering(self, selection: int) -> int:
        """Narrows a selection to fewer samples that still have all its values between them.

        It goes from the oldest sample to the newest, and keeps each one that brings a value not seen so far.
        """
        flags = bytearray(len(self))
        seen = 0
        for position in self.positions(selection):
            if self._values[position] & ~seen:
                flags[position] = 1
                seen |= self._values[position]
        return int.from_bytes(flags, "little")

    def positions(self, selection: int) -> list[int]:
        return list(compress(range(len(self)), self._flags(selection)))

    def models(self, selection: int) -> list[Model]:
        return [bytes(self._models[self._span(position)]) for position in self.positions(selection)]

    def values_in(self, selection: int) -> int:
        """The set of the values that any of the selected samples has."""
        if selection.bit_count() == len(self):
            return self._all_values
        selected_values = compress(self._values, self._flags(selection))
        return reduce(or_, selected_values, 0)

    def keep(self, selection: int) -> None:
        """Drops all the samples that are not selected."""
        if selection.bit_count() == len(self):
            return
        self._all_values = self.values_in(selection)
        dropped = self.positions(self._everything() ^ selection)
        for position in reversed(dropped):
            del self._models[self._span(position)]
            del self._values[position]

    def thin_out(self) -> None:
        """If there are more samples than the limit, keeps only enough of them to have the same values."""
        if len(self) > self._limit:
            self.keep(self.covering(self._everything()))

    def _everything(self) -> int:
        return int.from_bytes(b"\1" * len(self), "little")

    def _flags(self, selection: int) -> bytes:
        return selection.to_bytes(len(self), "little")

    def _span(self, position: int) -> slice:
        return slice(position * self._width, (position + 1) * self._width)

    def _column(self, node: int) -> int:
        """Selects the samples in which an input is true."""
        return int.from_bytes(self._models[node :: self._width], "little")
