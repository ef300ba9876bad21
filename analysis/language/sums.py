"""Parses comparisons of sums, such as `2800 + total(weight) <= class`."""

from decimal import Decimal

from analysis import limits
from analysis.language.arithmetic import NOT_LINEAR, has_too_many_digits, limit_fault, negated, times
from analysis.language.atoms import AtomParser
from analysis.language.formulas import ORDERS, Formula, Linear, Not, Sum, Term
from analysis.language.quantities import Attributes, Quantity
from analysis.language.tokens import is_name, spell, take_name
from analysis.names import as_number, shown

_SIGNS = {*ORDERS, "=", "!="}
_OPERATORS = {"+", "-", "*", "/"}
_ONE = Decimal(1)


class SumParser(AtomParser):
    def at_comparison(self) -> bool:
        """Whether the cursor is at a comparison that is more than a variable against one number or name."""
        start, tokens = self.cursor.at, self.cursor.tokens
        sign = self._end_of_sum(start)
        if sign == start or self.symbols[sign] not in _SIGNS:
            return False
        if sign - start > 1 or self._end_of_sum(sign + 1) - sign > 2:
            return True
        if as_number(tokens[start]) is not None:
            return tokens[start] not in self.vocabulary
        return (
            self.symbols[sign] in ORDERS and is_name(tokens[sign + 1]) and as_number(tokens[sign + 1]) is None
        )

    def _end_of_sum(self, at: int) -> int:
        """It goes by the shape alone. Inside an open bracket it gives up, and gives its start."""
        start, tokens, depth, wants_term = at, self.cursor.tokens, 0, True
        while True:
            token = tokens[at]
            if token in _OPERATORS or (token == "," and depth):
                wants_term = True
            elif token == "(" and (wants_term or is_name(tokens[at - 1])):
                depth, wants_term = depth + 1, True
            elif token == ")" and depth:
                depth, wants_term = depth - 1, False
            elif is_name(token) and not self.symbols[at] and (wants_term or token.startswith("-")):
                wants_term = False
            else:
                return start if depth else at
            at += 1

    def comparison(self) -> Formula:
        cursor, start = self.cursor, self.cursor.at
        left, sign = self._sum(), self.symbols[cursor.at] or ""
        if sign not in _SIGNS:
            cursor.expected("“+”, “-” or a comparison such as “<=”")
        cursor.at += 1
        atom = Linear(left, sign.replace("!", ""), self._sum())
        if fault := limit_fault(atom):
            cursor.fail(fault, start)
        return Not(atom) if sign == "!=" else atom

    def _sum(self) -> Sum:
        cursor, terms = self.cursor, list(self._product())
        while cursor.token in ("+", "-"):
            terms += self._product() if cursor.take() == "+" else negated(self._product())
        if cursor.token.startswith("-") and as_number(cursor.token) is not None:
            cursor.fail("A minus needs a space on each side.", suggestion=f"- {cursor.token[1:]}")
        return tuple(terms)

    def _product(self) -> Sum:
        cursor, terms = self.cursor, self._factor()
        while cursor.token == "*":
            at = cursor.at
            cursor.at += 1
            terms = times(terms, self._factor()) or cursor.fail(NOT_LINEAR, at)
            if any(has_too_many_digits(term.factor) for term in terms):
                cursor.fail(f"A number in a sum can have at most {limits.DIGITS} digits.", at)
        if cursor.token == "/":
            cursor.fail("A sum cannot divide. Multiply the other side instead, or by a number such as 0.5.")
        return terms

    def _factor(self) -> Sum:
        cursor = self.cursor
        number = as_number(cursor.token)
        if number is not None and not self._at_attribute():
            cursor.at += 1
            return (Term(number),)
        if cursor.token not in ("(", "-"):
            return (Term(_ONE, self._function() if cursor.tokens[cursor.at + 1] == "(" else self._number()),)
        cursor.descend()
        if cursor.take() == "-":
            terms = negated(self._factor())
        else:
            terms = self._sum()
            cursor.expect(")", "“+”, “-” or a closing bracket")
        cursor.ascend()
        return terms

    def _at_attribute(self) -> bool:
        """An attribute can be named like a number, as the column `2027` of a price list is."""
        cursor = self.cursor
        return (
            cursor.tokens[cursor.at + 1] == "(" and cursor.token in self.vocabulary.derived(Attributes).names
        )

    def _number(self) -> Quantity:
        variable = self._variable("a number, a variable or a total")
        if variable.numbers is None:
            self.cursor.fail(
                f"The values of {shown(variable.name)} are not all numbers, so it has no amount.",
                self.cursor.at - 1,
            )
        return Quantity.number(variable)

    def _function(self) -> Quantity:
        """An attribute that is itself called `total` goes in quotes."""
        cursor, attributes = self.cursor, self.vocabulary.derived(Attributes)
        is_total = cursor.token.lower() == "total"
        cursor.at += 2 * is_total
        attribute = self._attribute(attributes)
        if not is_total:
            cursor.at += 1
            quantity = attributes.of(attribute, self._variable("a variable").name)
        elif cursor.accept(","):
            feature, tree = self._variable("a feature").name, self.vocabulary.structure
            if tree is None or feature not in tree.features:
                instead = f"{spell(attribute)}({spell(feature)})"
                cursor.fail(f"{shown(feature)} is not a feature of the tree. Write {instead}.", cursor.at - 1)
            quantity = attributes.total(attribute, feature)
        else:
            quantity = attributes.total(attribute)
        cursor.expect(")", "a closing bracket")
        return quantity

    def _attribute(self, attributes: Attributes) -> str:
        cursor = self.cursor
        typed = take_name(cursor, "an attribute, such as weight")
        if attribute := attributes.names.find(typed):
            return attribute
        nearest, fault = (
            attributes.names.nearest(typed),
            f"Nothing has a number as its attribute {shown(typed)}.",
        )
        hint = f" Did you mean {shown(nearest)}?" if nearest else ""
        cursor.fail(fault + hint, cursor.at - 1, nearest and spell(nearest))
