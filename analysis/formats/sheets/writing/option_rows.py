"""The option list of a downloaded workbook.

All that is written must be read back as it was. So a name that the reader would change or doubt is put in
quotes, and an attribute that no plain column can hold goes into the column `attributes`, in `.kb` syntax.
"""

from collections.abc import Iterable, Mapping
from decimal import Decimal

from analysis.formats.attributes import write_attribute
from analysis.formats.sheets.amounts.headings import name_and_unit
from analysis.formats.sheets.cells.new_values import value_name
from analysis.formats.sheets.grid import is_error
from analysis.formats.sheets.interview import Kind
from analysis.formats.sheets.layout.footers import is_remark, mentions_total
from analysis.formats.sheets.layout.listing import ROLES, heading_word
from analysis.formats.sheets.writing.report import Cell
from analysis.language.quantities import Attributes
from analysis.language.tokens import is_quoted, quote, spell
from analysis.vocabulary import CODE, Attribute, Variable, Vocabulary

#: A spreadsheet's number has no more exact digits than this.
_EXACT_DIGITS = 15


def option_rows(vocabulary: Vocabulary) -> list[list[Cell]]:
    """The header, and a row for each value of the variables whose values have descriptions or attributes.

    If there are no such variables, there is no header either.
    """
    headings = amount_headings(vocabulary, Kind.OPTION_LIST)
    rows = []
    for variable in vocabulary:
        has_attributes = any(variable.stated_attributes_of(value) for value in variable.values)
        if has_attributes or variable.value_descriptions:
            rows += [_option_row(variable, value, headings) for value in variable.values]
    if not rows:
        return []
    header: list[Cell] = ["variable", "value", "code", *headings.values(), "description", "attributes"]
    return [header, *rows]


def _option_row(variable: Variable, value: str, amount_names: Iterable[str]) -> list[Cell]:
    attributes = dict(variable.stated_attributes_of(value))
    code = _pop_code(attributes)
    *amounts, others = amount_cells(attributes, amount_names)
    description = variable.value_descriptions.get(value)
    return [name_cell(variable.name), name_cell(value), code, *amounts, description, others]


def amount_cells(attributes: Mapping[str, Attribute], amount_names: Iterable[str]) -> list[Cell]:
    """A cell for each of the named amounts, and a last one for all the attributes that those do not hold."""
    remaining = dict(attributes)
    amounts = [_pop_amount(remaining, name) for name in amount_names]
    return [*amounts, attributes_cell(remaining)]


def _pop_code(attributes: dict[str, Attribute]) -> str | None:
    """Takes the code out of the attributes, if a cell of its own can hold it."""
    code = attributes.get(CODE)
    if not isinstance(code, str) or not code or not _reads_back(code):
        return None
    del attributes[CODE]
    return code


def _pop_amount(attributes: dict[str, Attribute], name: str) -> Decimal | None:
    """Takes an amount out of the attributes, if a cell of its own can hold it."""
    amount = attributes.get(name)
    if not isinstance(amount, Decimal) or len(amount.as_tuple().digits) > _EXACT_DIGITS:
        return None
    del attributes[name]
    return amount


def amount_headings(vocabulary: Vocabulary, kind: Kind) -> dict[str, str]:
    """By attribute, the heading of its column, such as `Price (EUR)`.

    An attribute gets no column if reading that heading would give another name or unit.
    """
    headings = {}
    folded_names = set()  # The reader refuses two columns whose names differ only in case.
    for name in {**vocabulary.derived(Attributes).amounts, **vocabulary.units}:
        unit = vocabulary.units.get(name, "")
        heading = _heading(name, unit)
        reads_back = name_and_unit(heading) == (name, unit) and not _names_a_role(heading, kind)
        if reads_back and name.casefold() not in folded_names:
            headings[name] = heading
            folded_names.add(name.casefold())
    return headings


def _heading(name: str, unit: str) -> str:
    if not unit:
        return name
    return f"{name} [{unit}]" if "(" in unit else f"{name} ({unit})"


def _names_a_role(heading: str, kind: Kind) -> bool:
    """Whether the heading has a role in this kind of sheet, or could make the sheet pass for another kind."""
    role_words: set[str] = set()
    for other_kind in (kind, Kind.RULE_LIST, Kind.VARIABLE_LIST, Kind.OPTION_LIST):
        for synonyms in ROLES[other_kind].values():
            role_words.update(synonyms)
    return heading_word(heading) in role_words


def name_cell(name: str) -> str:
    """A name as it is written into a cell: in quotes, if the reader would take it for something else."""
    looks_like_more = is_quoted(name) or mentions_total(name) or is_remark(name)
    return name if _reads_back(name) and not looks_like_more else quote(name)


def _reads_back(text: str) -> bool:
    return text == value_name(text.strip()) and not is_error(text)


def attributes_cell(attributes: Mapping[str, Attribute]) -> str:
    return write_attribute(dict(attributes), key=spell, text=quote) if attributes else ""
