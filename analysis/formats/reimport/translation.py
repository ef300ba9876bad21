"""Translates the rules that were added to a download into the knowledge base's own words.

`type_city` becomes `type = city`, `sum(price, top)` becomes `price(top)`, and `sum(number, legs)` is `legs`.
"""

from collections.abc import Iterable
from dataclasses import replace

from analysis.errors import InputError, Problem
from analysis.formats.document import Document, SourceRule
from analysis.formats.reimport.original_names import OriginalNames
from analysis.formats.writing import write_document
from analysis.language.formulas import Atom, Constant, Formula, Is, Linear, atoms_of, map_atoms, sums_in
from analysis.language.printer import print_rule
from analysis.language.quantities import Attributes, Kind, Quantity
from analysis.names import shown
from analysis.structure import Group, Structure
from analysis.vocabulary import YES, Choice, Variable, Vocabulary


class RuleTranslator:
    """`tree` is that of the download, and `vocabulary` is the knowledge base's, with the file's edits."""

    def __init__(self, names: OriginalNames, tree: Structure | None, vocabulary: Vocabulary) -> None:
        self._names = names
        self._root = tree.root if tree else ""
        self._vocabulary = vocabulary
        self._meanings = _meanings_of_features(names, tree)

    def translate(self, rules: Iterable[SourceRule]) -> tuple[SourceRule, ...]:
        """Raises `InputError` for a rule that cannot be said here, or that would mean something else."""
        translated = tuple(self._rule(rule) for rule in rules)
        self._require_same_sums(translated)
        return translated

    def _rule(self, rule: SourceRule) -> SourceRule:
        # Only helpers have no meaning. Those of UVL may be counted in a sum, but not named.
        named = [atom.variable for atom in atoms_of(rule.formula) if isinstance(atom, Is)]
        if any(feature not in self._meanings for feature in named):
            fault = "This clause is a part of a rule that is no longer here, and cannot be read on its own."
            raise InputError(Problem(f"{fault} Import a .kb file or a workbook.", rule.line))
        formula = map_atoms(rule.formula, lambda atom: self._atom(atom, rule.line))
        return replace(rule, formula=formula, text=print_rule(formula, self._vocabulary))

    def _atom(self, atom: Atom, line: int) -> Formula:
        if isinstance(atom, Linear):
            return atom.map_quantities(lambda quantity: self._quantity(quantity, line))
        if isinstance(atom, Is):
            return self._meanings[atom.variable]
        return atom

    def _quantity(self, quantity: Quantity, line: int) -> Quantity:
        variable = self._names.variables.get(quantity.subject)
        if variable and self._is_number_of(variable, quantity):
            return Quantity.number(variable)
        if translated := self._attribute_quantity(quantity, variable):
            return translated
        subject = f" of {shown(quantity.subject)}" if quantity.subject else ""
        fault = f"A rule here cannot add up the {quantity.attribute}{subject}."
        advice = "Take it of all values, as in sum(price), or of one variable, as in sum(price, top)."
        raise InputError(Problem(f"{fault} {advice}", line))

    def _is_number_of(self, variable: Variable, quantity: Quantity) -> bool:
        """Whether the quantity is `sum(number, legs)` for this variable, with none of its numbers edited."""
        if quantity.kind is not Kind.TOTAL or quantity.attribute != self._names.number_attribute:
            return False
        if variable.numbers is None:
            return False
        in_file = {self._names.choices.get(feature): amounts for feature, amounts in quantity.amounts.items()}
        as_written = {
            Choice(variable.name, value): {YES: number} for value, number in variable.numbers.items()
        }
        return in_file == as_written

    def _attribute_quantity(self, quantity: Quantity, variable: Variable | None) -> Quantity | None:
        """Translates a quantity that adds up an attribute. `variable` is the one that it names, if any.

        - `sum(price)`, or the sum under the root, becomes `total(price)`.
        - `sum(price, Frame)` becomes `total(price, Frame)`, if `Frame` is in the knowledge base's own tree.
        - `sum(price, top)` becomes `price(top)`, and `lamp.price` of a yes/no variable `price(lamp)`.
        - `top_oak.price` gives `None`, as the rule language cannot name the amount of a single value.
        """
        attribute = self._names.attribute(quantity.attribute)
        attributes = self._vocabulary.derived(Attributes)
        counted = [feature for feature in quantity.amounts if not self._names.is_helper(feature)]
        counts_only_values = all(feature in self._names.choices for feature in counted)
        if attribute not in attributes.amounts or not counts_only_values:
            return None
        is_total = quantity.kind is Kind.TOTAL
        if is_total and quantity.subject in ("", self._root):
            return attributes.total(attribute)
        if variable is None:
            return None
        tree = self._vocabulary.structure
        if is_total and tree and variable.name in tree.features:
            return attributes.total(attribute, variable.name)
        if is_total or variable.yes:
            return attributes.of(attribute, variable.name)
        return None

    def _require_same_sums(self, rules: Iterable[SourceRule]) -> None:
        """Refuses a sum that would count more here than in the file, such as the price of a "no".

        The UVL writer refuses exactly the sums that UVL counts differently, so trying to write is the test.
        """
        with_sums = tuple(rule for rule in rules if sums_in(rule.formula))
        if not with_sums:
            return
        try:
            write_document(Document(self._vocabulary, with_sums), "uvl")
        except InputError as error:
            raise InputError(Problem(error.problems[0].message, with_sums[0].line)) from None


def _meanings_of_features(names: OriginalNames, tree: Structure | None) -> dict[str, Formula]:
    """What choosing each feature of a download says of the knowledge base's variables."""
    meanings: dict[str, Formula] = {
        feature: Is(choice.variable, choice.value) for feature, choice in names.choices.items()
    }
    if tree is None:
        return meanings
    # A feature that stands for no value, such as `top` above `top_oak`, is chosen whenever its parent is.
    # The outline runs from the root down, so a parent has its meaning before its children need it.
    meanings.setdefault(tree.root, Constant(True))
    for _, item in tree.outline():
        if isinstance(item, Group):
            for child in item.children:
                meanings.setdefault(child, meanings[item.parent])
    return meanings
