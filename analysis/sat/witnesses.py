"""Configurations that are kept as proof of something about a rule, for as long as no new rule breaks them.

For example, a configuration that breaks one core rule and obeys all the others proves that this rule is
needed. A rule's *proof* is the list of its witnesses. Here a rule is known by its id, not by its literal.

Thousands of rules can each have some, so a witness is stored with a bit for each input rather than a byte.
"""

from collections.abc import Iterable, Sequence
from itertools import compress

from analysis.sat.circuit import Circuit, Lit
from analysis.sat.solver import Model

#: A table for `bytes.translate`, from a model's 0 and 1 to the digits of a binary number.
_DIGITS = bytes.maketrans(b"\0\1", b"01")
_OVERHEAD_BYTES = 150


class Witnesses:
    def __init__(self, circuit: Circuit) -> None:
        self._circuit = circuit
        self._by_rule: dict[int, list[bytes]] = {}

    @property
    def size(self) -> int:
        """An estimate of the bytes that it holds."""
        count = sum(len(witnesses) for witnesses in self._by_rule.values())
        return count * (self._circuit.inputs // 8 + _OVERHEAD_BYTES)

    def put(self, rule: int, models: Iterable[Model]) -> None:
        """Replaces the rule's proof. An empty list counts as a proof too, and no new rule can break it."""
        self._by_rule[rule] = [self._packed(model) for model in models]

    def forget(self, rule: int) -> None:
        self._by_rule.pop(rule, None)

    def broken_by(self, lit: Lit, rules: Iterable[int]) -> set[int]:
        """Those of the rules that lack a proof once `lit` is required. Nothing is forgotten here.

        Such a rule has a witness in which `lit` is false, or had no proof to begin with.
        """
        broken = set()
        witnesses: list[bytes] = []
        owners: list[int] = []
        for rule in rules:
            proof = self._by_rule.get(rule)
            if proof is None:
                broken.add(rule)
            else:
                witnesses += proof
                owners += [rule] * len(proof)
        if not witnesses:
            return broken
        return broken.union(compress(owners, self._false_in(lit, witnesses)))

    def _false_in(self, lit: Lit, witnesses: Sequence[bytes]) -> bytes:
        """One byte for each witness, which is 1 if `lit` is false in it."""
        effort = self._circuit.effort
        effort.spend(len(witnesses))

        def column(node: int) -> int:
            effort.spend(len(witnesses))
            byte, bit = divmod(node, 8)
            flags = bytes([(witness[byte] >> bit) & 1 for witness in witnesses])
            return int.from_bytes(flags, "little")

        everything = int.from_bytes(b"\1" * len(witnesses), "little")
        true_in = self._circuit.evaluate(lit, column, everything)
        return (everything ^ true_in).to_bytes(len(witnesses), "little")

    def _packed(self, model: Model) -> bytes:
        """The model with a bit for each input. Reading it as a binary number spares a loop in Python."""
        digits = model.translate(_DIGITS)[::-1]
        return int(digits, 2).to_bytes(self._circuit.inputs // 8 + 1, "little")
