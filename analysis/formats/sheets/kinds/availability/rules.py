"""The rules of the grids: which models lack an option, which cannot do without it, and a group's bounds.

A rule names the models that lack its option, and not those that have it. So it says nothing of a model that
the grid leaves out, and keeps its text when a model is added that has the option.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from analysis.formats.sheets.cells.group_headings import bounds_formula, bounds_topic
from analysis.formats.sheets.cells.mentions import Mention
from analysis.formats.sheets.interview import Availability
from analysis.formats.sheets.kinds.availability.groups import Group
from analysis.formats.sheets.kinds.availability.options import Option
from analysis.language.formulas import Formula, Implies, In, Is, Not
from analysis.names import shown
from analysis.vocabulary import Choice, Vocabulary


class GridRule(NamedTuple):
    formula: Formula
    #: The cell that it comes from.
    source: Mention
    topic: str


def rules_of_option(option: Option, vocabulary: Vocabulary) -> Iterator[GridRule]:
    choice = option.choice
    is_chosen = Is(*choice)
    source = option.entries[0].name
    name = choice.variable if vocabulary[choice.variable].yes else f"{choice.variable}: {choice.value}"
    for position, (model_variable, terms) in enumerate(option.terms.items()):
        subject = f"{name} by {model_variable}" if position else name
        models = [model for model in vocabulary[model_variable].values if model in terms]
        lacking = [model for model in models if not terms[model].is_offered]
        needing = [model for model in models if terms[model].availability is Availability.COMPULSORY]
        if lacking:
            formula = Implies(is_chosen, Not(_is_among(model_variable, lacking)))
            yield GridRule(formula, source, f"availability of {subject}")
        if needing:
            formula = Implies(_is_among(model_variable, needing), is_chosen)
            yield GridRule(formula, source, f"need for {subject}")


def _is_among(variable: str, values: list[str]) -> Formula:
    return Is(variable, values[0]) if len(values) == 1 else In(variable, tuple(values))


def rules_of_group(group: Group, choices: Sequence[Choice]) -> Iterator[GridRule]:
    """The bounds that a group's heading gives, if any."""
    source = group.entries[0].name
    if group.least > len(choices):
        source.fail(f"{shown(group.heading)} asks for more options than it has.")
    if formula := bounds_formula([Is(*choice) for choice in choices], group.least, group.most):
        yield GridRule(formula, source, bounds_topic(group.name))
