"""The prices, other attributes, units and descriptions that were edited in a download."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from analysis.errors import Problem
from analysis.formats.notices import about
from analysis.formats.reimport.original_names import OriginalNames
from analysis.language import editing
from analysis.language.quantities import Attributes
from analysis.vocabulary import Attribute, Variable, Vocabulary, bare_value


class FeatureEdits:
    """Compares the features of a `fresh` download with those of an `edited` one, which has the same tree."""

    def __init__(self, fresh: Vocabulary, edited: Vocabulary, names: OriginalNames) -> None:
        self._fresh = fresh
        self._edited = edited
        self._names = names

    def applied_to(self, vocabulary: Vocabulary) -> Vocabulary:
        """The knowledge base's vocabulary with the edits. It is the very same object if there are none."""
        choices = self._names.choices
        attributes = {choices[name]: changes for name, changes in self._changed_features() if name in choices}
        units = self._changed_units()
        variables = self._with_edited_descriptions(vocabulary)
        if not attributes and not units and variables == list(vocabulary):
            return vocabulary
        described = Vocabulary(variables, vocabulary.structure, vocabulary.units)
        return editing.with_attributes(described, attributes, units)

    def warnings(self) -> list[Problem]:
        """Warns of edited attributes on features that stand for no value, as `top` above `top_oak` does."""
        lost = [name for name, _ in self._changed_features() if name not in self._names.choices]
        sentences = about("These stand for no value, so their attributes are left out", lost)
        return [Problem(sentence) for sentence in sentences]

    def _before_and_after(self) -> Iterator[tuple[Variable, Variable]]:
        for feature in self._fresh:
            if feature.name in self._edited:
                yield feature, self._edited[feature.name]

    def _changed_features(self) -> Iterator[tuple[str, dict[str, "Attribute | None"]]]:
        """The name of each feature whose attributes were edited, with the changes."""
        for before, after in self._before_and_after():
            if changes := self._changed_attributes(before, after):
                yield before.name, changes

    def _changed_attributes(self, before: Variable, after: Variable) -> dict[str, "Attribute | None"]:
        """The new values by their attributes' original names, with `None` for one that was removed."""
        old_values = _numbers_and_texts(before)
        new_values = _numbers_and_texts(after)
        changes: dict[str, Attribute | None] = {}
        for name in old_values | new_values:
            if name != self._names.number_attribute and old_values.get(name) != new_values.get(name):
                changes[self._names.attribute(name)] = new_values.get(name)
        return changes

    def _changed_units(self) -> dict[str, str]:
        old_units = self._fresh.derived(Attributes).units
        new_units = self._edited.derived(Attributes).units
        return {
            self._names.attribute(name): unit
            for name, unit in new_units.items()
            if unit != old_units.get(name)
        }

    def _with_edited_descriptions(self, vocabulary: Vocabulary) -> list[Variable]:
        variables = {variable.name: variable for variable in vocabulary}
        for before, after in self._before_and_after():
            if after.description == before.description:
                continue
            if after.name in self._names.variables:
                name = self._names.variables[after.name].name
                variables[name] = replace(variables[name], description=after.description)
            elif after.name in self._names.choices:
                name, value = self._names.choices[after.name]
                descriptions = {**variables[name].value_descriptions, value: after.description}
                variables[name] = replace(variables[name], value_descriptions=descriptions)
        return list(variables.values())


def _numbers_and_texts(feature: Variable) -> dict[str, str | Decimal]:
    values = {name: bare_value(attribute) for name, attribute in feature.attributes.items()}
    return {name: value for name, value in values.items() if isinstance(value, str | Decimal)}
