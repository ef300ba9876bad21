"""Fits what a person said about a sheet to next year's version of it.

An answer goes with the words that it was given for, wherever they now stand. If they are gone, so is the
answer. What was said about single rows is not carried here: it leads to rules, which a knowledge base keeps.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace

from analysis.formats.sheets.cells.group_headings import read_group_heading
from analysis.formats.sheets.grid import Sheet
from analysis.formats.sheets.interview import Answers, Kind
from analysis.formats.sheets.layout.listing import UNDER_OWN_HEADING, Listing
from analysis.formats.sheets.remembering.outlines import Outline, headings_in, legend_of, timeless


def lasting(answers: Answers) -> Answers:
    """The answers that are worth keeping for the next file."""
    return Answers(
        kind=answers.kind,
        header_line=answers.header_line,
        roles=answers.roles,
        axes=answers.axes,
        marks_forbidden=answers.marks_forbidden,
        dash=answers.dash,
        choices=dict(answers.choices),
        marks=answers.marks,
        groups=answers.groups,
        names=answers.names,
        model_variable=answers.model_variable,
    )


def carried_over(answers: Answers, outline: Outline, sheet: Sheet, header_index: int) -> Answers:
    """The `lasting` answers about the outlined sheet, for this sheet with its header at this position."""
    legend = legend_of(sheet)
    redefined = {sign for sign in legend | outline.legend if legend.get(sign) != outline.legend.get(sign)}
    outdated_keys = {f"mark {sign}" for sign in redefined}
    cells = _cells_in(sheet) if answers.groups or answers.names else []
    return replace(
        answers,
        header_line=sheet.rows[header_index].line if answers.header_line else 0,
        roles=_roles(answers.roles, outline, sheet, header_index),
        marks_forbidden=answers.marks_forbidden and not redefined,
        choices={key: answer for key, answer in answers.choices.items() if key not in outdated_keys},
        marks={sign: answer for sign, answer in answers.marks.items() if sign not in redefined},
        groups=_picks(answers.groups, cells),
        names=_names(answers.names, cells),
    )


def _roles(old_roles: list[str], outline: Outline, sheet: Sheet, header_index: int) -> list[str]:
    """Each column gets the role that its heading had. A new column gets the one that the reader finds."""
    if not old_roles:
        return []
    header = headings_in(sheet.rows[header_index])
    old_columns = _columns_by_heading(outline.header)
    given: dict[int, str] = {}
    for heading, columns in _columns_by_heading(header).items():
        earlier = old_columns.get(heading, [])
        if len(earlier) != len(columns):
            continue
        # Columns with no heading, or with the very same one, can be told apart only by where they stand.
        is_named = heading and len({header[column] for column in columns}) == len(columns)
        if is_named or earlier == columns:
            pairs = zip(columns, earlier, strict=True)
            given |= {column: old_roles[old] for column, old in pairs if old < len(old_roles)}

    taken = {role for role in given.values() if old_roles.count(role) == 1} - {UNDER_OWN_HEADING, "model"}
    found = Listing(sheet, header_index, Kind(outline.kind)).roles
    free = ["" if role in taken else role for role in found]
    return [given.get(column, role) for column, role in enumerate(free)]


def _columns_by_heading(header: list[str]) -> dict[str, list[int]]:
    """Headings that differ only in the year share an entry, with the earliest year first."""
    columns: dict[str, list[int]] = {}
    for column in sorted(range(len(header)), key=header.__getitem__):
        columns.setdefault(timeless(header[column]), []).append(column)
    return columns


def _cells_in(sheet: Sheet) -> list[str]:
    cells = (str(cell) for row in sheet.rows for cell in row.filled)
    return list(dict.fromkeys(cells))


def _picks(by_heading: Mapping[str, str], cells: list[str]) -> dict[str, str]:
    """A heading that now says something else about picking, such as `(pick any)`, speaks for itself."""
    return _by_new_heading(by_heading, cells, timeless)


def _names(by_heading: Mapping[str, str], cells: list[str]) -> dict[str, str]:
    return _by_new_heading(by_heading, cells, lambda heading: timeless(read_group_heading(heading).name))


def _by_new_heading(
    by_heading: Mapping[str, str], cells: list[str], key_of: Callable[[str], str]
) -> dict[str, str]:
    """The answers, each under its own heading or else under the only cell that has the same key."""
    if not by_heading:
        return {}
    cells_by_key: dict[str, list[str]] = {}
    for cell in cells:
        cells_by_key.setdefault(key_of(cell), []).append(cell)
    carried = {}
    for heading, answer in by_heading.items():
        alike = cells_by_key.get(key_of(heading), [])
        new_heading = alike[0] if len(alike) == 1 else heading
        carried[new_heading] = answer
    return carried


def in_words(answers: Answers) -> list[str]:
    """What the answers are about, for telling the person that they were remembered."""
    if answers.kind == Kind.LEFT_OUT:
        return ["that it is left out"]
    subjects = {
        "what kind of sheet it is": answers.kind,
        "its header": answers.header_line,
        "what its columns hold": answers.roles,
        "what its marks mean": answers.marks or answers.marks_forbidden or answers.dash,
        "how many of a group are picked": answers.groups,
        "the names": answers.names or answers.axes or answers.model_variable,
        "the answers to its questions": answers.choices,
    }
    return [subject for subject, answer in subjects.items() if answer]
