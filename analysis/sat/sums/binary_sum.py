"""Lays a large sum out in columns of binary digits, as for adding on paper.

Column n has a literal for each addend, which is true if the addend's amount has the digit worth 2^n.
A polynomial watchdog or an adder network then adds the columns up.
"""

from collections.abc import Sequence

from analysis.sat.circuit import FALSE, Circuit, Lit
from analysis.sat.sums.addends import Addend
from analysis.sat.sums.adder_network import AdderNetwork
from analysis.sat.sums.polynomial_watchdog import PolynomialWatchdog


class BinarySum:
    """Adds up either the amounts, or their shortfalls: how far each is below its addend's highest.

    Usually most amounts are small and a few are large, or the reverse. The amounts 0, 98, 99 and 100 have
    the shortfalls 100, 2, 1 and 0. It adds whichever are mostly small, which keeps the high columns nearly
    empty.
    """

    def __init__(
        self, circuit: Circuit, addends: Sequence[Addend], technique: type[PolynomialWatchdog | AdderNetwork]
    ) -> None:
        self._most = sum(max(addend) for addend in addends)
        self._adds_shortfalls = sum(_top_heaviness(addend) for addend in addends) > 0
        if self._adds_shortfalls:
            addends = [_shortfalls(addend) for addend in addends]
        highest = max(max(addend) for addend in addends)
        columns = [_column(circuit, addends, place) for place in range(highest.bit_length())]
        self._total = technique(circuit, columns)

    def at_least(self, bound: int) -> Lit:
        if self._adds_shortfalls:
            allowed_shortfall = self._most - bound
            return -self._total.at_least(allowed_shortfall + 1)
        return self._total.at_least(bound)


def _top_heaviness(addend: Addend) -> int:
    """Positive if the addend is usually nearer to its highest amount than to 0, and negative if not."""
    highest = max(addend)
    heaviness = sum(amount - (highest - amount) for amount in addend)
    if len(addend) == 2:
        # Two amounts always balance. But most features are not chosen, so the amount with the negative
        # literal is taken for the usual one.
        if addend[highest] < 0:
            heaviness += highest
        if addend[0] < 0:
            heaviness -= highest
    return heaviness


def _shortfalls(addend: Addend) -> Addend:
    highest = max(addend)
    return {highest - amount: lit for amount, lit in addend.items()}


def _column(circuit: Circuit, addends: Sequence[Addend], place: int) -> list[Lit]:
    column = []
    for addend in addends:
        has_digit = circuit.any([lit for amount, lit in addend.items() if (amount >> place) & 1])
        if has_digit != FALSE:
            column.append(has_digit)
    return column
