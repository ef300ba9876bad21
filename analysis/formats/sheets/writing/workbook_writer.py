"""An XLSX workbook with the rules, the variables, their options and tree, and remarks."""

import io
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter

from analysis.formats.document import Document, SourceRule, Written
from analysis.formats.kb.writer import outline_of
from analysis.formats.notices import about
from analysis.formats.sheets.cells.new_values import is_ambiguous_number, value_name
from analysis.formats.sheets.layout.headers import TREE_HEADING
from analysis.formats.sheets.layout.listing import CONTINUED
from analysis.formats.sheets.writing.option_rows import attributes_cell, name_cell, option_rows
from analysis.formats.sheets.writing.report import ABOUT_SHEET, HEADER, Cell, rule_rows
from analysis.language.formulas import Constant
from analysis.language.printer import print_rule
from analysis.language.tokens import quote, spell
from analysis.vocabulary import Variable

CELL_CHARACTERS = 32_767
_RULE = HEADER.index("rule")
_PIECE, _SOLID = CELL_CHARACTERS // 4, re.compile(r"\S[!-~]")
_NEEDS_ESCAPE = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_WIDTHS = {
    "rule": 70,
    "reasons": 50,
    "note": 40,
    "author": 18,
    "variable": 30,
    "value": 30,
    "values": 70,
    "description": 50,
}


def write_workbook(document: Document) -> Written:
    vocabulary = document.vocabulary
    header, *rules = rule_rows(document)
    for row, rule in zip(rules, document.rules, strict=True):
        row[_RULE], *rest = _pieces(rule.text if _fits(rule.text) else _tidy(rule, document))
        row += rest
    header += [CONTINUED] * (max(map(len, rules), default=0) - len(header))
    variables = [row for variable in vocabulary for row in _variable_rows(variable)]
    has_attributes = any(len(row) > 3 for row in variables)
    lists: dict[str, list[list[Cell]]] = {
        "Rules": [header, *rules],
        "Variables": [["variable", "values", "description", *["attributes"] * has_attributes], *variables],
    }
    if options := option_rows(vocabulary):
        lists["Options"] = options
    if vocabulary.structure:
        lists["Tree"] = [[TREE_HEADING]]
        for depth, text, _ in outline_of(vocabulary.structure):
            lists["Tree"].append([*[""] * depth, text])
    cut = [str(row[0]) for rows in lists.values() for row in rows if not all(map(_fits, row))]
    notices = about("Texts too long for a cell are cut short in the rows of", cut)
    return Written(workbook_bytes(lists, [document.name, document.description, *notices]), tuple(notices))


def workbook_bytes(lists: Mapping[str, Sequence[Sequence[Cell]]], remarks: Sequence[str]) -> bytes:
    """Each list is a sheet, and begins with its header."""
    book = Workbook(write_only=True)
    for name, (header, *rows) in lists.items():
        _add_list(book.create_sheet(name), header, rows)
    if any(remarks):
        _add_remarks(book.create_sheet(ABOUT_SHEET), list(filter(None, remarks)))
    book.save(file := io.BytesIO())
    return file.getvalue()


def _tidy(rule: SourceRule, document: Document) -> str:
    """With no long run of spaces. A rule that is gone has no formula, and keeps its text."""
    return rule.text if isinstance(rule.formula, Constant) else print_rule(rule.formula, document.vocabulary)


def _pieces(text: str) -> Iterator[str]:
    """Each fits in a cell. Reading trims cells, so no cut is next to a space."""
    while not _fits(text):
        cut = next((at for at in range(_PIECE, 1, -1) if _SOLID.fullmatch(text, at - 1, at + 1)), _PIECE)
        yield text[:cut]
        text = text[cut:]
    yield text


def _variable_rows(variable: Variable) -> Iterator[list[Cell]]:
    """Values that do not fit in one cell go on in the next row."""
    cells: list[list[str]] = [[]]
    length = 0
    for value in variable.values:
        is_plain = value_name(value) == value and not is_ambiguous_number(value) and len(variable.values) > 1
        spelled = spell(value) if is_plain else quote(value)
        length += _length(spelled) + 2
        if length > CELL_CHARACTERS:
            cells.append([])
            length = _length(spelled)
        cells[-1].append(spelled)
    has_own = variable.attributes and variable.yes is None
    more = [attributes_cell(variable.attributes)] if has_own else []
    return ([name_cell(variable.name), ", ".join(values), variable.description, *more] for values in cells)


def _add_list(sheet: Any, header: Sequence[Cell], rows: Sequence[Iterable[Cell]]) -> None:
    for number, word in enumerate(header, 1):
        sheet.column_dimensions[get_column_letter(number)].width = _WIDTHS.get(
            str(word).lower(), max(12, len(str(word)) + 4)
        )
    sheet.freeze_panes = "A2"
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(header))}{len(rows) + 1}"
    headings = [_cell(sheet, word) for word in header]
    for heading in headings:
        heading.font = Font(bold=True)
    sheet.append(headings)
    for row in rows:
        sheet.append([_cell(sheet, value) for value in row])


def _add_remarks(sheet: Any, remarks: list[str]) -> None:
    sheet.column_dimensions["A"].width = 110
    for remark in remarks:
        cell = _cell(sheet, remark)
        cell.alignment = Alignment(wrap_text=True)
        sheet.append([cell])


def _cell(sheet: Any, value: Cell) -> Any:
    if not value or not isinstance(value, str):
        return None if value == "" else value
    cell = WriteOnlyCell(sheet, _escaped(value if _fits(value) else value[: CELL_CHARACTERS // 8] + " …"))
    cell.data_type = "s"  # Left alone, openpyxl makes a formula of "=…" and an error of "#N/A".
    if value[0] in "=+-@":
        cell.quotePrefix = True  # It stays text when someone edits the cell, too.
    return cell


def _escaped(text: str) -> str:
    return _NEEDS_ESCAPE.sub(lambda found: f"_x{ord(found[0]):04X}_", text)


def _length(text: str) -> int:
    """Excel counts in UTF-16, and openpyxl cuts what is longer once escaped."""
    return len(_escaped(text).encode("utf-16-le")) // 2


def _fits(cell: Cell) -> bool:
    return not isinstance(cell, str) or len(cell) <= CELL_CHARACTERS // 8 or _length(cell) <= CELL_CHARACTERS
