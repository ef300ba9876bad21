"""Configurations that are kept as proof about a rule, for as long as no other rule breaks them."""

from collections.abc import Iterable
from itertools import compress

from analysis.sat.circuit import Circuit, Lit
from analysis.sat.solver import Model

_DIGITS = b"01".ljust(256)


class Witnesses:
    """Each takes one bit for each input."""

    def __init__(self, circuit: Circuit) -> None:
        self._circuit = circuit
        self._of: dict[int, list[bytes]] = {}

    @property
    def size(self) -> int:
        """An estimate of the bytes that it holds."""
        return sum(map(len, self._of.values())) * (self._circuit.inputs // 8 + 150)

    def put(self, rule: int, models: Iterable[Model] | None) -> None:
        if models is None:
            self._of.pop(rule, None)
            return
        numbers = (int(model.translate(_DIGITS)[::-1], 2) for model in models)
        self._of[rule] = [number.to_bytes(self._circuit.inputs // 8 + 1, "little") for number in numbers]

    def broken_by(self, lit: Lit, rules: Iterable[int]) -> set[int]:
        """Those of the rules that have a witness which breaks `lit`, or of which nothing is kept."""
        broken, owners, models = set(), list[int](), list[bytes]()
        for rule in rules:
            if (own := self._of.get(rule)) is None:
                broken.add(rule)
            else:
                owners += [rule] * len(own)
                models += own

        self._circuit.effort.spend(len(models))

        def column(node: int) -> int:
            self._circuit.effort.spend(len(models))
            at, bit = divmod(node, 8)
            return int.from_bytes(bytes([model[at] >> bit & 1 for model in models]), "little")

        everything = int.from_bytes(b"\1" * len(models), "little")
        breaking = everything and everything ^ self._circuit.evaluate(lit, column, everything)
        return broken.union(compress(owners, breaking.to_bytes(len(models), "little")))
