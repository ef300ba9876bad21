"""Values whose unit stands only in the number format of their cells, as with a 2 that is shown as `2 m`."""

from collections.abc import Sequence

from analysis.formats.sheets.cells.mentions import Mention
from analysis.language.quantities import unit_in_name
from analysis.names import as_number, shown
from analysis.numerals import Numeric, read_number
from analysis.units import same_unit
from analysis.vocabulary import Variable


def with_format_units(
    variable_name: str, mentions: Sequence[Mention], known: Variable | None
) -> Sequence[Mention]:
    """Adds the unit of the cells' number format to a variable's values, so that 2 m differs from 2 cm.

    The values stay *bare*, without the unit, if the variable's name has it already, as `Length (m)` does.
    They stay bare with a warning if the variable has other values that cannot take the unit, such as words.
    `known` is the variable, if it exists already.
    """
    units = {_unit_in_format(mention.text) for mention in mentions} - {""}
    if not units:
        return mentions
    known_unit = known.unit if known else ""
    if not known_unit and all(same_unit(unit, unit_in_name(variable_name)) for unit in units):
        return mentions
    common_unit = min(units)
    if not all(same_unit(unit, common_unit) for unit in units):
        # Only their units may tell these values apart, so each keeps its own.
        return [_with_unit(mention, _unit_in_format(mention.text), known) for mention in mentions]
    if not _can_all_have_unit(mentions, known):
        for mention in mentions:
            _warn_of_lost_unit(mention)
        return mentions
    if same_unit(known_unit, common_unit):
        common_unit = known_unit
    return [_with_unit(mention, common_unit, known) for mention in mentions]


def _unit_in_format(text: str) -> str:
    return text.hidden_unit if isinstance(text, Numeric) else ""


def _can_all_have_unit(mentions: Sequence[Mention], known: Variable | None) -> bool:
    """Whether the unit can be added without leaving the variable with a mix of values.

    A known variable must have no bare number among its values, and a new one nothing but numbers.
    """
    if known:
        return all(as_number(value) is None for value in known.values)
    return all(read_number(mention.text) for mention in mentions)


def _with_unit(mention: Mention, unit: str, known: Variable | None) -> Mention:
    """Appends the unit to a bare number, unless that number is a known value as it is."""
    text = mention.text
    number = read_number(text)
    if not unit or number is None:
        return mention
    has_unit_in_text = number.unit and not _unit_in_format(text)
    if has_unit_in_text:
        return mention
    if known and text in known.value_names:
        _warn_of_lost_unit(mention)
        return mention
    if not number.unit:
        message = f"{shown(text)} has no unit, and is read as in {shown(unit)}, like the values beside it."
        mention.warn("value without unit", message)
    text_with_unit = f"{text} {unit}"
    if isinstance(text, Numeric):
        text_with_unit = Numeric.of(text_with_unit, unit)
    return mention._replace(text=text_with_unit)


def _warn_of_lost_unit(mention: Mention) -> None:
    unit = _unit_in_format(mention.text)
    if not unit:
        return
    ending = f"({unit})"
    fault = f"The unit {shown(unit)} is only in this cell's number format, so rules compare the bare number."
    advice = f"To keep it, end the variable's name in {shown(ending)}."
    mention.warn(f"lost unit {unit}", f"{fault} {advice}")
