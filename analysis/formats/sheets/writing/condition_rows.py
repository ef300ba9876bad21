"""The condition list of a downloaded workbook. `kinds/condition_list.py` shows one, and reads it."""

from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal

from analysis.formats.sheets.cells.similar_names import SimilarNames
from analysis.formats.sheets.interview import Kind
from analysis.formats.sheets.kinds.condition_list import EACH_UNIT
from analysis.formats.sheets.writing.option_rows import amount_cells, amount_headings, name_cell
from analysis.formats.sheets.writing.report import Cell
from analysis.language.quantities import Attributes
from analysis.language.tokens import quote
from analysis.vocabulary import YES, Choice, Variable, Vocabulary

SHEET_NAME = "Defaults and amounts"
#: For the sheet of remarks.
EXPLANATION = (
    f"{SHEET_NAME}: a row makes its value the default, or gives it another amount, while the variable "
    f"under “when” has the value under “is”. The first row that holds wins. “{EACH_UNIT}” gives the amount "
    "for each unit of a number. Sections, other defaults and the order are on the sheet Variables."
)


def has_details(vocabulary: Vocabulary) -> bool:
    """Whether it has any section or default, or any amount for each unit or with a condition."""
    return any(it.section or it.defaults or it.each or it.conditional_amounts for it in vocabulary)


def condition_rows(vocabulary: Vocabulary) -> list[list[Cell]]:
    headings = _headings(vocabulary)
    rows: list[list[Cell]] = [
        ["variable", "value", "when", "is", "default", *headings.values(), "attributes"]
    ]
    for variable in vocabulary:
        rows += _rows_of(variable, headings)
    is_last_column_blank = not any(row[-1] for row in rows[1:])
    return [row[:-1] for row in rows] if is_last_column_blank else rows


def _headings(vocabulary: Vocabulary) -> dict[str, str]:
    """There is none for `price` if there is a `Price` too, as reading would take the one for the other."""
    names = SimilarNames(vocabulary.derived(Attributes).amounts)
    headings = amount_headings(vocabulary, Kind.CONDITION_LIST)
    return {name: heading for name, heading in headings.items() if len(names.alike(name)) < 2}


def _rows_of(variable: Variable, amount_names: Iterable[str]) -> Iterator[list[Cell]]:
    def row(value: str, when: Choice | None, default: str, amounts: Mapping[str, Decimal]) -> list[Cell]:
        condition = [name_cell(when.variable), name_cell(when.value)] if when else ["", ""]
        return [name_cell(variable.name), value, *condition, default, *amount_cells(amounts, amount_names)]

    for value, when in variable.defaults:
        if when:
            yield row(_value_cell(value), when, YES, {})
    if variable.each:
        yield row(EACH_UNIT, None, "", variable.each)
    for value, when, amounts in variable.conditional_amounts:
        yield row(_value_cell(value), when, "", amounts)


def _value_cell(value: str) -> str:
    return quote(value) if value.casefold() == EACH_UNIT else name_cell(value)
