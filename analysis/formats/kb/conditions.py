"""The condition of a default or an amount: `when Frame = Motor`, `when Drawer` or `when not Drawer`.

A condition may name a variable that is declared further down. So it is first only taken apart, and its names
are looked up once all variables are there.
"""

from typing import NamedTuple

from analysis.language.cursor import END, Cursor
from analysis.language.hints import fail_unknown_value, fail_unknown_variable
from analysis.language.tokens import SYMBOLS, spell, take_name
from analysis.names import shown
from analysis.vocabulary import Choice, Variable, Vocabulary

_ONE_CHOICE = "A condition is one choice, as in “when Frame = Motor”. For several, write a line for each."


class TypedCondition(NamedTuple):
    """A condition whose names are not yet looked up."""

    cursor: Cursor
    #: The position of the variable's name among the cursor's tokens.
    at: int
    variable: str
    #: `None` if a yes/no variable stands alone.
    value: str | None
    is_negated: bool

    def choice_in(self, vocabulary: Vocabulary) -> Choice:
        name = vocabulary.names.find(self.variable)
        if name is None:
            self.cursor.at = self.at + 1
            fail_unknown_variable(self.cursor, self.variable, vocabulary)
        return Choice(name, self._value_of(vocabulary[name]))

    def _value_of(self, variable: Variable) -> str:
        if self.value is None:
            return self._yes_or_no(variable)
        value = variable.value_names.find(self.value)
        if value is None:
            self.cursor.at = self.at + 3
            fail_unknown_value(self.cursor, self.value, variable)
        return value

    def _yes_or_no(self, variable: Variable) -> str:
        if variable.yes is None or variable.no is None:
            example = f"{spell(variable.name)} = {spell(variable.values[0])}"
            self.cursor.fail(f"{shown(variable.name)} needs a value here, as in {example}.", self.at)
        return variable.no if self.is_negated else variable.yes


def take_condition(cursor: Cursor) -> TypedCondition | None:
    """Reads `when` and the choice after it, if that is what comes next."""
    if cursor.token.lower() != "when":
        return None
    cursor.take()
    is_negated = _accept_symbol(cursor, "not")
    at = cursor.at
    variable = take_name(cursor, "a variable")
    value = None
    if not is_negated and _accept_symbol(cursor, "="):
        value = take_name(cursor, "a value")
    if cursor.token not in ("{", END):
        cursor.fail(_ONE_CHOICE)
    return TypedCondition(cursor, at, variable, value, is_negated)


def _accept_symbol(cursor: Cursor, symbol: str) -> bool:
    if SYMBOLS.get(cursor.token.lower()) != symbol:
        return False
    cursor.take()
    return True


def write_condition(condition: Choice, vocabulary: Vocabulary) -> str:
    """The condition as it follows `when`."""
    name = spell(condition.variable)
    if condition.value == vocabulary[condition.variable].yes:
        return name
    return f"{name} = {spell(condition.value)}"
