"""What an import's preview asks about each sheet, and the answers in its form.

A sheet has a *kind*, such as a list of rules, a header line, and a *role* for each column, such as "note".
Its *doubts* are the reader's questions about cells that can be read in several ways.

Any new answer means that the file is read again, and not imported. So a field counts only if it comes back
other than it was shown, and a field that was not on the page changes nothing.
"""

from copy import deepcopy
from dataclasses import asdict, dataclass, field
from typing import Any

from django.http import QueryDict

from analysis.formats.sheets.grid import padded
from analysis.formats.sheets.interview import Answers, Dash, Kind
from community_kb.pages.files.grid_marks import read_marks
from community_kb.pages.files.group_changes import read_groups
from community_kb.pages.files.sentence_rows import read_rows
from community_kb.pages.files.sheet_kinds import (
    KINDS,
    caption_of,
    columns_of,
    contents_of,
    missing_columns,
    read_as,
    width_of,
)
from community_kb.pages.files.shown_sheets import LONGEST_NAME, Sheet, StoredAnswers, sheets_of

# These keep the page small. Beyond them, a sheet's fields come once the person asks for them.
_MOST_LAYOUT_FIELDS = 200
_MOST_DOUBTS = 60
_FIELDS_BESIDE_COLUMNS = 4
#: A sheet with this many rows of several cells is no cover page.
_ROWS_OF_A_TABLE = 4


@dataclass
class SharedDoubt:
    """A doubt, with the sheets that its answer goes to. Grids that share a mark share its doubt."""

    field_name: str
    #: The `Doubt` of the first sheet.
    shown: dict[str, Any]
    sheets: list[Sheet] = field(default_factory=list)

    @property
    def is_open(self) -> bool:
        return not self.shown["answer"]

    @property
    def is_answered(self) -> bool:
        question = self.shown["question"]
        is_chosen = question["key"] in self.sheets[0]["answers"].choices
        return is_chosen or self.shown["answer"] != question["likely"]

    @property
    def is_folded(self) -> bool:
        """Whether it is under "Read it differently", as it is answered or its sheets are not imported."""
        is_left_out = all(sheet["faults"] for sheet in self.sheets)
        return not self.is_open and (self.is_answered or is_left_out)


def doubts_of(sheets: list[Sheet]) -> list[SharedDoubt]:
    """The open ones come first."""
    doubts: dict[tuple[str, str], SharedDoubt] = {}
    for sheet in sheets:
        if sheet["needs"]:
            continue
        for position, shown in enumerate(sheet["doubts"]):
            key = shown["question"]["key"]
            scope = shown["answer"] if _mark_in_doubt(sheet, key) is not None else sheet["key"]
            doubt = doubts.setdefault((scope, key), SharedDoubt(f"{sheet['key']}-doubt{position}", shown))
            doubt.sheets.append(sheet)
    return sorted(doubts.values(), key=lambda doubt: not doubt.is_open)[:_MOST_DOUBTS]


def _mark_in_doubt(sheet: Sheet, question_key: str) -> str | None:
    """The sign of the grid's mark that a question is about, if it is about one."""
    if sheet["kind"] == Kind.AVAILABILITY_GRID and question_key.startswith("mark "):
        return question_key.removeprefix("mark ")
    return None


def add_what_is_shown(sheets: list[Sheet], report: dict[str, Any], opened: str) -> None:
    """Adds what the templates need to each sheet. `opened` is the key of the one that is being changed."""
    room = _MOST_LAYOUT_FIELDS
    for sheet in sheets:
        width = width_of(sheet)
        sheet["rows"] = [(line, padded(cells, width)[:width]) for line, cells in sheet["top"]]
        sheet["columns"] = columns_of(sheet)
        sheet["read_as"] = read_as(sheet)
        sheet["contents"] = contents_of(sheet, report)
        sheet["caption"] = caption_of(sheet)
        sheet["has_answers"] = sheet["answers"] != Answers()
        sheet["has_open_dash"] = bool(sheet["dash"]) and not sheet["answers"].dash
        sheet["has_open_doubt"] = any(not doubt["answer"] for doubt in sheet["doubts"])
        sheet["is_guess"] = not sheet["is_known"] and sheet["kind"] != Kind.LEFT_OUT
        sheet["missing_columns"] = missing_columns(sheet) if sheet["faults"] or report["errors"] else []
        sheet["is_unclear"] = sheet["is_guess"] or bool(sheet["missing_columns"])
        sheet["needs_a_look"] = sheet["is_unclear"] or _is_unknown_table(sheet) or _shows_faults(sheet)
        sheet["can_be_changed"] = sheet["kind"] in KINDS
        room -= len(sheet["columns"]) + _FIELDS_BESIDE_COLUMNS
        sheet["has_fields"] = room >= 0 or sheet["key"] == opened


def _is_unknown_table(sheet: Sheet) -> bool:
    wide_rows = [cells for _, cells in sheet["top"] if sum(map(bool, cells)) > 1]
    return not sheet["is_known"] and len(wide_rows) >= _ROWS_OF_A_TABLE


def _shows_faults(sheet: Sheet) -> bool:
    """A question that is still open is a fault to the reader, but it is asked and not reported."""
    return bool(sheet["faults"]) and not sheet["has_open_doubt"] and not sheet["has_open_dash"]


def needs_answers(sheet: Sheet) -> bool:
    """Whether there can be no preview until the person has said more."""
    is_open = sheet["is_unclear"] or sheet["has_open_dash"] or sheet["has_open_doubt"]
    return is_open and not sheet["needs"]


def answers_in(form: QueryDict, report: dict[str, Any], earlier: StoredAnswers) -> StoredAnswers:
    """The earlier answers, with whatever the form changes."""
    shown = sheets_of(report, earlier)
    sheets = sheets_of(report, deepcopy(earlier))
    _read_doubts(form, sheets)
    read_marks(form, sheets)
    read_groups(form, report, sheets)
    updated = dict(earlier)
    for before, sheet in zip(shown, sheets, strict=True):
        answers = sheet["answers"]
        _read_layout(form, sheet, answers)
        _read_table(form, sheet["key"], answers)
        read_rows(form, sheet, answers)
        if form.get("undo") == sheet["key"]:
            answers = Answers()
        if answers != before["answers"]:
            updated[sheet["name"]] = asdict(answers)
    return updated


def _read_doubts(form: QueryDict, sheets: list[Sheet]) -> None:
    for doubt in doubts_of(sheets):
        question = doubt.shown["question"]
        ticked = form.get(doubt.field_name)
        if ticked in dict(question["choices"]) and ticked != doubt.shown["answer"]:
            for sheet in doubt.sheets:
                sheet["answers"].choices[question["key"]] = ticked


def _read_layout(form: QueryDict, sheet: Sheet, answers: Answers) -> None:
    """Puts the sheet's kind, header line and roles into `answers`, if the person changed any of them.

    If the reader only guessed the kind, sending it back unchanged confirms that guess.
    """
    kind = form.get(f"{sheet['key']}-kind")
    if kind not in KINDS:
        return
    header_line = _header_line_in(form, sheet)
    roles = _roles_in(form, sheet)
    is_new_kind = kind != sheet["kind"]
    if roles and not is_new_kind:
        answers.roles = roles
    elif is_new_kind or header_line != sheet["header_line"]:
        # The roles belonged to the old layout, so the reader finds them afresh.
        answers.roles = []
    elif sheet["is_known"] or kind == Kind.LEFT_OUT:
        return
    answers.kind = kind
    answers.header_line = header_line


def _header_line_in(form: QueryDict, sheet: Sheet) -> int:
    chosen = form.get(f"{sheet['key']}-header", "")
    offered: dict[str, int] = {str(line): line for line, _ in sheet["top"]}
    return offered.get(chosen, int(sheet["header_line"]))


def _roles_in(form: QueryDict, sheet: Sheet) -> list[str]:
    """The roles of all the sheet's columns if the person changed any, or else none."""
    columns = columns_of(sheet)
    shown = padded(sheet["roles"], len(columns))
    roles = list(shown)
    for column in columns:
        chosen = form.get(f"{sheet['key']}-role{column.position}")
        if chosen is not None and chosen in column.choices:
            roles[column.position] = chosen
    return roles if roles != shown else []


def _read_table(form: QueryDict, key: str, answers: Answers) -> None:
    """Puts into `answers` the two variables of a matrix, and what its marks or a table's dashes mean."""
    if f"{key}-side" in form:
        names = [form.get(f"{key}-{axis}", "")[:LONGEST_NAME].strip() for axis in ("side", "top")]
        answers.axes = names if any(names) else []
    if f"{key}-marks" in form:
        answers.marks_forbidden = form[f"{key}-marks"] == "forbidden"
    dash = form.get(f"{key}-dash", "")
    if dash in list(Dash):
        answers.dash = dash
