"""The questions that an import's preview asks about each sheet, and the answers in its form."""

from dataclasses import asdict
from typing import Any

from django.http import QueryDict

from analysis.formats.sheets.interview import Answers, Dash, Kind
from analysis.formats.sheets.layout.listing import OWN
from community_kb.proposals.help_requests import MOST_TEXT

KINDS = {
    Kind.OPTION_LIST: "A list of options",
    Kind.RULE_LIST: "A list of rules",
    Kind.MATRIX: "A matrix of crosses",
    Kind.VARIANT_TABLE: "A table of allowed combinations",
    Kind.VARIABLE_LIST: "A list of variables",
    Kind.LEFT_OUT: "Nothing to import",
}
ROLES = {
    "": {"": "Leave out", OWN: "As its heading says"},
    "Options": {
        "variable": "Variable",
        "value": "Value",
        "code": "Code",
        "description": "Description",
        "values": "Several values",
        "attributes": "Other attributes",
    },
    "Rules": {
        "rule": "Rule",
        "id": "Rule number",
        "note": "Note",
        "votes": "Votes",
        "status": "Status",
        "active": "Active",
    },
}
# Marking such a column says what the sheet is.
_TELLING = {"rule": Kind.RULE_LIST, "value": Kind.OPTION_LIST, "values": Kind.VARIABLE_LIST}

Sheet = dict[str, Any]


def questions(sheets: list[Sheet], said: dict[str, Sheet]) -> list[Sheet]:
    """What `files/sheet.html` needs, from the findings and the earlier answers."""
    return [
        sheet
        | {
            "key": f"s{at}",
            "answers": Answers(**said.get(sheet["name"], {})),
            "label": KINDS.get(sheet["kind"]),
            "caption": "Forbidden combinations" if sheet.get("lists_forbidden") else KINDS.get(sheet["kind"]),
            "columns": _roles_shown(sheet),
            "top": [(line, (cells + [""] * _width(sheet))[: _width(sheet)]) for line, cells in sheet["top"]],
        }
        for at, sheet in enumerate(sheets)
        if sheet["kind"] in KINDS or sheet.get("doubts")
    ]


def _width(sheet: Sheet) -> int:
    return max((at + 1 for _, cells in sheet["top"] for at, cell in enumerate(cells) if cell), default=0)


def _roles_shown(sheet: Sheet) -> list[str]:
    roles: list[str] = sheet["roles"] + [""] * _width(sheet)
    return roles[: _width(sheet)]


def answers_in(form: QueryDict, sheets: list[Sheet], said: dict[str, Sheet]) -> dict[str, Sheet]:
    """Those of `said`, with whatever the form changes."""
    answers = dict(said)
    for sheet in questions(sheets, said):
        before = asdict(sheet["answers"])
        _read_doubts(form, sheet, sheet["answers"])
        if f"{sheet['key']}-kind" in form:
            _read_layout(form, sheet, sheet["answers"])
            _read_details(form, sheet, sheet["answers"])
        if asdict(sheet["answers"]) != before:
            answers[sheet["name"]] = asdict(sheet["answers"])
    return answers


def needs_answers(sheet: Sheet) -> bool:
    """Whether there can be no preview until the person has said more. `sheet` comes from `questions`."""
    is_dash_open = sheet["dash"] and not sheet["answers"].dash
    return (
        not sheet["is_known"] or is_dash_open or not all(doubt["answer"] for doubt in sheet.get("doubts", []))
    )


def _read_doubts(form: QueryDict, sheet: Sheet, answers: Answers) -> None:
    """To leave the likely answer ticked changes nothing, so the preview still holds."""
    for at, doubt in enumerate(sheet.get("doubts", [])):
        said = form.get(f"{sheet['key']}-doubt{at}")
        if said and said != doubt["answer"] and said in dict(doubt["question"]["choices"]):
            answers.choices = {**answers.choices, doubt["question"]["key"]: said}


def _read_layout(form: QueryDict, sheet: Sheet, answers: Answers) -> None:
    key, known = sheet["key"], {role for roles in ROLES.values() for role in roles}
    kind = next((kind for kind in KINDS if kind == form.get(f"{key}-kind")), sheet["kind"])
    line = next(
        (line for line, _ in sheet["top"] if str(line) == form.get(f"{key}-header")), sheet["header_line"]
    )
    roles = [role if role in known else "" for role in form.getlist(f"{key}-role")] or sheet["columns"]
    if sheet["is_known"] and (kind, line, roles) == (sheet["kind"], sheet["header_line"], sheet["columns"]):
        return
    if roles != sheet["columns"]:
        answers.roles = roles + sheet["roles"][len(roles) :]
        if kind == sheet["kind"]:
            kind = next((told for role, told in _TELLING.items() if role in roles), kind)
    elif (kind, line) != (sheet["kind"], sheet["header_line"]):
        answers.roles = []
    answers.kind, answers.header_line = str(kind), line


def _read_details(form: QueryDict, sheet: Sheet, answers: Answers) -> None:
    key = sheet["key"]
    axes = [name.strip()[:200] for name in form.getlist(f"{key}-axis")[:2]]
    answers.axes = axes if any(axes) else []
    if f"{key}-marks" in form:
        answers.marks_forbidden = form[f"{key}-marks"] == "forbidden"
    answers.dash = next((str(dash) for dash in Dash if dash == form.get(f"{key}-dash")), answers.dash)
    for rule in sheet["unread"]:
        field = f"{key}-rule{rule['line']}"
        typed = form.get(f"{field}-reading") or form.get(field, rule["text"])
        if (text := typed.replace("\r\n", "\n").strip()[:MOST_TEXT]) != rule["text"]:
            answers.fixes = {**answers.fixes, str(rule["line"]): text}
