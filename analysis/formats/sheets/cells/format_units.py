"""Values whose unit stands only in the number format of their cells, as with a 2 that is shown as `2 m`."""

from collections.abc import Sequence

from analysis.formats.sheets.cells.new_values import Mention
from analysis.language.quantities import unit_in_name
from analysis.names import as_number, shown
from analysis.numerals import Numeric, read_number
from analysis.units import same_unit
from analysis.vocabulary import Variable


def with_format_units(name: str, mentions: Sequence[Mention], known: Variable | None) -> Sequence[Mention]:
    """The unit becomes a part of each value, so that a rule can tell 2 m from 2 cm.

    Where that would part the values from others that are bare numbers, each cell gets a warning instead.
    """
    units = {_unit_in_format(mention.text) for mention in mentions} - {""}
    known_unit = known.unit if known else ""
    if not units or (not known_unit and all(same_unit(unit, unit_in_name(name)) for unit in units)):
        return mentions
    tells_values_apart = not all(same_unit(unit, min(units)) for unit in units)
    if tells_values_apart:
        return [_with_unit(mention, _unit_in_format(mention.text), known) for mention in mentions]
    if not _can_have_unit(mentions, known):
        for mention in mentions:
            _warn_of_lost_unit(mention)
        return mentions
    unit = known_unit if same_unit(known_unit, min(units)) else min(units)
    return [_with_unit(mention, unit, known) for mention in mentions]


def _unit_in_format(text: str) -> str:
    return text.hidden_unit if isinstance(text, Numeric) else ""


def _can_have_unit(mentions: Sequence[Mention], known: Variable | None) -> bool:
    if known:
        return all(as_number(value) is None for value in known.values)
    return all(read_number(mention.text) for mention in mentions)


def _with_unit(mention: Mention, unit: str, known: Variable | None) -> Mention:
    """A cell that is no number, or has a unit in its text, stays as it is."""
    text = mention.text
    number = read_number(text)
    if not unit or number is None or (number.unit and not _unit_in_format(text)):
        return mention
    if known and text in known.value_names:
        _warn_of_lost_unit(mention)
        return mention
    if not number.unit:
        message = f"{shown(text)} has no unit, and is read as in {shown(unit)}, like the values beside it."
        mention.warn("value without unit", message)
    measure = f"{text} {unit}"
    return mention._replace(text=Numeric.of(measure, unit) if isinstance(text, Numeric) else measure)


def _warn_of_lost_unit(mention: Mention) -> None:
    if unit := _unit_in_format(mention.text):
        fault = f"The unit {shown(unit)} is only in this cell's number format"
        advice = f"To keep it, end the variable's name in {shown(f'({unit})')}."
        mention.warn(f"lost unit {unit}", f"{fault}, so rules compare the bare number. {advice}")
