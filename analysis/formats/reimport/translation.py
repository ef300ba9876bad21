"""Says the sums, prices and descriptions of a returning download in the knowledge base's own words."""

from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal

from analysis.errors import InputError, Problem
from analysis.formats.features import FeatureNames
from analysis.formats.notices import about
from analysis.formats.uvl.sums import attribute_keys, number_attribute
from analysis.language import editing
from analysis.language.quantities import Attributes, Kind, Quantity
from analysis.names import shown
from analysis.vocabulary import YES, Attribute, Choice, Variable, Vocabulary, plain


class OwnWords:
    """Leads from the names in a download back to those of the vocabulary that it was written from."""

    def __init__(
        self, vocabulary: Vocabulary, names: FeatureNames, writable: Callable[[str], str], root: str
    ) -> None:
        self._root = root
        self._vocabulary = vocabulary
        self._names = names
        self._variables = {feature: vocabulary[name] for name, feature in names.of_variable.items()}
        self._choices = {feature: choice for choice, feature in names.of_choice.items()}
        self._number = number_attribute(vocabulary)
        self._attributes = {writable(name): name for name in attribute_keys(vocabulary)}

    def with_edits(self, file: Vocabulary, unedited: Vocabulary) -> Vocabulary:
        """The own vocabulary, with what `file` has changed in the `unedited` download's features."""
        changes = {}
        variables = {variable.name: variable for variable in self._vocabulary}
        for feature in unedited:
            if feature.name not in file:
                continue
            edited = file[feature.name]
            if feature.name in self._choices and (cells := self._changed_attributes(feature, edited)):
                changes[self._choices[feature.name]] = cells
            if edited.description != feature.description:
                self._describe(variables, edited)
        old_units = unedited.derived(Attributes).units
        units = {
            self._own(name): unit
            for name, unit in file.derived(Attributes).units.items()
            if unit != old_units.get(name)
        }
        if not changes and not units and list(variables.values()) == list(self._vocabulary):
            return self._vocabulary
        described = Vocabulary(variables.values(), self._vocabulary.structure, self._vocabulary.units)
        return editing.with_attributes(described, changes, units)

    def about_lost_edits(self, file: Vocabulary, unedited: Vocabulary) -> list[Problem]:
        """A feature that only holds others together is no value, and so can have no price."""
        lost = [
            feature.name
            for feature in unedited
            if feature.name in file
            and feature.name not in self._choices
            and self._changed_attributes(feature, file[feature.name])
        ]
        return list(map(Problem, about("These stand for no value, so their attributes are left out", lost)))

    def quantity(self, quantity: Quantity, vocabulary: Vocabulary, line: int) -> Quantity:
        """`vocabulary` is the one with the file's edits. Raises `InputError` if a rule here cannot say it."""
        attribute = self._own(quantity.attribute)
        attributes = vocabulary.derived(Attributes)
        variable = self._variables.get(quantity.subject)
        is_total = quantity.kind is Kind.TOTAL
        if variable and is_total and self._is_number_of(variable, quantity):
            return Quantity.number(variable)
        if attribute in attributes.amounts and self._choices.keys() >= quantity.amounts.keys():
            tree = vocabulary.structure
            if is_total and quantity.subject in ("", self._root):
                return attributes.total(attribute)
            if variable and is_total and tree and variable.name in tree.features:
                return attributes.total(attribute, variable.name)
            if variable and (is_total or variable.yes):
                return attributes.of(attribute, variable.name)
        subject = f" of {shown(quantity.subject)}" if quantity.subject else ""
        fault = f"A rule here cannot add up the {quantity.attribute}{subject}."
        advice = "Take it of all values, as in sum(price), or of one variable, as in sum(price, top)."
        raise InputError(Problem(f"{fault} {advice}", line))

    def _own(self, attribute: str) -> str:
        return self._attributes.get(attribute, attribute)

    def _changed_attributes(self, feature: Variable, edited: Variable) -> dict[str, "Attribute | None"]:
        """`None` for one that was removed."""
        before = _numbers_and_texts(feature)
        after = _numbers_and_texts(edited)
        names = [name for name in before | after if name != self._number]
        return {self._own(name): after.get(name) for name in names if before.get(name) != after.get(name)}

    def _describe(self, variables: dict[str, Variable], edited: Variable) -> None:
        if edited.name in self._variables:
            name = self._variables[edited.name].name
            variables[name] = replace(variables[name], description=edited.description)
        elif edited.name in self._choices:
            name, value = self._choices[edited.name]
            descriptions = {**variables[name].value_descriptions, value: edited.description}
            variables[name] = replace(variables[name], value_descriptions=descriptions)

    def _is_number_of(self, variable: Variable, quantity: Quantity) -> bool:
        """Whether it adds up the attribute in which the writer put the variable's own numbers."""
        if quantity.attribute != self._number or variable.numbers is None:
            return False
        features = self._names.of_choice
        numbers = {
            features[Choice(variable.name, value)]: {YES: it} for value, it in variable.numbers.items()
        }
        return quantity.amounts == numbers


def _numbers_and_texts(feature: Variable) -> dict[str, str | Decimal]:
    attributes = {name: plain(attribute) for name, attribute in feature.attributes.items()}
    return {name: attribute for name, attribute in attributes.items() if isinstance(attribute, str | Decimal)}
