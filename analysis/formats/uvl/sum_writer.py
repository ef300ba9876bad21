"""Writes comparisons of sums in UVL, and refuses those that UVL would count differently."""

from collections.abc import Callable
from dataclasses import replace

from analysis.errors import InputError, Problem
from analysis.formats.features import FeatureModel
from analysis.formats.uvl.amount_helpers import AmountHelpers
from analysis.language.formulas import Linear, Sum, Term
from analysis.language.quantities import Attributes, Kind, Quantity
from analysis.names import FreshNames, shown
from analysis.vocabulary import Choice, Variable, Vocabulary


def attribute_keys(vocabulary: Vocabulary) -> set[str]:
    """The name of every attribute that the vocabulary has, be it a number or not."""
    keys = set(vocabulary.units)
    for variable in vocabulary:
        keys.update(variable.attributes, variable.each)
        for line in variable.conditional_amounts:
            keys.update(line.amounts)
        for attributes in variable.value_attributes.values():
            keys.update(attributes)
    return keys


def number_attribute(vocabulary: Vocabulary) -> str:
    """The name of the attribute in which the feature for a value holds that value's number."""
    return FreshNames(attribute_keys(vocabulary)).like("number")


class SumWriter:
    """Writes the comparisons of one document. `spelled` gives a name as it stands in the file.

    UVL calculates only with attributes. So `legs + 1` is written as `sum(number, legs) + 1`, and the feature
    `legs_4` gets the attribute `number 4`. That changes the `model`, so the constraints must be written
    before the tree is.
    """

    def __init__(
        self,
        vocabulary: Vocabulary,
        model: FeatureModel,
        helpers: AmountHelpers,
        spelled: Callable[[str], str],
    ) -> None:
        self._vocabulary = vocabulary
        self._model = model
        self._helpers = helpers
        self._spelled = spelled
        self._number_attribute = number_attribute(vocabulary)

    def comparison(self, atom: Linear) -> str:
        sign = "==" if atom.sign == "=" else atom.sign
        return f"{self._sum(atom.left)} {sign} {self._sum(atom.right)}"

    def _sum(self, terms: Sum) -> str:
        """The terms with only `+` between them, and each product in brackets. Tools disagree on all else."""
        return " + ".join(self._term(term) for term in terms)

    def _term(self, term: Term) -> str:
        number = f"{term.factor:f}" if term.factor else "0"  # The grammar has no -0.
        if term.quantity is None:
            return number
        quantity = self._quantity(term.quantity)
        return quantity if term.factor == 1 else f"({number} * {quantity})"

    def _quantity(self, quantity: Quantity) -> str:
        if quantity.kind is Kind.NUMBER:
            self._add_numbers_to_features(quantity)
        else:
            self._require_distinct_name(quantity.attribute)
            self._require_same_count(quantity)
        attribute = self._spelled(quantity.attribute or self._number_attribute)
        if not quantity.subject:
            return f"sum({attribute})"
        feature = self._spelled(self._model.names.of_variable[quantity.subject])
        is_of_one_feature = quantity.kind is Kind.ATTRIBUTE and self._vocabulary[quantity.subject].yes
        if not is_of_one_feature:
            return f"sum({attribute}, {feature})"
        if quantity.conditional:
            return self._with_helpers(quantity)
        if quantity.amounts[quantity.subject]:
            return f"{feature}.{attribute}"
        return f"(0 * sum({attribute}))"  # The feature lacks the attribute, which counts as 0.

    def _with_helpers(self, quantity: Quantity) -> str:
        """The amount of one feature and of its helpers, but not of any other feature below it."""
        attribute = self._spelled(quantity.attribute)
        feature = self._model.names.of_variable[quantity.subject]
        tree = self._vocabulary.structure
        if tree is None or not tree.groups_of(quantity.subject):
            return f"sum({attribute}, {self._spelled(feature)})"
        counted = [feature] if quantity.amounts[quantity.subject] else []
        counted += self._helpers.under(feature, quantity.attribute)
        terms = [f"{self._spelled(name)}.{attribute}" for name in counted]
        return f"({' + '.join(terms)})"

    def _add_numbers_to_features(self, quantity: Quantity) -> None:
        features = self._model.features
        for value, number in quantity.amounts[quantity.subject].items():
            name = self._model.names.of_choice[Choice(quantity.subject, value)]
            attributes = {**features[name].attributes, self._number_attribute: number}
            features[name] = replace(features[name], attributes=attributes)

    def _require_distinct_name(self, attribute: str) -> None:
        for other in self._vocabulary.derived(Attributes).amounts:
            if other != attribute and self._spelled(other) == self._spelled(attribute):
                both = f"{shown(attribute)} and {shown(other)}"
                raise InputError(Problem(f"UVL cannot tell {both} apart. DIMACS and .kb can."))

    def _require_same_count(self, quantity: Quantity) -> None:
        for variable in self._variables_under(quantity):
            if self._is_counted_differently(variable, quantity):
                what = f"the attribute {shown(quantity.attribute)} of {shown(variable.name)}"
                raise InputError(Problem(f"UVL would count {what} differently. DIMACS and .kb can hold it."))

    def _variables_under(self, quantity: Quantity) -> list[Variable]:
        """The variables that UVL adds up for the quantity. Those outside the tree are hung under its root."""
        tree = self._vocabulary.structure
        is_total_of_root = quantity.kind is Kind.TOTAL and tree is not None and quantity.subject == tree.root
        if is_total_of_root or not quantity.subject:
            return list(self._vocabulary)
        return [self._vocabulary[name] for name in quantity.amounts]

    def _is_counted_differently(self, variable: Variable, quantity: Quantity) -> bool:
        all_amounts = self._vocabulary.derived(Attributes).amounts[quantity.attribute]
        if variable.name in all_amounts and variable.name not in quantity.amounts:
            return True  # It is outside the tree, but UVL would count it under the root.
        if not variable.yes:
            # A price on `top` itself, and not on its values, counts nowhere here. UVL would count it.
            return quantity.attribute in variable.attributes
        # A price on the "no" counts here, but UVL has no amount for a feature that is not chosen.
        by_value = quantity.amounts.get(variable.name, {})
        return any(amount != 0 for value, amount in by_value.items() if value != variable.yes)
