"""Many configurations side by side, so that one pass over a rule's gates tries it on them all."""

from collections.abc import Collection, Mapping
from itertools import compress

from analysis.sat.circuit import TRUE, Circuit, Lit
from analysis.sat.solver import Model


class Configurations:
    """A set of them is an integer with one bit for each.

    `columns` has the set in which each input is true.
    """

    def __init__(self, circuit: Circuit, size: int) -> None:
        self._circuit = circuit
        self.everything = (1 << size) - 1
        self.columns = [0] * (circuit.inputs + 1)
        self.columns[TRUE] = self.everything

    def having(self, value: Lit) -> int:
        return self.columns[value] if value > 0 else self.everything ^ self.columns[-value]

    def satisfying(self, rules: Collection[Lit]) -> int:
        return self._circuit.evaluate_all(rules, self.columns.__getitem__, self.everything)

    def put(self, models: Mapping[int, Model]) -> None:
        """Each model takes the place of the configurations in its set."""
        if models:
            kept = self.everything ^ sum(models)
            columns = self.columns = [column & kept for column in self.columns]
            for places, model in models.items():
                for node in compress(range(len(model)), model):
                    columns[node] |= places
