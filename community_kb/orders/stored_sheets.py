"""Sheets as JSON, for a file of orders that is read again once a person has answered a question about it."""

from typing import Any

from analysis.formats.sheets.grid import Merged, Row, Sheet, Unreadable
from analysis.numerals import Numeric


def sheet_as_json(sheet: Sheet) -> dict[str, Any]:
    """Gives each field of the sheet under its name. Those that JSON cannot hold are turned into lists."""
    converted = {
        "rows": [_row_as_json(row) for row in sheet.rows],
        "merged": [_area_as_json(area) for area in sheet.merged],
        "hidden_lines": sorted(sheet.hidden_lines),
        "hidden_columns": sorted(sheet.hidden_columns),
        "struck": [[line, column, left] for (line, column), left in sheet.struck.items()],
    }
    return vars(sheet) | converted


def sheet_from_json(stored: dict[str, Any]) -> Sheet:
    restored: dict[str, Any] = {
        "rows": [_row_from_json(row) for row in stored["rows"]],
        "merged": [_area_from_json(area) for area in stored["merged"]],
        "hidden_lines": set(stored["hidden_lines"]),
        "hidden_columns": set(stored["hidden_columns"]),
        "struck": {(line, column): left for line, column, left in stored["struck"]},
    }
    fields = stored | restored
    return Sheet(**fields)


def _area_as_json(area: Merged) -> list[int]:
    return [area.lines.start, area.lines.stop, area.columns.start, area.columns.stop]


def _area_from_json(stored: list[int]) -> Merged:
    line_start, line_stop, column_start, column_stop = stored
    return Merged(range(line_start, line_stop), range(column_start, column_stop))


def _row_as_json(row: Row) -> list[object]:
    return [row.line, [_cell_as_json(cell) for cell in row.cells]]


def _row_from_json(stored: list[Any]) -> Row:
    line, cells = stored
    return Row(line, [_cell_from_json(cell) for cell in cells])


def _cell_as_json(cell: str) -> str | dict[str, str]:
    """Gives a dictionary for a number or an unreadable cell, as JSON would turn those into plain text."""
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
