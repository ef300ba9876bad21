"""Works amounts such as `45 each` into a variable of numbers.

If all its numbers cost the same for each unit, that becomes the variable's `each`. Otherwise, as where the
price falls with the number, each value gets its own amount, multiplied out.
"""

import re
from collections.abc import Sequence
from decimal import Decimal

from analysis.formats.sheets.amounts.column_reader import AmountColumn
from analysis.formats.sheets.cells.per_unit import says_each
from analysis.formats.sheets.grid import Row
from analysis.formats.sheets.interview import Question
from analysis.names import as_measure, shown
from analysis.vocabulary import EXACT, Attribute, Variable

_FOR_EACH = "for each"
_ONCE = "once"
_CHOICES = [(_FOR_EACH, "For each unit: 3 cost three times as much"), (_ONCE, "Once, whatever the number")]
#: A larger number is more likely a size than a count.
_LARGEST_COUNT = 10


class UnitAmounts:
    """The amounts for each unit that some `rows` give to a variable. Each row has one or several values."""

    def __init__(
        self,
        columns: Sequence[AmountColumn],
        variable: Variable,
        rows: Sequence[Row],
        values_by_row: list[list[str]],
    ) -> None:
        self._variable = variable
        #: The amounts that hold for all the variable's numbers, by attribute.
        self.each: dict[str, Decimal] = {}
        #: By value and attribute, the amount for each unit.
        self._by_value: dict[str, dict[str, Decimal]] = {}
        for column in columns:
            amounts: dict[str, Decimal] = {}
            for row, values in zip(rows, values_by_row, strict=True):
                if row.line in column.amounts_by_line and self._is_for_each(column, row, values):
                    amounts |= dict.fromkeys(values, column.amounts_by_line[row.line])
            if amounts:
                self._add(column.name, amounts)

    def _add(self, attribute: str, amounts: dict[str, Decimal]) -> None:
        for value, amount in amounts.items():
            self._by_value.setdefault(value, {})[attribute] = amount
        measures = {value: measure for value in self._variable.values if (measure := as_measure(value))}
        rates = {amounts.get(value) for value, measure in measures.items() if measure.number}
        has_one_unit = len({measure.unit for measure in measures.values()}) == 1
        if len(rates) == 1 and has_one_unit and (rate := rates.pop()) is not None:
            self.each[attribute] = rate

    def _is_for_each(self, column: AmountColumn, row: Row, values: list[str]) -> bool:
        """Whether a row's amount is to be multiplied. It plainly is if its cell says so beside a range."""
        listing = column.listing
        cell = row.text(column.position)
        is_range = len(values) > 1
        is_said_in_cell = row.line in column.lines_for_each
        if not is_said_in_cell and not (is_range and _is_said_beside(column, row)):
            return False
        first = as_measure(values[0])
        name = shown(self._variable.name)
        if first is None:
            advice = "For several, write a range such as 0..4 as the value of a variable of its own."
            listing.warn("each", f"{shown(cell)} counts once for {name}. {advice}", row, column.position)
            return False
        if is_said_in_cell and (is_range or not says_each(cell)):
            return True
        is_likely = not first.unit and first.number <= _LARGEST_COUNT
        if is_likely:
            message = f"{shown(cell)} is read as the amount for each unit of {name}."
        else:
            message = f"{shown(cell)} counts once, whatever the number of {name}."
        text = f"How does {shown(cell)} count for {name}?"
        key = f"each {self._variable.name}"
        question = Question(key, text, _CHOICES, _FOR_EACH if is_likely else _ONCE)
        return listing.ask(question, message, row, column.position) == _FOR_EACH

    def applied_to(self, value: str, attributes: dict[str, Attribute]) -> dict[str, Attribute]:
        """A value's own attributes, given those in its row."""
        own = dict(attributes)
        measure = as_measure(value) if value in self._by_value else None
        if measure is None:
            return own
        for attribute, amount in self._by_value[value].items():
            if attribute in self.each:
                del own[attribute]
            else:
                own[attribute] = EXACT.multiply(amount, measure.number)
        return own


def _is_said_beside(column: AmountColumn, row: Row) -> bool:
    """Whether the column's heading, or another cell of the row, says "each" or "per unit"."""
    other_cells = [cell for cell in row.filled if not re.search(r"\d", cell)]
    return any(says_each(text) for text in (column.listing.header.text(column.position), *other_cells))
