"""Writes a document as a workbook, with sheets for its rules, variables, options, conditions and tree.

A cell holds only so much text. A longer rule goes on in further columns, and a longer list of values in
further rows, so that both are read back whole. Any other text is cut short, with a notice.
"""

import re
from collections.abc import Iterator

from analysis.formats.document import Document, SourceRule, Written
from analysis.formats.kb.writer import outline_of
from analysis.formats.notices import about
from analysis.formats.sheets.cells.new_values import is_ambiguous_number, value_name
from analysis.formats.sheets.layout.headers import TREE_HEADING
from analysis.formats.sheets.layout.listing import CONTINUED
from analysis.formats.sheets.writing import condition_rows
from analysis.formats.sheets.writing.option_rows import attributes_cell, name_cell, option_rows
from analysis.formats.sheets.writing.report import HEADER, Cell, rule_rows
from analysis.formats.sheets.writing.xlsx import CELL_CHARACTERS, fits_in_cell, length_in_cell, workbook_bytes
from analysis.language.formulas import Constant
from analysis.language.printer import print_rule
from analysis.language.tokens import quote, spell
from analysis.structure import Structure
from analysis.vocabulary import Variable, Vocabulary

_RULE_COLUMN = HEADER.index("rule")
_LONGEST_PIECE = CELL_CHARACTERS // 4
#: Two characters between which a rule can be cut. Reading trims each cell, so neither may be a space.
_PLACE_TO_CUT = re.compile(r"\S[!-~]")
_BETWEEN_VALUES = ", "


def write_workbook(document: Document) -> Written:
    vocabulary = document.vocabulary
    lists = {"Rules": _rule_list(document), "Variables": _variable_list(vocabulary)}
    if options := option_rows(vocabulary):
        lists["Options"] = options
    remarks = [document.name, document.description]
    if condition_rows.has_details(vocabulary):
        lists[condition_rows.SHEET_NAME] = condition_rows.condition_rows(vocabulary)
        remarks.append(condition_rows.EXPLANATION)
    if vocabulary.structure:
        lists["Tree"] = _tree_rows(vocabulary.structure)

    cut_rows = []
    for rows in lists.values():
        cut_rows += [str(row[0]) for row in rows if not all(map(fits_in_cell, row))]
    notices = about("Texts too long for a cell are cut short in the rows of", cut_rows)
    data = workbook_bytes(lists, [*remarks, *notices])
    return Written(data, tuple(notices))


def _rule_list(document: Document) -> list[list[Cell]]:
    header, *rows = rule_rows(document)
    for row, rule in zip(rows, document.rules, strict=True):
        first_piece, *further_pieces = _pieces(_text_to_cut(rule, document.vocabulary))
        row[_RULE_COLUMN] = first_piece
        row += further_pieces
    width = max((len(row) for row in rows), default=0)
    header += [CONTINUED] * (width - len(header))
    return [header, *rows]


def _text_to_cut(rule: SourceRule, vocabulary: Vocabulary) -> str:
    """A rule's text. If it needs several cells it is printed anew, so that it has no long run of spaces."""
    # A rule that is no longer live, such as a withdrawn one, comes with a constant in place of its formula.
    if fits_in_cell(rule.text) or isinstance(rule.formula, Constant):
        return rule.text
    return print_rule(rule.formula, vocabulary)


def _pieces(text: str) -> Iterator[str]:
    """Cuts a rule's text into pieces that each fit in a cell."""
    while not fits_in_cell(text):
        cut = _last_place_to_cut(text)
        yield text[:cut]
        text = text[cut:]
    yield text


def _last_place_to_cut(text: str) -> int:
    for position in range(_LONGEST_PIECE, 1, -1):
        if _PLACE_TO_CUT.fullmatch(text, position - 1, position + 1):
            return position
    return _LONGEST_PIECE


def _variable_list(vocabulary: Vocabulary) -> list[list[Cell]]:
    has_details = condition_rows.has_details(vocabulary)
    detail_headings = ["section", "default"] if has_details else []
    header: list[Cell] = ["variable", "values", *detail_headings, "description"]
    if any(_has_attributes_to_list(variable) for variable in vocabulary):
        header.append("attributes")
    rows = [header]
    for variable in vocabulary:
        details = _section_and_default(variable) if has_details else []
        for values in _value_cells(variable):
            row: list[Cell] = [name_cell(variable.name), values, *details, variable.description]
            if _has_attributes_to_list(variable):
                row.append(attributes_cell(variable.attributes))
            rows.append(row)
    return rows


def _section_and_default(variable: Variable) -> list[Cell]:
    texts = [variable.section, variable.default_with({})]
    return [name_cell(text) if text else None for text in texts]


def _has_attributes_to_list(variable: Variable) -> bool:
    """Whether a variable's attributes go into the variable list. A yes/no one's go into the option list."""
    return bool(variable.attributes) and variable.yes is None


def _value_cells(variable: Variable) -> list[str]:
    """A variable's values with commas between them, in as many cells as they need."""
    cells: list[list[str]] = [[]]
    length = 0
    for value in variable.values:
        spelling = _spelling(value, variable)
        length += length_in_cell(spelling) + len(_BETWEEN_VALUES)
        if length > CELL_CHARACTERS:
            cells.append([])
            length = length_in_cell(spelling)
        cells[-1].append(spelling)
    return [_BETWEEN_VALUES.join(spellings) for spellings in cells]


def _spelling(value: str, variable: Variable) -> str:
    """A value in a list of values. It gets quotes if the reader would change it, or ask about it."""
    is_lone_value = len(variable.values) == 1
    if is_lone_value or value_name(value) != value or is_ambiguous_number(value):
        return quote(value)
    return spell(value)


def _tree_rows(structure: Structure) -> list[list[Cell]]:
    rows: list[list[Cell]] = [[TREE_HEADING]]
    for depth, text, _ in outline_of(structure):
        blanks = [""] * depth
        rows.append([*blanks, text])
    return rows
