"""Helper features that let UVL's sums count the amounts that depend on a choice.

Say a tray costs 40, but 0 with the package. The feature `tray` keeps its price of 40, and gets an optional
child with the difference, which a constraint chooses just when that price applies:

    tray {price 40}
        optional
            "_helper_tray_price_0" {abstract true, price -40}

    "_helper_tray_price_0" <=> (tray & package)

So every sum over the tray comes out right, and the number of configurations stays. Only the amounts that some
rule adds up get a helper.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from analysis import limits
from analysis.errors import InputError, Problem
from analysis.formats.conditions import conditions_by_amount
from analysis.formats.document import Document
from analysis.formats.features import HELPER_PREFIX, FeatureModel
from analysis.formats.propositions import Propositions
from analysis.language.arithmetic import has_too_many_digits
from analysis.language.cases import AmountWhen
from analysis.language.formulas import And, Formula, Iff, Is, quantities_in
from analysis.language.quantities import Attributes, Quantity
from analysis.names import shown
from analysis.structure import Group, GroupKind, Structure
from analysis.vocabulary import EXACT, YES, Choice


class _UnwritableError(Exception):
    """Says which amount UVL cannot hold."""


class AmountHelpers:
    """Adds the helpers for a document's rules to its `model`."""

    def __init__(self, document: Document, model: FeatureModel, propositions: Propositions) -> None:
        #: For each helper, the constraint that says when it is chosen.
        self.definitions: list[Formula] = []
        self._model = model
        self._attributes = document.vocabulary.derived(Attributes)
        self._propositions = propositions
        #: The names of the helpers, by attribute and by the feature that they stand under.
        self._names: dict[tuple[str, str], list[str]] = {}
        for rule_id, rule in zip(document.rule_ids(), document.rules, strict=True):
            try:
                for quantity in quantities_in(rule.formula):
                    self._add_for_quantity(quantity)
            except _UnwritableError as error:
                fault = f"The rule {shown(rule_id)} counts {error}, which UVL cannot hold."
                raise InputError(Problem(f"{fault} DIMACS and .kb can.", rule.line)) from None
        self._add_to_tree()

    def under(self, feature: str, attribute: str) -> list[str]:
        return self._names.get((attribute, feature), [])

    def notices(self) -> Iterator[str]:
        if not self.definitions:
            return
        yield (
            f"Helper features were added ({len(self.definitions):,}), so that sums count the amounts that "
            "depend on a choice. They do not change the number of configurations."
        )
        if len(self._model.features) > limits.VARIABLES:
            yield f"With over {limits.VARIABLES:,} features, Community KB cannot read the file back."

    def _add_for_quantity(self, quantity: Quantity) -> None:
        if not quantity.attribute:
            return
        if not quantity.conditional and self._exists_only_in_helpers(quantity.attribute):
            quantity = self._attributes.total(quantity.attribute)  # A sum needs some feature to have it.
        for variable, by_value in quantity.conditional.items():
            for value, lines in by_value.items():
                plain = quantity.amounts[variable].get(value)
                self._add_for_choice(quantity.attribute, Choice(variable, value), plain, lines)

    def _exists_only_in_helpers(self, attribute: str) -> bool:
        return not any(self._attributes.amounts[attribute].values())

    def _add_for_choice(
        self, attribute: str, choice: Choice, plain: Decimal | None, lines: Sequence[AmountWhen]
    ) -> None:
        feature = self._model.names.of_choice.get(choice)
        if feature is None:
            raise _UnwritableError(f"a {attribute} for not choosing {shown(choice.variable)}")
        if (attribute, feature) in self._names:
            return
        names = self._names[attribute, feature] = []
        for amount, condition in conditions_by_amount(lines).items():
            if amount == plain:
                continue
            difference = EXACT.subtract(amount, plain or 0)
            if has_too_many_digits(difference):
                raise _UnwritableError(
                    f"a difference of {difference:f} in the {attribute} of {shown(feature)}"
                )
            name = self._model.add_abstract(f"{HELPER_PREFIX}{feature}_{attribute}_{amount:f}")
            helper = self._model.features[name]
            self._model.features[name] = replace(
                helper, attributes={**helper.attributes, attribute: difference}
            )
            applies = self._propositions.of_condition(And((Is(*choice), condition)))
            self.definitions.append(Iff(Is(name, YES), applies))
            names.append(name)

    def _add_to_tree(self) -> None:
        tree = self._model.tree
        groups = []
        for (_, feature), names in self._names.items():
            if names:
                groups.append(Group(feature, GroupKind.OPTIONAL, tuple(names)))
        if groups:
            self._model.tree = Structure(tree.root, (*tree.groups, *groups))
