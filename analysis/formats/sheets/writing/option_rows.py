"""The option list that is written. What no plain column would bring back as it was goes into `attributes`."""

from collections.abc import Mapping
from decimal import Decimal

from analysis.formats.attributes import write_attribute
from analysis.formats.sheets.amounts.headings import name_and_unit
from analysis.formats.sheets.cells.new_values import value_name
from analysis.formats.sheets.grid import is_error
from analysis.formats.sheets.layout.footers import is_remark, mentions_total
from analysis.formats.sheets.layout.listing import ROLES, heading_word
from analysis.formats.sheets.writing.report import Cell
from analysis.language.quantities import Attributes
from analysis.language.tokens import is_quoted, quote, spell
from analysis.vocabulary import CODE, Attribute, Vocabulary

_TAKEN = {word for roles in ROLES.values() for words in roles.values() for word in words}
_EXACT_DIGITS = 15


def name_cell(name: str) -> str:
    is_plain = _reads_back(name) and not (is_quoted(name) or mentions_total(name) or is_remark(name))
    return name if is_plain else quote(name)


def _reads_back(text: str) -> bool:
    return text == value_name(text.strip()) and not is_error(text)


def attributes_cell(attributes: Mapping[str, Attribute]) -> str:
    return write_attribute(dict(attributes), key=spell, text=quote) if attributes else ""


def option_rows(vocabulary: Vocabulary) -> list[list[Cell]]:
    """With the header. There are none if no value has a description or an attribute."""
    headings, rows = _headings(vocabulary), []
    for variable in vocabulary:
        if variable.value_descriptions or any(map(variable.attributes_of, variable.values)):
            for value in variable.values:
                rest = dict(variable.attributes_of(value))
                code = rest.get(CODE)
                has_code = isinstance(code, str) and code and _reads_back(code)
                row: list[Cell] = [
                    name_cell(variable.name),
                    name_cell(value),
                    str(rest.pop(CODE)) if has_code else None,
                ]
                row += [_take_number(rest, name) for name in headings]
                rows.append([*row, variable.value_descriptions.get(value), attributes_cell(rest)])
    header: list[Cell] = ["variable", "value", "code", *headings.values(), "description", "attributes"]
    return [header, *rows] if rows else []


def _headings(vocabulary: Vocabulary) -> dict[str, str]:
    found: dict[str, tuple[str, str]] = {}
    for name in {**vocabulary.derived(Attributes).amounts, **vocabulary.units}:
        unit = vocabulary.units.get(name, "")
        heading = f"{name} [{unit}]" if "(" in unit else f"{name} ({unit})" if unit else name
        if name_and_unit(heading) == (name, unit) and heading_word(heading) not in _TAKEN:
            found.setdefault(name.casefold(), (name, heading))
    return dict(found.values())


def _take_number(attributes: dict[str, Attribute], name: str) -> Decimal | None:
    number = attributes.get(name)
    if not isinstance(number, Decimal) or len(number.as_tuple().digits) > _EXACT_DIGITS:
        return None
    del attributes[name]
    return number
