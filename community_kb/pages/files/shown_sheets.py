"""The sheets of an import's report, as the preview's templates and form handlers take them."""

from typing import Any

from analysis.formats.sheets.interview import Answers, Kind
from analysis.names import one_line
from community_kb.pages.files.sentence_rows import sheet_key

#: A `Finding` of `analysis.formats.sheets.interview` as JSON, with its `key` and its `answers`.
Sheet = dict[str, Any]
#: The fields of each sheet's `Answers` as JSON, by the sheet's name.
StoredAnswers = dict[str, dict[str, Any]]

LONGEST_NAME = 200
#: A report that an earlier version stored lacks these.
_LATER_FIELDS: Sheet = {
    "doubts": [],
    "marks": [],
    "groups": [],
    "model_variable": "",
    "models": [],
    "column_meanings": {},
    "faults": [],
    "needs": "",
}


def sheets_of(report: dict[str, Any], stored: StoredAnswers) -> list[Sheet]:
    """The names of a sheet's form fields begin with its key, as in `s0-kind`."""
    sheets = []
    for position, finding in enumerate(report.get("sheets", [])):
        sheet = _LATER_FIELDS | finding
        sheet["key"] = sheet_key(position)
        sheet["answers"] = Answers(**stored.get(sheet["name"], {}))
        sheet["is_set_aside"] = bool(sheet["faults"] or sheet["needs"])
        sheets.append(sheet)
    return sheets


def grids_among(sheets: list[Sheet]) -> list[Sheet]:
    return [sheet for sheet in sheets if sheet["kind"] == Kind.AVAILABILITY_GRID]


def new_name(typed: str | None, shown: str) -> str:
    """The name that was typed over the one shown. It is empty if the field is unchanged or was emptied."""
    if typed is None or typed.split() == shown.split():
        return ""
    return one_line(typed).strip()[:LONGEST_NAME]
