"""Finds the variable whose values head a grid's columns, or makes a new one."""

from dataclasses import replace
from typing import NamedTuple

from analysis.formats.sheets.cells.known_values import ambiguity_message, values_fitting
from analysis.formats.sheets.cells.mentions import Mention
from analysis.formats.sheets.cells.new_values import value_name
from analysis.formats.sheets.cells.similar_names import SimilarNames, variables_fitting
from analysis.formats.sheets.cells.spellings import ask_if_same
from analysis.formats.sheets.interview import Question
from analysis.formats.sheets.kinds.matrix_layout import count_values_among, variables_with_values
from analysis.names import name_fault, one_line, shown
from analysis.vocabulary import Variable, Vocabulary

USUAL_NAME = "Model"
_ADD = "add"
_APART = "apart"


class Models(NamedTuple):
    """The variable, with any new values added, and the value of each of the grid's columns."""

    variable: Variable
    values: list[str]


def find_models(labels: list[Mention], corner_name: str, known: Vocabulary) -> Models:
    """`labels` are the headings of the models' columns, and `corner_name` is what the header calls them."""
    first = labels[0]
    name = _variable_name(labels, corner_name, known)
    if fault := name_fault(name):
        first.fail(fault)
    variable = known[name] if name in known else Variable(name, ())
    if variable.yes:
        advice = "Name another variable for them in the corner, as in “Option / Trim”."
        first.fail(f"{shown(name)} is a yes/no variable, so the models cannot be its values. {advice}")
    values: list[str] = []
    texts = {label.text for label in labels}
    unused = SimilarNames(value for value in variable.values if value not in texts)
    for label in labels:
        value = _value_for(label, variable, unused)
        if value in values:
            label.fail(f"{shown(value)} heads two columns of this grid. Keep one, or tell them apart.")
        values.append(value)
    new_values = [value for value in values if value not in variable.value_names]
    if new_values:
        variable = replace(variable, values=(*variable.values, *new_values))
    return Models(variable, values)


def _value_for(label: Mention, variable: Variable, unused: SimilarNames) -> str:
    """The value that a label stands for: one that the variable has, in whatever spelling, or a new one."""
    if not label.text:
        label.fail("This column is read as a model, but has no heading.")
    if not variable.values:
        return value_name(label.text)
    fitting = values_fitting(label.text, variable)
    if len(fitting) > 1:
        label.fail(ambiguity_message(label.text, fitting))
    if fitting:
        return fitting[0]
    if value := misspelt_value(label, unused):
        return value
    label.warn("new model", f"{shown(label.text)} is a new value of {shown(variable.name)}.")
    return value_name(label.text)


def misspelt_value(label: Mention, unused: SimilarNames) -> str | None:
    """The value of which a label is another spelling, among those that have no label. The person is asked."""
    alike = unused.alike(label.text)
    similar = alike[0] if alike else unused.with_typo(label.text)
    return similar if similar and ask_if_same(label, similar, is_likely=bool(alike)) else None


def _variable_name(labels: list[Mention], corner_name: str, known: Vocabulary) -> str:
    first = labels[0]
    if answer := one_line(first.listing.answers.model_variable):
        return _known_spelling(answer, known)
    texts = [label.text for label in labels]
    name = _known_spelling(corner_name or USUAL_NAME, known)
    if name in known and count_values_among(texts, known[name]):
        return name
    candidates = variables_with_values(texts, known) or _partly_fitting(texts, known)
    candidates = [variable for variable in candidates if not variable.yes]
    if len(candidates) > 1:
        return _ask_which(first, candidates)
    if candidates and (not corner_name or 2 * count_values_among(texts, candidates[0]) > len(texts)):
        return candidates[0].name
    if name in known and not corner_name and not known[name].yes:
        return _ask_if_more_models(first, name)
    return name


def _known_spelling(name: str, known: Vocabulary) -> str:
    fitting = variables_fitting(name, known)
    return fitting[0] if len(fitting) == 1 else name


def _partly_fitting(texts: list[str], known: Vocabulary) -> list[Variable]:
    """The variables of which most values head a column, as last year's models do beside many new ones."""
    fitting = []
    for variable in known:
        if not variable.yes and len(variable.values) <= 2 * len(texts):
            count = count_values_among(texts, variable)
            if count and 2 * count >= len(variable.values):
                fitting.append(variable)
    return fitting


def _ask_which(first: Mention, candidates: list[Variable]) -> str:
    choices = [(variable.name, variable.name) for variable in candidates]
    question = Question("model variable", "Whose values head the columns?", choices)
    names = " or ".join(shown(variable.name) for variable in candidates)
    advice = f"Name one in the corner, as in “Option / {candidates[0].name}”."
    return first.ask(question, f"The models could be values of {names}. {advice}")


def _ask_if_more_models(first: Mention, name: str) -> str:
    """None of the grid's models is a value of `Model`. They may be further ones, or engines, say."""
    other_name = f"{name} of {first.listing.sheet.name or 'this grid'}"
    choices = [
        (_ADD, f"Yes, they are further values of {shown(name)}"),
        (_APART, "No, they are chosen beside it"),
    ]
    question = Question("more models", f"Do further values of {shown(name)} head the columns?", choices, _ADD)
    advice = "If they are another variable's, name that in the corner, as in “Option / Engine”."
    answer = first.ask(question, f"These columns are read as further values of {shown(name)}. {advice}")
    return name if answer == _ADD else other_name
