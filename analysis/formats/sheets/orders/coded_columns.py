"""Reads the columns that are headed by the codes of one variable's values, and say yes or no of each.

T-OAK  T-GLA  T-LAM
x                      Top = oak
no     no              Top = laminate, which is all that is left
x      x               the order contradicts itself, and is unknown
"""

from collections.abc import Mapping

from analysis.formats.sheets.cells.ticks import TickColumns
from analysis.formats.sheets.grid import Row
from analysis.formats.sheets.layout.listing import Listing
from analysis.names import one_line, shown
from analysis.option_lists import contradiction
from analysis.vocabulary import Variable

_NO_VALUE = "none of its values"
_LONGEST_TEXT = 200


class CodedColumns:
    """The columns of one variable in one sheet. `positions` has the column of each value that has one."""

    def __init__(
        self, listing: Listing, variable: Variable, positions: Mapping[str, int], ticks: TickColumns
    ) -> None:
        self._listing = listing
        self._variable = variable
        self._positions = positions
        self._truths = {value: ticks.truths(position) for value, position in positions.items()}

    def value_in(self, row: Row, stated: str) -> str:
        """The variable's value in an order. `stated` is the one in the variable's own column, if any.

        It is empty if the order leaves it open. A text that is no value makes the order unknown.
        """
        chosen = {stated} - {""}
        denied = set()
        for value, position in self._positions.items():
            cell = self._listing.sheet.cell(row, position)
            truth = self._truths[value].get(cell)
            if truth:
                chosen.add(value)
            elif truth is False:
                denied.add(value)
            elif cell:
                return one_line(f"{self._listing.header.cells[position]}: {cell}")[:_LONGEST_TEXT]
        if stated in denied:
            chosen.add(f"not {stated}")
        if len(chosen) > 1:
            value = contradiction(self._variable.name, chosen).value
            self._warn("contradiction", f"This order is unknown, as it has {shown(value)}", row)
            return value
        return chosen.pop() if chosen else self._value_left(denied, row)

    def _value_left(self, denied: set[str], row: Row) -> str:
        if not denied:
            return ""
        left = [value for value in self._variable.values if value not in denied]
        if len(left) > 1:
            self._warn("only denied", "This order only rules out some values, so it is judged with any", row)
            return ""
        return left[0] if left else _NO_VALUE

    def _warn(self, topic: str, words: str, row: Row) -> None:
        first_position = min(self._positions.values())
        self._listing.warn(topic, f"{words} for {shown(self._variable.name)}.", row, first_position)
