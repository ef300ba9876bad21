"""How the rule language spells a comparison of sums, such as `2800 + total(weight) <= class`."""

from decimal import Decimal

from analysis import limits
from analysis.language.atoms import AtomParser
from analysis.language.formulas import ORDERS
from analysis.language.hints import fail_with_nearest
from analysis.language.quantities import Quantity
from analysis.language.sums import SumMessages, SumParser
from analysis.language.tokens import is_name, spell, take_name
from analysis.names import as_number, shown

_SIGNS = {*ORDERS, "=", "!="}
_OPERATORS = {"+", "-", "*", "/"}


class RuleSumParser(SumParser):
    """Reads sums from the cursor of an `AtomParser`, which also resolves the names of variables."""

    messages = SumMessages(
        closing_bracket="“+”, “-” or a closing bracket",
        too_many_digits=f"A number in a sum can have at most {limits.DIGITS} digits.",
        division="A sum cannot divide. Multiply the other side instead, or by a number such as 0.5.",
    )
    has_unary_minus = True

    def __init__(self, atoms: AtomParser) -> None:
        super().__init__(atoms.cursor, atoms.vocabulary)
        self._atoms = atoms
        self._symbols = atoms.symbols

    def at_comparison(self) -> bool:
        """Whether a comparison of sums begins at the cursor. The cursor does not move.

        `seats > 4` and `rim = tyre` do not count: `AtomParser` reads those, as `Compare` and `Equal`.
        """
        start = self.cursor.at
        sign_at = self._end_of_sum(start)
        if sign_at == start or self._symbols[sign_at] not in _SIGNS:
            return False
        right_start = sign_at + 1
        if sign_at > start + 1 or self._end_of_sum(right_start) > right_start + 1:
            return True

        # Each side is a single token. Of those, only `4 < seats` and `seats < doors` are sums.
        left = self.cursor.tokens[start]
        right = self.cursor.tokens[right_start]
        if as_number(left) is not None:
            return left not in self.vocabulary
        return self._symbols[sign_at] in ORDERS and is_name(right) and as_number(right) is None

    def _end_of_sum(self, start: int) -> int:
        """Looks ahead over the tokens that could form a sum, and gives the position after them.

        It gives `start` if no sum begins there, or if a bracket is left open.
        """
        tokens = self.cursor.tokens
        at = start
        depth = 0
        wants_term = True
        while True:
            token = tokens[at]
            if token in _OPERATORS or (token == "," and depth):
                wants_term = True
            elif token == "(" and (wants_term or is_name(tokens[at - 1])):
                depth += 1
                wants_term = True
            elif token == ")" and depth:
                depth -= 1
                wants_term = False
            elif is_name(token) and not self._symbols[at] and (wants_term or token.startswith("-")):
                # The `-1` of `a -1` is taken in, so that `take_operator` can say what is wrong with it.
                wants_term = False
            else:
                return start if depth else at
            at += 1

    def take_sign(self) -> str:
        sign = self._symbols[self.cursor.at]
        if sign is None or sign not in _SIGNS:
            self.cursor.expected("“+”, “-” or a comparison such as “<=”")
        self.cursor.at += 1
        return sign

    def take_operator(self) -> str | None:
        token = self.cursor.token
        if token in ("+", "-"):
            return self.cursor.take()
        if token.startswith("-") and as_number(token) is not None:
            self.cursor.fail("A minus needs a space on each side.", suggestion=f"- {token[1:]}")
        return None

    def peek_number(self) -> Decimal | None:
        cursor = self.cursor
        # An attribute can be named like a number, as the column `2027` of a price list is.
        if cursor.next_token == "(" and cursor.token in self.attributes.names:
            return None
        return as_number(cursor.token)

    def take_quantity(self) -> Quantity:
        if self.cursor.next_token != "(":
            return self._number_of_variable()
        # An attribute that is itself called `total` goes in quotes.
        quantity = self._total() if self.cursor.token.lower() == "total" else self._attribute_of_variable()
        self.cursor.expect(")", "a closing bracket")
        return quantity

    def _number_of_variable(self) -> Quantity:
        variable = self._atoms.variable("a number, a variable or a total")
        if variable.numbers is None:
            message = f"The values of {shown(variable.name)} are not all numbers, so it has no amount."
            self.cursor.fail(message, self.cursor.at - 1)
        return Quantity.number(variable)

    def _attribute_of_variable(self) -> Quantity:
        """Reads `weight(engine)`, up to its closing bracket."""
        attribute = self._attribute()
        self.cursor.expect("(")
        variable = self._atoms.variable("a variable")
        return self.attributes.of(attribute, variable.name)

    def _total(self) -> Quantity:
        """Reads `total(weight)` or `total(weight, Frame)`, up to its closing bracket."""
        cursor = self.cursor
        cursor.take()
        cursor.expect("(")
        attribute = self._attribute()
        if not cursor.accept(","):
            return self.attributes.total(attribute)
        feature = self._atoms.variable("a feature").name
        tree = self.vocabulary.structure
        if tree is None or feature not in tree.features:
            instead = f"{spell(attribute)}({spell(feature)})"
            cursor.fail(f"{shown(feature)} is not a feature of the tree. Write {instead}.", cursor.at - 1)
        return self.attributes.total(attribute, feature)

    def _attribute(self) -> str:
        cursor = self.cursor
        typed = take_name(cursor, "an attribute, such as weight")
        if attribute := self.attributes.names.find(typed):
            return attribute
        fault = f"Nothing has a number as its attribute {shown(typed)}."
        fail_with_nearest(cursor, typed, self.attributes.names, fault)
