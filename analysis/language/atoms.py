"""Parses the atoms of a strict rule, such as `fuel = 4l` or a table, and resolves the names in them."""

from typing import NoReturn

from analysis.language.cursor import Cursor
from analysis.language.formulas import ORDERS, Compare, Equal, Formula, In, Is, Row, Table, negated_if
from analysis.language.hints import fail_unknown_value, fail_unknown_variable
from analysis.language.tokens import SYMBOLS, is_name, spell, take_name
from analysis.names import as_number, shown
from analysis.vocabulary import Variable, Vocabulary


class AtomParser:
    """Reads one atom at a time from the cursor. `parser` builds on it to join them."""

    def __init__(self, cursor: Cursor, vocabulary: Vocabulary) -> None:
        self.cursor = cursor
        self.vocabulary = vocabulary
        #: For each token, the sign or keyword that it spells, if any. `map` is the fastest way to get them.
        self.symbols = list(map(SYMBOLS.get, map(str.lower, cursor.tokens)))

    def accept(self, symbol: str) -> bool:
        """Like `Cursor.accept`, for any spelling of a sign or keyword."""
        if self.symbols[self.cursor.at] != symbol:
            return False
        self.cursor.at += 1
        return True

    def statement(self) -> Formula:
        """Reads a variable, and whatever is said about it."""
        cursor = self.cursor
        variable = self.variable("a variable, “not” or “(”")
        symbol = self.symbols[cursor.at]
        if symbol in ORDERS:
            return self._comparison(variable, symbol)
        if symbol in ("=", "!="):
            cursor.at += 1
            return negated_if(symbol == "!=", self._equality(variable))
        if symbol in ("is", "in") or (symbol == "not" and self._at_not_in(cursor.at)):
            return self._in_words(variable)
        if variable.yes is None:
            example = f"{spell(variable.name)} = {spell(variable.values[0])}"
            message = f"{shown(variable.name)} is not a yes/no variable. Name a value, as in {example}."
            cursor.fail(message, cursor.at - 1)
        return Is(variable.name, variable.yes)

    def variable(self, what: str) -> Variable:
        """Reads a variable's name. `what` says what was expected, if there is no name."""
        cursor = self.cursor
        token = cursor.tokens[cursor.at]
        if self.symbols[cursor.at]:
            self._fail_at_symbol(what)
        if token.isidentifier() and token.isascii() and token in self.vocabulary:
            cursor.at += 1  # A short cut: nearly every name is bare, and spelled exactly.
            return self.vocabulary[token]
        typed = take_name(cursor, what)
        name = self.vocabulary.names.find(typed)
        if name is None:
            fail_unknown_variable(cursor, typed, self.vocabulary)
        return self.vocabulary[name]

    def at_table(self) -> bool:
        """Whether the bracket at the cursor opens a table's columns, not a formula."""
        after_name = self.cursor.at + 2
        if self.symbols[after_name] == ")":
            return self.symbols[after_name + 1] == "in" or self._at_not_in(after_name + 1)
        return self.symbols[after_name] == ","

    def table(self) -> Formula:
        """Reads `(x, y) in {(a, b), (c, *)}`, or the same with `not in`."""
        cursor = self.cursor
        cursor.expect("(")
        columns = list(cursor.items(lambda: self.variable("a variable"), ")"))
        is_negated = self.accept("not")
        if not self.accept("in"):
            cursor.expected("“in” or “not in”")
        cursor.expect("{")
        rows = tuple(cursor.items(lambda: self._row(columns), "}"))
        names = tuple(column.name for column in columns)
        return negated_if(is_negated, Table(names, rows))

    def _fail_at_symbol(self, what: str) -> NoReturn:
        """Fails as a sign or a keyword stands where a variable should."""
        cursor = self.cursor
        name = self.vocabulary.names.find(cursor.token)
        if name and is_name(cursor.token):
            cursor.fail(f"{shown(name)} is also a keyword, so it needs quotes.", suggestion=spell(name))
        cursor.expected(what)

    def _at_not_in(self, at: int) -> bool:
        return self.symbols[at] == "not" and self.symbols[at + 1] == "in"

    def _row(self, columns: list[Variable]) -> Row:
        cursor = self.cursor
        cursor.expect("(", "“(” to begin a row")
        row: list[str | None] = []
        for column in columns:
            if row and not cursor.accept(","):
                cursor.expected(f"“,” and a value for {shown(column.name)}")
            row.append(None if cursor.accept("*") else self._value(column))
        if not cursor.accept(")"):
            cursor.expected(f"“)”, as a row has {len(columns)} values")
        return tuple(row)

    def _in_words(self, variable: Variable) -> Formula:
        """Reads `is a`, `is not a`, `in {a, b}` or `not in {a, b}`. An `is` may precede the last two."""
        self.accept("is")
        is_negated = self.accept("not")
        formula = self._set(variable) if self.accept("in") else self._equality(variable)
        return negated_if(is_negated, formula)

    def _set(self, variable: Variable) -> Formula:
        self.cursor.expect("{", "“{” and a list of values")
        values = tuple(self.cursor.items(lambda: self._value(variable), "}"))
        return In(variable.name, values)

    def _comparison(self, variable: Variable, sign: str) -> Formula:
        """Reads `< 4`, with the cursor at the sign."""
        cursor = self.cursor
        if variable.numbers is None:
            cursor.fail(_has_no_order(variable))
        cursor.at += 1
        number = as_number(cursor.token)
        if number is None:
            cursor.expected("a number")
        cursor.at += 1
        return Compare(variable.name, sign, number)

    def _equality(self, variable: Variable) -> Formula:
        """Reads what follows `=`: a value, or another variable.

        The name is tried as a value spelled exactly, then as a variable spelled exactly, then as a value
        spelled loosely (in another case, or 4.0 for 4), and last as a variable spelled loosely.
        """
        typed = take_name(self.cursor, f"a value of {shown(variable.name)}")
        if typed in variable.value_names:
            return Is(variable.name, typed)
        if typed in self.vocabulary:
            return Equal(variable.name, typed)
        if not variable.value_names.fitting(typed):
            other = self.vocabulary.names.find(typed)
            if other:
                return Equal(variable.name, other)
        return Is(variable.name, self._value_named(variable, typed))

    def _value(self, variable: Variable) -> str:
        cursor = self.cursor
        # A short cut: tables are large, and nearly all their values are bare and spelled exactly.
        if cursor.token in variable.value_names and cursor.token.isalnum():
            return cursor.take()
        typed = take_name(cursor, f"a value of {shown(variable.name)}")
        return self._value_named(variable, typed)

    def _value_named(self, variable: Variable, typed: str) -> str:
        value = variable.value_names.find(typed)
        if value is None:
            fail_unknown_value(self.cursor, typed, variable)
        return value


def _has_no_order(variable: Variable) -> str:
    # The example lists two values. Of a variable with only two it lists one, as both would say nothing.
    examples = variable.values[-2:] if len(variable.values) > 2 else variable.values[-1:]
    listed = ", ".join(spell(value) for value in examples)
    return (
        f"The values of {shown(variable.name)} are not all numbers, so they have no order. "
        f"List the ones you mean, as in {spell(variable.name)} in {{{listed}}}."
    )
