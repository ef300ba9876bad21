"""A fixed number of configurations side by side, so that one pass over a rule's gates tries it on them all.

This is bit-parallel simulation. A set of configurations is an integer with one bit for each.
"""

from collections.abc import Collection, Mapping
from itertools import compress

from analysis.sat.circuit import TRUE, Circuit, Lit
from analysis.sat.solver import Model


class Configurations:
    def __init__(self, circuit: Circuit, size: int) -> None:
        self._circuit = circuit
        self.everything = (1 << size) - 1
        #: For each input of the circuit, the set of configurations in which it is true.
        self.columns = [0] * (circuit.inputs + 1)
        self.columns[TRUE] = self.everything

    def having(self, value: Lit) -> int:
        """The set of configurations in which an input, or a negated input, is true."""
        return self.columns[value] if value > 0 else self.everything ^ self.columns[-value]

    def satisfying(self, rules: Collection[Lit]) -> int:
        """The set of configurations that obey all the rules."""
        return self._circuit.evaluate_all(rules, self.columns.__getitem__, self.everything)

    def put(self, models: Mapping[int, Model]) -> None:
        """Overwrites configurations. Each key is a set of them, which all become copies of the key's model.

        The sets must not overlap.
        """
        if not models:
            return
        kept = self.everything ^ sum(models)
        columns = [column & kept for column in self.columns]
        for overwritten, model in models.items():
            true_inputs = compress(range(len(model)), model)
            for node in true_inputs:
                columns[node] |= overwritten
        self.columns = columns
