"""What is kept of a sheet so as to know it again: its name, its header and a sample of its rows."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import PurePath

from analysis.formats.sheets.grid import ROWS_SEARCHED, Row, Sheet
from analysis.formats.sheets.interview import Finding, Kind
from analysis.formats.sheets.layout.legends import legend_in

#: Such as 2026, 2026/27, MY26 and '26.
_YEAR = re.compile(r"(?:\bmy ?)?(?<!\d)(?:19|20)\d\d(?:[/-](?:20)?\d\d)?(?!\d)|(?:\bmy ?|['’])\d\d\b")
#: A spreadsheet program gives such a name to any sheet, so it says nothing about this one.
_DEFAULT_NAME = re.compile(r"(?:sheet|table|tabelle|feuil|hoja|foglio|blad)? ?\d*", re.IGNORECASE)
#: A shorter run of letters is likely a mark or a unit.
_WORD = re.compile(r"[^\W\d_]{4}")
_LONGEST_TEXT = 80
_LONGEST_CLUE = 200
_ROWS_COMPARED = 1000
_MOST_CLUES = 20_000
_CLUES_KEPT = 100


@dataclass
class Outline:
    """It is stored as JSON, so its fields cannot simply be renamed."""

    #: The sheet's name, or the file's if the sheet has none of its own.
    name: str
    kind: str
    header: list[str]
    #: A sample of what `clues_in` gives.
    clues: list[str]
    #: The legend's words for each sign.
    legend: dict[str, str]

    @classmethod
    def of(cls, sheet: Sheet, finding: Finding, filename: str) -> "Outline":
        header_index = sheet.index_of(finding.header_line)
        clues = clues_in(sheet, header_index, finding.kind)
        step = len(clues) // _CLUES_KEPT + 1
        return cls(
            name=name_of(sheet, filename),
            kind=finding.kind.value,
            header=headings_in(sheet.rows[header_index]),
            clues=clues[::step],
            legend=legend_of(sheet),
        )


def name_of(sheet: Sheet, filename: str) -> str:
    if _DEFAULT_NAME.fullmatch(sheet.name):
        return f"{PurePath(filename).stem} {sheet.name}".strip()
    return sheet.name


def headings_in(row: Row) -> list[str]:
    return [str(cell[:_LONGEST_TEXT]) for cell in row.cells]


def timeless(text: str) -> str:
    """A text as it is compared with last year's: `List price 2026` and `LIST PRICE 2027` are the same."""
    lower = text[:_LONGEST_TEXT].casefold()
    without_year = _YEAR.sub(" ", lower)
    return " ".join(without_year.split()).strip("-_:. ") or lower


def legend_of(sheet: Sheet) -> dict[str, str]:
    rows = [*sheet.legend_rows, *sheet.rows[:ROWS_SEARCHED], *sheet.rows[-ROWS_SEARCHED:]]
    return {sign: entry.words.casefold() for sign, entry in legend_in(rows).items()}


def cells_in(sheet: Sheet) -> set[str]:
    cells = {cell for row in sheet.rows[:_ROWS_COMPARED] for cell in row.filled}
    return {timeless(cell) for cell in cells}


def clues_in(sheet: Sheet, header_index: int, kind: str) -> list[str]:
    """What the rows say, in a form that does not depend on the order of rows or columns, or on prices."""
    header = sheet.rows[header_index]
    body = sheet.rows[header_index + 1 : header_index + 1 + _ROWS_COMPARED]
    clues = (clue[:_LONGEST_CLUE] for row in body for clue in _clues_of(row, header, kind) if clue)
    return list(islice(clues, _MOST_CLUES))


def _clues_of(row: Row, header: Row, kind: str) -> Iterator[str]:
    if kind == Kind.MATRIX:
        # The marks count, as two matrices with the same labels may say opposite things.
        label = row.text(row.first_column)
        for column in range(row.first_column + 1, len(row.cells)):
            if row.cells[column]:
                yield f"{timeless(label)}|{timeless(header.text(column))}|{timeless(row.cells[column])}"
        return
    cells = row.filled
    if kind != Kind.VARIANT_TABLE:
        cells = [cell for cell in cells if _WORD.search(cell)]
    yield "|".join(sorted(timeless(cell) for cell in cells))
