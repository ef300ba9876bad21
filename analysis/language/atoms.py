"""Parses the statements about variables from which rules are built, and resolves their names."""

from analysis.language.cursor import Cursor
from analysis.language.formulas import ORDERS, Compare, Equal, Formula, In, Is, Not, Row, Table
from analysis.language.hints import fail_unknown_value, fail_unknown_variable
from analysis.language.tokens import SYMBOLS, is_name, spell, take_name
from analysis.names import as_number, shown
from analysis.vocabulary import Variable, Vocabulary


class AtomParser:
    def __init__(self, cursor: Cursor, vocabulary: Vocabulary) -> None:
        self.cursor = cursor
        self.vocabulary = vocabulary
        #: For each token, the sign or keyword that it spells, if any.
        self.symbols = list(map(SYMBOLS.get, map(str.lower, cursor.tokens)))

    def accept(self, symbol: str) -> bool:
        found = self.symbols[self.cursor.at] == symbol
        self.cursor.at += found
        return found

    def statement(self) -> Formula:
        """A variable, and whatever is said about it."""
        cursor = self.cursor
        start = cursor.at
        variable = self._variable("a variable, “not” or “(”")
        symbol = self.symbols[cursor.at]
        if symbol in ORDERS:
            return self._comparison(variable, symbol)
        if symbol in ("=", "!="):
            cursor.at += 1
            return _negated_if(symbol == "!=", self._equality(variable))
        if symbol in ("is", "in") or (symbol == "not" and self._at_not_in(cursor.at)):
            self.accept("is")
            negated = self.accept("not")
            return _negated_if(
                negated, self._set(variable) if self.accept("in") else self._equality(variable)
            )
        if variable.yes is None:
            example = f"{spell(variable.name)} = {spell(variable.values[0])}"
            cursor.fail(
                f"{shown(variable.name)} is not a yes/no variable. Name a value, as in {example}.",
                start,
            )
        return Is(variable.name, variable.yes)

    def at_table(self) -> bool:
        """Whether the bracket at the cursor opens a table's columns, not a formula."""
        after = self.cursor.at + 2
        if self.symbols[after] == ")":
            return self.symbols[after + 1] == "in" or self._at_not_in(after + 1)
        return self.symbols[after] == ","

    def table(self) -> Formula:
        cursor = self.cursor
        cursor.expect("(")
        columns = list(cursor.items(lambda: self._variable("a variable"), ")"))
        negated = self.accept("not")
        if not self.accept("in"):
            cursor.expected("“in” or “not in”")
        cursor.expect("{")
        rows = tuple(cursor.items(lambda: self._row(columns), "}"))
        return _negated_if(negated, Table(tuple(column.name for column in columns), rows))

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

    def _set(self, variable: Variable) -> Formula:
        self.cursor.expect("{", "“{” and a list of values")
        return In(variable.name, tuple(self.cursor.items(lambda: self._value(variable), "}")))

    def _comparison(self, variable: Variable, sign: str) -> Formula:
        cursor = self.cursor
        if variable.numbers is None:
            some = ", ".join(map(spell, variable.values[1:][-2:] or variable.values))
            cursor.fail(
                f"The values of {shown(variable.name)} are not all numbers, so they have no order. "
                f"List the ones you mean, as in {spell(variable.name)} in {{{some}}}."
            )
        cursor.at += 1
        number = as_number(cursor.token)
        if number is None:
            cursor.expected("a number")
        cursor.at += 1
        return Compare(variable.name, sign, number)

    def _equality(self, variable: Variable) -> Formula:
        typed = take_name(self.cursor, f"a value of {shown(variable.name)}")
        if typed in variable.value_names:
            return Is(variable.name, typed)
        if typed in self.vocabulary:
            return Equal(variable.name, typed)
        if not variable.value_names.fitting(typed) and (other := self.vocabulary.names.find(typed)):
            return Equal(variable.name, other)
        return Is(variable.name, self._value_named(variable, typed))

    def _value(self, variable: Variable) -> str:
        cursor = self.cursor
        # Tables are large, and mostly this.
        if cursor.token in variable.value_names and cursor.token.isalnum():
            return cursor.take()
        return self._value_named(variable, take_name(cursor, f"a value of {shown(variable.name)}"))

    def _value_named(self, variable: Variable, typed: str) -> str:
        value = variable.value_names.find(typed)
        if value is None:
            fail_unknown_value(self.cursor, typed, variable)
        return value

    def _variable(self, what: str) -> Variable:
        cursor = self.cursor
        token = cursor.tokens[cursor.at]
        if (
            token.isidentifier()
            and token.isascii()
            and not self.symbols[cursor.at]
            and token in self.vocabulary
        ):
            cursor.at += 1  # Nearly every name is bare, and spelled exactly.
            return self.vocabulary[token]
        if self.symbols[cursor.at]:
            if is_name(cursor.token) and (name := self.vocabulary.names.find(cursor.token)):
                cursor.fail(f"{shown(name)} is also a keyword, so it needs quotes.", suggestion=spell(name))
            cursor.expected(what)
        typed = take_name(cursor, what)
        name = self.vocabulary.names.find(typed)
        if name is None:
            fail_unknown_variable(cursor, typed, self.vocabulary)
        return self.vocabulary[name]


def _negated_if(negated: bool, formula: Formula) -> Formula:
    return Not(formula) if negated else formula
