"""Sheets as JSON, for a file of orders that is read again once a person has answered a question about it."""

from typing import Any

from analysis.formats.sheets.grid import Merged, Row, Sheet, Unreadable
from analysis.numerals import Numeric


def sheet_as_json(sheet: Sheet) -> dict[str, Any]:
    return vars(sheet) | {
        "rows": [[row.line, list(map(_cell_as_json, row.cells))] for row in sheet.rows],
        "merged": [[it.lines.start, it.lines.stop, it.columns.start, it.columns.stop] for it in sheet.merged],
        "hidden_lines": sorted(sheet.hidden_lines),
        "hidden_columns": sorted(sheet.hidden_columns),
        "struck": [[line, column, left] for (line, column), left in sheet.struck.items()],
    }


def sheet_from_json(stored: dict[str, Any]) -> Sheet:
    restored: dict[str, Any] = {
        "rows": [Row(line, list(map(_cell_from_json, cells))) for line, cells in stored["rows"]],
        "merged": [Merged(range(*bounds[:2]), range(*bounds[2:])) for bounds in stored["merged"]],
        "hidden_lines": set(stored["hidden_lines"]),
        "hidden_columns": set(stored["hidden_columns"]),
        "struck": {(line, column): left for line, column, left in stored["struck"]},
    }
    return Sheet(**stored | restored)


def _cell_as_json(cell: str) -> str | dict[str, str]:
    if isinstance(cell, Numeric):
        return {"number": cell, "unit": cell.unit}
    if isinstance(cell, Unreadable):
        return {"fault": cell}
    return cell


def _cell_from_json(stored: str | dict[str, str]) -> str:
    if isinstance(stored, str):
        return stored
    if "fault" in stored:
        return Unreadable(stored["fault"])
    return Numeric.of(stored["number"], stored["unit"])
