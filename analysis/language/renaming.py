"""Renames a variable or a value, so that every rule keeps its meaning and, if it can, its wording."""

from contextlib import suppress
from dataclasses import dataclass, replace

from analysis.errors import InputError, Problem
from analysis.language.cursor import Cursor
from analysis.language.formulas import (
    Atom,
    Compare,
    Constant,
    Equal,
    Formula,
    In,
    Is,
    Linear,
    Table,
    map_atoms,
    sums_in,
)
from analysis.language.parser import parse_rule
from analysis.language.printer import print_rule
from analysis.language.quantities import Kind, Quantity
from analysis.language.tokens import TOKENS, is_name, spell, take_name
from analysis.names import shown
from analysis.structure import Structure
from analysis.vocabulary import Choice, Variable, Vocabulary


def spelled_out(atom: Compare | Equal, vocabulary: Vocabulary) -> In | Table:
    """The same statement with its values listed, so that it no longer hangs on what they are called."""
    if isinstance(atom, Compare):
        return In(atom.variable, tuple(atom.matching(vocabulary[atom.variable])))
    return Table((atom.left, atom.right), tuple(vocabulary[atom.left].shared_values(vocabulary[atom.right])))


@dataclass(frozen=True)
class Rename:
    """Of `variable` itself, or of its `value` if one is given."""

    variable: str
    value: str | None
    to: str

    def vocabulary(self, old: Vocabulary) -> Vocabulary:
        variables = [self._declaration(variable) for variable in old]
        if old.structure is None:
            return Vocabulary(variables, None, old.units)
        groups = tuple(
            replace(group, parent=self._name(group.parent), children=tuple(map(self._name, group.children)))
            for group in old.structure.groups
        )
        return Vocabulary(variables, Structure(self._name(old.structure.root), groups), old.units)

    def making_way(self) -> "Rename":
        """Moves aside whatever had the new name before it was removed, so that it is not taken for this."""
        removed = f"{self.to} (removed)"
        if self.value is None:
            return Rename(self.to, None, removed)
        return Rename(self.variable, self.to, removed)

    def choice(self, choice: Choice) -> Choice:
        return Choice(self._name(choice.variable), self._value(*choice))

    def formula(self, formula: Formula, old: Vocabulary, new: Vocabulary) -> Formula:
        return map_atoms(formula, lambda atom: self._atom(atom, old, new))

    def text(self, text: str, old: Vocabulary, new: Vocabulary) -> str:
        """The author's words with the name swapped, if they still say the same. Or else a fresh print.

        Raises `InputError` if a sum takes its number from the name of the value, and that would change,
        or if the result cannot be read.
        """
        wanted = self.formula(parse_rule(text, old), old, new)
        for quantity in (it for atom in sums_in(wanted) for it in atom.quantities if it.kind is Kind.NUMBER):
            if quantity.amounts != Quantity.number(new[quantity.subject]).amounts:
                raise InputError(Problem(f"It calculates with the values of {shown(quantity.subject)}."))
        for attempt in (text, self.swapped(text)):
            with suppress(InputError):
                if parse_rule(attempt, new) == wanted:
                    return attempt
        printed = print_rule(wanted, new)
        parse_rule(printed, new)  # With the printer's brackets, it may be nested too deep.
        return printed

    def swapped(self, text: str) -> str:
        """With the new name for each word that reads like the old one, whatever it stands for."""
        cursor = Cursor(text, TOKENS)
        former = (self.variable if self.value is None else self.value).casefold()
        pieces: list[str] = []
        done = 0
        for at, (start, end) in enumerate(cursor.spans()):
            cursor.at = at
            if is_name(cursor.token) and take_name(cursor, "a name").casefold() == former:
                pieces += text[done:start], spell(self.to)
                done = end
        return "".join([*pieces, text[done:]])

    def _name(self, variable: str) -> str:
        return self.to if self.value is None and variable == self.variable else variable

    def _value(self, variable: str, value: str) -> str:
        return self.to if (variable, value) == (self.variable, self.value) else value

    def _declaration(self, variable: Variable) -> Variable:
        if variable.name != self.variable:
            return variable
        if self.value is None:
            return replace(variable, name=self.to)
        values = [self._value(variable.name, value) for value in variable.values]
        return variable.with_values(values, {self.value: self.to})

    def _atom(self, atom: Atom, old: Vocabulary, new: Vocabulary) -> Atom:
        match atom:
            case Constant():
                return atom
            case Is():
                return Is(*self.choice(Choice(atom.variable, atom.value)))
            case In():
                return In(
                    self._name(atom.variable), tuple(self._value(atom.variable, v) for v in atom.values)
                )
            case Table():
                rows = tuple(
                    tuple(v and self._value(name, v) for name, v in zip(atom.variables, row, strict=True))
                    for row in atom.rows
                )
                return Table(tuple(map(self._name, atom.variables)), rows)
            case Linear():
                return atom.map_quantities(self._quantity)
            case Compare() | Equal():
                return self._by_name_or_listed(atom, old, new)

    def _quantity(self, quantity: Quantity) -> Quantity:
        amounts = {
            self._name(name): {self._value(name, value): amount for value, amount in own.items()}
            for name, own in quantity.amounts.items()
        }
        return replace(quantity, subject=self._name(quantity.subject), amounts=amounts)

    def _by_name_or_listed(self, atom: Compare | Equal, old: Vocabulary, new: Vocabulary) -> Atom:
        """`seats > 4` and `rim = tyre` read the values' names, so renaming a value can change them."""
        listed = self._atom(spelled_out(atom, old), old, new)
        same: Compare | Equal
        if isinstance(atom, Equal):
            same = Equal(self._name(atom.left), self._name(atom.right))
        else:
            same = replace(atom, variable=self._name(atom.variable))
            if new[same.variable].numbers is None:
                return listed
        return same if spelled_out(same, new) == listed else listed
