"""How UVL spells a comparison of sums, with `A.price`, `sum(price)` and `sum(price, F)` as its quantities."""

from decimal import Decimal

from analysis.formats.rule_collection import no_such_name
from analysis.formats.uvl.tokens import take_name
from analysis.language.cursor import END, Cursor
from analysis.language.quantities import Quantity
from analysis.language.sums import SumMessages, SumParser
from analysis.names import as_number, shown

SIGNS = frozenset(["==", "!=", "<", "<=", ">", ">="])
_LOGIC = frozenset(["&", "|", "=>", "<=>", "!", END])


def at_comparison(cursor: Cursor) -> bool:
    """Whether a comparison begins at the cursor: its sign comes before any logic, and not in a bracket."""
    depth = 0
    for at in range(cursor.at, len(cursor.tokens)):
        token = cursor.tokens[at]
        if token == "(":
            depth += 1
        elif token == ")":
            depth -= 1
        if token in SIGNS:
            return depth == 0
        if token in _LOGIC or depth < 0:
            return False
    return False


class UvlSumParser(SumParser):
    messages = SumMessages(
        closing_bracket="an operator or a closing bracket",
        too_many_digits="This product has too many digits.",
        division="A division cannot be represented. Multiply the other side instead.",
    )
    has_unary_minus = False

    def take_sign(self) -> str:
        if self.cursor.token not in SIGNS:
            self.cursor.expected("an operator or a comparison")
        sign = self.cursor.take()
        return "=" if sign == "==" else sign

    def take_operator(self) -> str | None:
        cursor = self.cursor
        if cursor.accept("+"):
            return "+"
        if cursor.accept("-"):
            cursor.accept("+")
            return "-"
        # In `a -1`, the minus has become a part of the number, which is then added.
        return "+" if cursor.token.startswith("-") else None

    def peek_number(self) -> Decimal | None:
        token = self.cursor.token
        if token.startswith((".", "-.")):  # UVL allows `.5` for 0.5.
            token = token.replace(".", "0.")
        return as_number(token)

    def take_quantity(self) -> Quantity:
        return self._total() if self.cursor.next_token == "(" else self._attribute_of_feature()

    def _attribute_of_feature(self) -> Quantity:
        """Reads `A.price`."""
        cursor = self.cursor
        feature = self._feature()
        if not cursor.accept("."):
            message = f"{shown(feature)} is no number. Typed features and text cannot be represented."
            cursor.fail(message, cursor.at - 1)
        return self.attributes.of(self._attribute(), feature)

    def _total(self) -> Quantity:
        """Reads `sum(price)`, `sum(price, F)` or `sum(F, price)`. Tools disagree on which comes first."""
        cursor = self.cursor
        if not cursor.accept("sum"):
            cursor.fail(f"{shown(cursor.token)} cannot be represented. Of UVL's functions, only “sum” can.")
        cursor.expect("(")
        is_feature_first = cursor.next_token == "," and cursor.token.strip('"') not in self.attributes.names
        if is_feature_first:
            feature = self._feature()
            cursor.expect(",")
            attribute = self._attribute()
        else:
            attribute = self._attribute()
            feature = self._feature() if cursor.accept(",") else ""
        cursor.expect(")", "a closing bracket")
        return self.attributes.total(attribute, feature)

    def _feature(self) -> str:
        name = take_name(self.cursor, "a number, or a feature's attribute")
        if name not in self.vocabulary:
            nearest = self.vocabulary.names.nearest(name)
            self.cursor.fail(no_such_name("feature", name, nearest), self.cursor.at - 1)
        return name

    def _attribute(self) -> str:
        name = take_name(self.cursor, "an attribute's name")
        if name not in self.attributes.names:
            nearest = self.attributes.names.nearest(name)
            self.cursor.fail(no_such_name("numeric attribute", name, nearest), self.cursor.at - 1)
        return name
