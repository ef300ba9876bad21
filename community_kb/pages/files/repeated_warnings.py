"""Keeps an import's preview from saying a thing twice: as a question or a sheet's line, and as a warning."""

from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

from analysis.formats.sheets.grid import column_letters
from analysis.formats.sheets.interview import Kind
from community_kb.pages.files.sheet_questions import SharedDoubt
from community_kb.pages.files.shown_sheets import Sheet


class _Cell(NamedTuple):
    sheet: str
    line: int
    letters: str


def warnings_not_shown(
    warnings: list[dict[str, Any]], sheets: list[Sheet], doubts: list[SharedDoubt]
) -> list[dict[str, Any]]:
    """A question with a likely answer leaves a warning at its cell. If the cell has several, all stay."""
    cells = [_cell_of(warning) for warning in warnings]
    counts = Counter(cells)
    asked: set[_Cell] = set()
    for doubt in doubts:
        if not doubt.is_answered:
            asked.update(_cells_in_doubt(doubt))
    explained = {sheet["name"] for sheet in sheets if sheet["name"] and _line_says_why_left_out(sheet)}
    kept = []
    for warning, cell in zip(warnings, cells, strict=True):
        is_asked = cell in asked and counts[cell] == 1
        if not is_asked and cell.sheet not in explained:
            kept.append(warning)
    return kept


def _cell_of(warning: dict[str, Any]) -> _Cell:
    return _Cell(warning.get("sheet", ""), warning["line"], column_letters(max(warning["column"] - 1, 0)))


def _cells_in_doubt(doubt: SharedDoubt) -> Iterator[_Cell]:
    for line, cells in doubt.shown["rows"]:
        for letters, cell in zip(doubt.shown["letters"], cells, strict=True):
            if cell["is_in_doubt"]:
                yield _Cell(doubt.sheets[0]["name"], line, letters)


def _line_says_why_left_out(sheet: Sheet) -> bool:
    return sheet["kind"] == Kind.LEFT_OUT and bool(sheet["answers"].kind or not sheet["is_known"])
