"""The words with which the preview says how a sheet is read: its kind, its columns, and what it gave."""

from typing import Any, NamedTuple

from analysis.formats.sheets.grid import column_letters
from analysis.formats.sheets.interview import Kind, Pick
from analysis.formats.sheets.layout.listing import UNDER_OWN_HEADING
from analysis.names import listed, one_line, shown
from community_kb.pages.files.shown_sheets import Sheet
from community_kb.pages.parts.tags.formatting import counted

_NOT_READ = ""
_MODEL = "model"


class SheetKind(NamedTuple):
    label: str
    description: str
    #: What a column of such a sheet can be read as, by its role. It is empty if columns have no roles.
    roles: dict[str, str]
    #: The roles without which it cannot be read.
    needed: tuple[str, ...] = ()


KINDS = {
    Kind.OPTION_LIST: SheetKind(
        "A price list",
        "A row for each option, with its group, and perhaps its code and its price.",
        {
            "variable": "The group",
            "value": "The option",
            "code": "The code",
            UNDER_OWN_HEADING: "A price or other amount",
            "default": "Whether it is the default",
            "pick": "Pick one or pick any",
            "section": "The section",
            "description": "The description",
            "note": "Notes",
            "attributes": "Further attributes",
        },
        needed=("value",),
    ),
    Kind.AVAILABILITY_GRID: SheetKind(
        "Options by model",
        "Options down the side and models across the top, marked as standard, optional or not available.",
        {
            "category": "The group",
            "option": "The option",
            "code": "The code",
            "second code": "A second code",
            "description": "The description",
            "price": "The price",
            "note": "Notes",
            _MODEL: "A model",
        },
        needed=(_MODEL,),
    ),
    Kind.RULE_LIST: SheetKind(
        "A list of rules",
        "A rule in each row, such as “Sunroof requires Comfort package”.",
        {
            "rule": "The rule",
            "id": "The rule's number",
            "note": "Notes",
            "active": "Whether the rule counts",
            "status": "The status",
            "votes": "The votes",
            "sentence": "The author's sentence",
        },
        needed=("rule",),
    ),
    Kind.PAIR_LIST: SheetKind(
        "Pairs of options",
        "Two options in each row, with a word such as “requires” or “excludes”.",
        {
            "first": "The first option",
            "relation": "Requires or excludes",
            "second": "The second option",
            "first variable": "The first option's group",
            "second variable": "The second option's group",
            "condition": "Where the row holds",
            "active": "Whether the rule counts",
            "status": "The status",
            "id": "The rule's number",
            "note": "Notes",
        },
        needed=("first",),
    ),
    Kind.MATRIX: SheetKind(
        "A matrix of crosses",
        "One group down the side and another across the top, with a cross where two options go together.",
        {},
    ),
    Kind.VARIANT_TABLE: SheetKind(
        "A table of allowed combinations",
        "A column for each group, and a row for each combination that can be built.",
        {UNDER_OWN_HEADING: "The options of a group"},
    ),
    Kind.VARIABLE_LIST: SheetKind(
        "A list of variables",
        "A row for each group, with all its options in one cell.",
        {
            "variable": "The group",
            "values": "Its options",
            "section": "The section",
            "default": "The default",
            "description": "The description",
            "attributes": "Further attributes",
        },
        needed=("variable", "values"),
    ),
    Kind.CONDITION_LIST: SheetKind(
        "Defaults and prices with a condition",
        "A row for each, such as a drawer that costs nothing when a package is chosen.",
        {
            "variable": "The group, or the extra",
            "value": "Its option",
            "when": "What it depends on",
            "is": "The option that this must have",
            "default": "Whether it is the default then",
            UNDER_OWN_HEADING: "A price or other amount",
            "attributes": "Further amounts",
        },
        needed=("variable", "value", "when"),
    ),
    Kind.LEFT_OUT: SheetKind("Nothing to import", "A cover page or notes, say. The sheet is left out.", {}),
}


class Column(NamedTuple):
    position: int
    letters: str
    role: str
    #: What it can be read as, by the role. Its present role is always among these.
    choices: dict[str, str]


def columns_of(sheet: Sheet) -> list[Column]:
    """The columns that the sheet's top rows fill, if such a sheet's columns have roles."""
    kind = KINDS.get(sheet["kind"])
    if kind is None or not kind.roles:
        return []
    headings = dict(sheet["top"]).get(sheet["header_line"], [])
    columns = []
    for position in range(width_of(sheet)):
        role = _at(sheet["roles"], position)
        letters = column_letters(position)
        choices = {**kind.roles, _NOT_READ: "Not read"}
        heading = one_line(_at(headings, position))
        choices[role] = sheet["column_meanings"].get(letters) or _meaning(sheet, role, heading, choices)
        columns.append(Column(position, letters, role, choices))
    return columns


def _meaning(sheet: Sheet, role: str, heading: str, labels: dict[str, str]) -> str:
    if heading and role == _MODEL:
        return f"The model {heading}"
    if heading and role == UNDER_OWN_HEADING and sheet["kind"] == Kind.VARIANT_TABLE:
        return f"The options of {heading}"
    return labels.get(role) or heading or role.capitalize()


def missing_columns(sheet: Sheet) -> list[str]:
    """What no column is read as, though the kind that the person chose needs it."""
    kind = KINDS.get(sheet["kind"])
    if kind is None or not sheet["answers"].kind:
        return []
    return [kind.roles[role] for role in kind.needed if role not in sheet["roles"]]


def width_of(sheet: Sheet) -> int:
    """How many columns the sheet's top rows fill."""
    width = 0
    for _, cells in sheet["top"]:
        for column, cell in enumerate(cells, start=1):
            if cell:
                width = max(width, column)
    return width


def _at(texts: list[str], position: int) -> str:
    return texts[position] if position < len(texts) else ""


def caption_of(sheet: Sheet) -> str:
    """What stands over a sheet's table or matrix."""
    if sheet["kind"] == Kind.MATRIX:
        caption = "A matrix of crosses"
    else:
        caption = "Forbidden combinations" if sheet.get("lists_forbidden") else "Allowed combinations"
    return f"{caption}, from {shown(sheet['name'])}" if sheet["name"] else caption


def read_as(sheet: Sheet) -> str:
    """A sheet's kind in words, or that it is left out."""
    if sheet["is_set_aside"]:
        return "left out"
    if sheet["kind"] == Kind.LEFT_OUT:
        return "left out" if sheet["is_known"] else "left out, as nothing in it was recognised"
    if sheet["kind"] == Kind.TREE:
        return "the feature tree"
    kind = KINDS.get(sheet["kind"])
    return kind.label.lower() if kind else "read"


def contents_of(sheet: Sheet, report: dict[str, Any]) -> str:
    """What a sheet gave, such as "4 groups and 3 extras"."""
    if sheet["is_set_aside"]:
        return ""
    rule_count = report.get("rules_by_sheet", {}).get(sheet["name"], 0)
    grid = sheet["grid"]
    if sheet["kind"] == Kind.OPTION_LIST:
        return _groups_and_extras(sheet)
    if sheet["models"]:
        models = counted(len(sheet["models"]), "model")
        option_count = report.get("options_by_sheet", {}).get(sheet["name"], 0) - len(sheet["models"])
        options = f"{counted(option_count, 'option')} on {models}" if option_count > 0 else models
        return f"{options}, with {counted(rule_count, 'rule')}" if rule_count else options
    if grid and sheet["kind"] == Kind.MATRIX:
        return f"which pairs of {grid['header'][0]} go together"
    if grid:
        noun = "forbidden combination" if sheet.get("lists_forbidden") else "allowed combination"
        return counted(len(grid["rows"]) + grid["more_rows"], noun)
    if sheet["unread"]:
        return f"{counted(rule_count, 'rule')}, and {len(sheet['unread']):,} not understood"
    return counted(rule_count, "rule") if rule_count else ""


def _groups_and_extras(sheet: Sheet) -> str:
    groups = [group for group in sheet["groups"] if group["pick"] == Pick.ONE]
    extras = sum(len(group["options"]) for group in sheet["groups"] if group["pick"] == Pick.ANY)
    parts = []
    if groups:
        parts.append(counted(len(groups), "group"))
    if extras:
        parts.append(counted(extras, "extra"))
    return listed(parts) if parts else ""
