"""Reads an option list's column `Standard?` or `Default`."""

from collections.abc import Sequence

from analysis.formats.sheets.cells.known_values import values_fitting
from analysis.formats.sheets.cells.marks import CROSSES, TICKS, Mark, is_usual_mark, read_mark, sign_of
from analysis.formats.sheets.grid import Row
from analysis.formats.sheets.layout.listing import Listing
from analysis.formats.sheets.layout.price_columns import DEFAULT_SIGNS
from analysis.names import shown
from analysis.vocabulary import Default, Variable


class DefaultColumn:
    """The marks that say which options are standard. A cell may also name the value, as beside a range."""

    def __init__(self, listing: Listing, rows: Sequence[Row]) -> None:
        self._listing = listing
        self._column = listing.column("default")
        signs = {row.line: sign_of(listing.sheet.cell(row, self._column)) for row in rows}
        legend = dict.fromkeys(DEFAULT_SIGNS, Mark.STANDARD)
        if TICKS.intersection(signs.values()):
            legend |= dict.fromkeys(CROSSES, Mark.NO)
        self._marked_lines = {
            line for line, sign in signs.items() if read_mark(sign, legend) in (Mark.YES, Mark.STANDARD)
        }

    @property
    def has_marks(self) -> bool:
        return bool(self._marked_lines)

    def count_in(self, rows: Sequence[Row]) -> int:
        return sum(row.line in self._marked_lines for row in rows)

    def defaults_of(
        self, variable: Variable, rows: Sequence[Row], values_by_row: list[list[str]]
    ) -> tuple[Default, ...]:
        """The variable's defaults, with the one that these rows give in the place of its plain one."""
        if self._column is None:
            return variable.defaults
        rows_by_value: dict[str, Row] = {}
        for row, values in zip(rows, values_by_row, strict=True):
            if value := self._default_in(row, values, variable):
                rows_by_value.setdefault(value, row)
        standards = list(rows_by_value)
        if len(standards) > 1:
            fault = f"Several values of {shown(variable.name)} are standard."
            self._warn(
                f"{fault} The first, {shown(standards[0])}, is its default.", rows_by_value[standards[1]]
            )
        if not standards:
            return variable.defaults
        conditional = [default for default in variable.defaults if default.when]
        return (*conditional, Default(standards[0]))

    def _default_in(self, row: Row, values: list[str], variable: Variable) -> str | None:
        cell = self._listing.sheet.cell(row, self._column)
        is_marked = row.line in self._marked_lines
        if len(values) == 1 and (is_marked or is_usual_mark(cell)):
            return values[0] if is_marked else None
        fitting = values_fitting(cell, variable) if cell else []
        if len(fitting) == 1:
            return fitting[0]
        if is_marked:
            self._warn("A range cannot be the default. Write one of its numbers here.", row)
        elif not is_usual_mark(cell):
            self._warn(f"{shown(cell)} is no mark, so it makes no default. Write yes or no.", row)
        return None

    def _warn(self, message: str, row: Row) -> None:
        self._listing.warn("default", message, row, self._column)
