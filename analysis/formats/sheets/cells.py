"""The value that a cell stands for."""

from analysis.formats.sheets.numbers import as_value, readings
from analysis.vocabulary import Variable

_TRUTHS = dict.fromkeys(["yes", "y", "true", "1"], True) | dict.fromkeys(["no", "n", "false", "0"], False)


def values_fitting(cell: str, variable: Variable) -> list[str]:
    """None, one, or several if the cell is ambiguous.

    Letter case and the spelling of a number do not matter. A value's code stands for it.
    """
    names = variable.value_names
    if cell in names:
        return [cell]
    spellings = [f"{number:f}" for number in readings(cell)] or [cell]
    fitting = [value for spelling in spellings for value in names.fitting(spelling)] or names.fitting(
        as_value(cell)
    )
    fitting = fitting or [
        value
        for value, code in variable.codes.items()
        if code.casefold() == as_value(cell).casefold() or code == cell
    ]
    if not fitting and variable.yes and (truth := _TRUTHS.get(as_value(cell).casefold())) is not None:
        return [value for value in variable.values if (value == variable.yes) == truth]
    return fitting
