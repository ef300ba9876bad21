"""UVL's arithmetic: `A.price`, `sum(price)` and `sum(price, F)`, in linear comparisons."""

from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal

from analysis.errors import InputError, Problem
from analysis.formats.features import FeatureModel
from analysis.formats.gathering import unknown
from analysis.formats.uvl.tokens import take_name
from analysis.language.arithmetic import NOT_LINEAR, has_too_many_digits, limit_fault, negated, times
from analysis.language.cursor import END, Cursor
from analysis.language.formulas import Formula, Linear, Not, Sum, Term
from analysis.language.quantities import Amounts, Attributes, Kind, Quantity
from analysis.names import FreshNames, as_number, shown
from analysis.vocabulary import Choice, Vocabulary

SIGNS = frozenset(["==", "!=", "<", "<=", ">", ">="])
_LOGIC = frozenset(["&", "|", "=>", "<=>", "!", END])


def at_comparison(cursor: Cursor) -> bool:
    """Whether a comparison's sign comes before any logic, outside all brackets that open from here on."""
    depth = 0
    for at in range(cursor.at, len(cursor.tokens)):
        token = cursor.tokens[at]
        depth += (token == "(") - (token == ")")
        if token in _LOGIC or token in SIGNS or depth < 0:
            return token in SIGNS and not depth
    return False


class SumReader:
    def __init__(self, cursor: Cursor, vocabulary: Vocabulary) -> None:
        self._cursor, self._vocabulary, self._attributes = cursor, vocabulary, vocabulary.derived(Attributes)

    def comparison(self) -> Formula:
        cursor, start = self._cursor, self._cursor.at
        left = self._sum()
        if cursor.token not in SIGNS:
            cursor.expected("an operator or a comparison")
        sign = cursor.take()
        atom = Linear(left, "=" if sign in ("==", "!=") else sign, self._sum())
        if fault := limit_fault(atom):
            cursor.fail(fault, start)
        return Not(atom) if sign == "!=" else atom

    def _sum(self) -> Sum:
        cursor, terms = self._cursor, list(self._product())
        while cursor.token == "+" or cursor.token.startswith("-"):
            # In `a -1`, the minus has become part of the number.
            is_minus = cursor.accept("-")
            cursor.accept("+")
            terms += negated(self._product()) if is_minus else self._product()
        return tuple(terms)

    def _product(self) -> Sum:
        cursor, terms = self._cursor, self._factor()
        while cursor.accept("*"):
            at = cursor.at - 1
            terms = times(terms, self._factor()) or cursor.fail(NOT_LINEAR, at)
            if any(has_too_many_digits(term.factor) for term in terms):
                cursor.fail("This product has too many digits.", at)
        if cursor.token == "/":
            cursor.fail("A division cannot be represented. Multiply the other side instead.")
        return terms

    def _factor(self) -> Sum:
        cursor = self._cursor
        if (
            number := as_number(
                cursor.token.replace(".", "0.") if cursor.token.lstrip("-")[:1] == "." else cursor.token
            )
        ) is not None:
            cursor.at += 1
            return (Term(number),)
        if cursor.token != "(":
            return (
                Term(
                    Decimal(1), self._total() if cursor.tokens[cursor.at + 1] == "(" else self._attribute_of()
                ),
            )
        cursor.descend()
        cursor.at += 1
        terms = self._sum()
        cursor.expect(")", "an operator or a closing bracket")
        cursor.ascend()
        return terms

    def _attribute_of(self) -> Quantity:
        cursor = self._cursor
        feature = self._feature()
        if not cursor.accept("."):
            cursor.fail(
                f"{shown(feature)} is no number. Typed features and text cannot be represented.",
                cursor.at - 1,
            )
        return self._attributes.of(self._attribute(), feature)

    def _total(self) -> Quantity:
        """Tools disagree on whether the attribute or the feature comes first."""
        cursor, feature = self._cursor, ""
        if cursor.token != "sum":
            cursor.fail(f"{shown(cursor.token)} cannot be represented. Of UVL's functions, only “sum” can.")
        cursor.at += 2
        if cursor.tokens[cursor.at + 1] == "," and cursor.token.strip('"') not in self._attributes.names:
            feature = self._feature()
            cursor.at += 1
        attribute = self._attribute()
        feature = self._feature() if not feature and cursor.accept(",") else feature
        cursor.expect(")", "a closing bracket")
        return self._attributes.total(attribute, feature)

    def _feature(self) -> str:
        name = take_name(self._cursor, "a number, or a feature's attribute")
        if name not in self._vocabulary:
            self._cursor.fail(
                unknown("feature", name, self._vocabulary.names.nearest(name)), self._cursor.at - 1
            )
        return name

    def _attribute(self) -> str:
        name, names = take_name(self._cursor, "an attribute's name"), self._attributes.names
        if name not in names:
            self._cursor.fail(unknown("numeric attribute", name, names.nearest(name)), self._cursor.at - 1)
        return name


def attribute_keys(vocabulary: Vocabulary) -> set[str]:
    keys = set(vocabulary.units)
    for variable in vocabulary:
        keys.update(variable.attributes, *variable.value_attributes.values())
    return keys


def number_attribute(vocabulary: Vocabulary) -> str:
    """The name under which a value's feature gets that value's number."""
    return FreshNames(attribute_keys(vocabulary)).like("number")


class SumWriter:
    """A variable's number becomes an attribute of the features for its values, so use it before the tree."""

    def __init__(self, vocabulary: Vocabulary, model: FeatureModel, spelled: Callable[[str], str]) -> None:
        self._vocabulary, self._model, self._spelled = vocabulary, model, spelled
        self._number = number_attribute(vocabulary)

    def comparison(self, atom: Linear) -> str:
        return f"{self._sum(atom.left)} {'==' if atom.sign == '=' else atom.sign} {self._sum(atom.right)}"

    def _sum(self, terms: Sum) -> str:
        """With no minus, and each product in brackets, as tools disagree on how operators bind."""
        return " + ".join(self._term(*term) for term in terms)

    def _term(self, factor: Decimal, quantity: Quantity | None) -> str:
        number = f"{factor:f}" if factor else "0"
        if quantity is None:
            return number
        return self._quantity(quantity) if factor == 1 else f"({number} * {self._quantity(quantity)})"

    def _quantity(self, quantity: Quantity) -> str:
        features, attribute = self._model.features, quantity.attribute or self._number
        if quantity.kind is Kind.NUMBER:
            for value, number in quantity.amounts[quantity.subject].items():
                name = self._model.names.of_choice[Choice(quantity.subject, value)]
                features[name] = replace(
                    features[name], attributes={**features[name].attributes, attribute: number}
                )
        else:
            self._require_writable(quantity)
        if not quantity.subject:
            return f"sum({self._spelled(attribute)})"
        feature = self._spelled(self._model.names.of_variable[quantity.subject])
        if quantity.kind is Kind.ATTRIBUTE and self._vocabulary[quantity.subject].yes:
            return (
                f"{feature}.{self._spelled(attribute)}"
                if quantity.amounts[quantity.subject]
                else f"(0 * sum({self._spelled(attribute)}))"
            )
        return f"sum({self._spelled(attribute)}, {feature})"

    def _require_writable(self, quantity: Quantity) -> None:
        for other in self._vocabulary.derived(Attributes).amounts:
            if other != quantity.attribute and self._spelled(other) == self._spelled(quantity.attribute):
                both = f"{shown(quantity.attribute)} and {shown(other)}"
                raise InputError(Problem(f"UVL cannot tell {both} apart. DIMACS and .kb can."))
        tree = self._vocabulary.structure
        is_whole = not quantity.subject or (
            tree is not None and quantity.subject == tree.root and quantity.kind is Kind.TOTAL
        )
        for variable in self._vocabulary if is_whole else map(self._vocabulary.__getitem__, quantity.amounts):
            own = quantity.amounts.get(variable.name, {})
            if variable.yes:
                differs = any(amount for value, amount in own.items() if value != variable.yes)
            else:
                differs = quantity.attribute in variable.attributes
            # Variables outside the tree are hung under its root.
            if differs or (variable.name not in quantity.amounts and variable.name in self._having(quantity)):
                what = f"the attribute {shown(quantity.attribute)} of {shown(variable.name)}"
                raise InputError(Problem(f"UVL would count {what} differently. DIMACS and .kb can hold it."))

    def _having(self, quantity: Quantity) -> Amounts:
        return self._vocabulary.derived(Attributes).amounts[quantity.attribute]
