"""A sheet of orders: a header that names variables, and a row for each order."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from analysis import limits
from analysis.errors import InputError, Problem, Problems, over_limit
from analysis.formats.gathering import summarized
from analysis.formats.sheets.cells import values_fitting
from analysis.formats.sheets.grid import Row, Sheet, Unreadable
from analysis.formats.sheets.headers import ROWS_SEARCHED
from analysis.formats.sheets.interview import Kind
from analysis.formats.sheets.listing import TOTALS, Listing, word_in
from analysis.language.english import listed
from analysis.names import one_line, shown
from analysis.numerals import bare_readings
from analysis.orders import BLANK, Column, cell_code
from analysis.vocabulary import Variable, Vocabulary

_LABELS, _COUNTS = ("id", "order"), ("count", "quantity")
_MOST_COUNT, _LONGEST_TEXT, _NAMED = 1_000_000_000, 200, 12


class OrderRow(NamedTuple):
    """`cells` has one character for each of the file's columns.

    `line` is the line or the row in its sheet.
    """

    sheet: str
    line: int
    label: str
    weight: int
    cells: str


@dataclass
class OrderFile:
    """Of the `ignored` columns, it holds the headings and nothing else."""

    columns: list[Column] = field(default_factory=list)
    rows: list[OrderRow] = field(default_factory=list)
    ignored: list[str] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)

    def distinct(self) -> dict[str, int]:
        """The weight of all the rows with the same cells."""
        weights: dict[str, int] = {}
        for row in self.rows:
            weights[row.cells] = weights.get(row.cells, 0) + row.weight
        return weights


def header_weight(sheet: Sheet, vocabulary: Vocabulary) -> tuple[int, int] | None:
    return max(filter(None, (_weight(row, vocabulary) for row in sheet.rows[:ROWS_SEARCHED])), default=None)


def _weight(row: Row, vocabulary: Vocabulary) -> tuple[int, int] | None:
    """A title may name one variable too, and the header then has more cells."""
    variables = {name for cell in row.filled for name in vocabulary.names.fitting(cell)[:1]}
    words = {word_in(cell) for cell in row.filled}.intersection(_LABELS + _COUNTS)
    return (len(variables) + len(words), len(row.filled) > 1) if variables else None


def orders_in(sheets: Sequence[Sheet], vocabulary: Vocabulary, warnings: list[Problem]) -> OrderFile:
    file, problems, readers = OrderFile(warnings=warnings), Problems(), []
    for sheet in (sheet for sheet in sheets if sheet.rows):
        if sheet.hidden or not (best := header_weight(sheet, vocabulary)):
            fault = "is hidden" if sheet.hidden else "has no column that names a variable"
            file.warnings.append(sheet.problem(f"This sheet {fault}, so it is left out.", sheet.rows[0]))
            continue
        start = next(at for at, row in enumerate(sheet.rows) if _weight(row, vocabulary) == best)
        readers.append(_SheetReader(Listing(sheet, start, Kind.VARIANT_TABLE), vocabulary, file))
    if not readers:
        some = listed([shown(variable.name) for variable, _ in zip(vocabulary, range(3), strict=False)], "or")
        raise InputError(Problem(f"No column is headed by the name of a variable, such as {some}."))
    for reader in readers:
        reader.read(problems)
    problems.raise_any()
    if not file.rows:
        readers[0].sheet.fail("There are no orders under this header.", readers[0].listing.header)
    return file


class _SheetReader:
    def __init__(self, listing: Listing, vocabulary: Vocabulary, file: OrderFile) -> None:
        self.listing, self.sheet, self._file, self._vocabulary = listing, listing.sheet, file, vocabulary
        #: Each variable's column in the sheet.
        self._places: dict[str, int] = {}
        self._label: int | None = None
        self._count: int | None = None
        ignored = [
            cell for at, cell in enumerate(listing.header.cells) if cell and not self._take_heading(cell, at)
        ]
        known = {column.variable for column in file.columns}
        file.columns += [Column(name) for name in self._places if name not in known]
        file.ignored += [one_line(cell)[:_LONGEST_TEXT] for cell in ignored if cell not in file.ignored]
        self._warn_of(ignored)

    def read(self, problems: Problems) -> None:
        rows, weights = self._weighed_rows(problems)
        if len(self._file.rows) + len(rows) > limits.ORDERS:
            raise over_limit(limits.ORDERS, "orders", rows[limits.ORDERS - len(self._file.rows)].line)
        codes = [self._codes(column, rows, problems) for column in self._file.columns]
        for row, weight, cells in zip(rows, weights, map("".join, zip(*codes, strict=True)), strict=True):
            label = (
                ""
                if self._label is None
                else one_line(self._text(row, self._label, problems))[:_LONGEST_TEXT]
            )
            self._file.rows.append(OrderRow(self.sheet.name, row.line, label, weight, cells))

    def _take_heading(self, cell: str, at: int) -> bool:
        header, fitting = self.listing.header, self._vocabulary.names.fitting(cell)
        if len(fitting) > 1:
            self.sheet.fail(
                f"{shown(cell)} could mean {' or '.join(map(shown, fitting[:5]))}. Spell it exactly.",
                header,
                at,
            )
        if fitting:
            if self._places.setdefault(fitting[0], at) != at:
                self.sheet.fail(f"Two columns are headed {shown(fitting[0])}. Keep one.", header, at)
        elif word_in(cell) in _COUNTS:
            if self._count is not None:
                self.sheet.fail("Two columns say how many were ordered. Keep one.", header, at)
            self._count = at
        elif word_in(cell) in _LABELS and self._label is None:
            self._label = at
        return bool(fitting) or at in (self._count, self._label)

    def _warn_of(self, ignored: list[str]) -> None:
        if not ignored:
            return
        names = [shown(cell) for cell in ignored[:_NAMED]] + [f"{len(ignored) - _NAMED:,} more"] * (
            len(ignored) > _NAMED
        )
        sentences = [f"These columns name no variable, and are left out: {listed(names)}."]
        for cell in ignored[:_NAMED]:
            nearest = self._vocabulary.names.nearest(cell, likeness=0.7)
            if nearest and nearest not in self._places:
                sentences.append(f"Should {shown(cell)} be {shown(nearest)}?")
        header = self.listing.header
        self._file.warnings.append(
            self.sheet.problem(" ".join(sentences), header, header.cells.index(ignored[0]))
        )

    def _weighed_rows(self, problems: Problems) -> tuple[list[Row], list[int]]:
        rows, weights, width = [], [], len(self.listing.header.cells)
        notices: dict[str, list[Problem]] = {}

        def notice(message: str, row: Row, column: int = 0) -> None:
            notices.setdefault(message, []).append(self.sheet.problem(message, row, column))

        for row in self.listing.body:
            row.cells.extend([""] * (width - len(row.cells)))
            if self._is_total(row):
                notice("This row is a total, not an order, and is left out.", row)
                continue
            try:
                self.listing.check_width(row)
                weight = 1 if self._count is None else self._weight(row, self._count)
            except InputError as error:
                problems.add(*error.problems)
                continue
            if weight is None:
                notice("This row has no count, so it counts once.", row, self._count or 0)
            elif not weight:
                notice("This row has a count of 0, and is left out.", row, self._count or 0)
                continue
            rows.append(row)
            weights.append(weight or 1)
        self._file.warnings += [problem for alike in notices.values() for problem in summarized(alike)]
        return rows, weights

    def _is_total(self, row: Row) -> bool:
        first = next(filter(None, row.cells))
        if word_in(first) not in TOTALS:
            return False
        cells = {name: row.cells[at] for name, at in self._places.items()}
        return not any(values_fitting(cell, self._vocabulary[name]) for name, cell in cells.items() if cell)

    def _weight(self, row: Row, at: int) -> int | None:
        cell = self.sheet.cell(row, at)
        if not cell:
            return None
        numbers = bare_readings(cell)
        if len(numbers) > 1:
            self.sheet.fail(
                f"{shown(cell)} can be read in two ways. Write the count in digits only.", row, at
            )
        if not numbers or numbers[0] != int(numbers[0]) or not 0 <= numbers[0] <= _MOST_COUNT:
            self.sheet.fail(
                f"A count is a whole number from 0 to {_MOST_COUNT:,}, not {shown(cell)}.", row, at
            )
        return int(numbers[0])

    def _text(self, row: Row, at: int, problems: Problems) -> str:
        if isinstance(cell := row.cells[at], Unreadable):
            problems.add(self.sheet.problem(cell, row, at))
        return cell

    def _codes(self, column: Column, rows: list[Row], problems: Problems) -> str:
        """One character for each row."""
        at, variable = self._places.get(column.variable), self._vocabulary[column.variable]
        if at is None:
            return BLANK * len(rows)
        cells = [row.cells[at] for row in rows]
        # Reversed, so that each text is left with the first row that has it.
        first_rows = dict(zip(reversed(cells), reversed(rows), strict=True))
        values = self._ticks(variable, list(first_rows), at) or {
            cell: self._value(variable, row, at, problems)
            for cell, row in reversed(first_rows.items())
            if cell
        }
        column.values = list(dict.fromkeys([*column.values, *values.values()]))
        positions = {value: position for position, value in enumerate(column.values)}
        codes = {"": BLANK} | {cell: cell_code(positions[value]) for cell, value in values.items()}
        return "".join(map(codes.__getitem__, cells))

    def _ticks(self, variable: Variable, cells: list[str], at: int) -> dict[str, str] | None:
        """The values of a yes/no column that holds only crosses and blanks."""
        if variable.yes is None or {cell.casefold() for cell in cells} - {""} != {"x"}:
            return None
        if "" in cells:
            notice = f"{shown(variable.name)} holds only “x” and blanks, so a blank is read as no."
            self._file.warnings.append(self.sheet.problem(notice, self.listing.header, at))
        [no] = (value for value in variable.values if value != variable.yes)
        return {cell: variable.yes if cell else no for cell in cells}

    def _value(self, variable: Variable, row: Row, at: int, problems: Problems) -> str:
        """A text that is no value stays as it is, and makes its orders unknown."""
        cell = self._text(row, at, problems)
        fitting = values_fitting(cell, variable)
        if len(fitting) > 1:
            meanings = " or ".join(map(shown, fitting[:5]))
            problems.add(
                self.sheet.problem(f"{shown(cell)} could mean {meanings}. Spell it exactly.", row, at)
            )
        return fitting[0] if fitting else one_line(cell)[:_LONGEST_TEXT]
