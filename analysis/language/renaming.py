"""Renames a variable or a value, so that every rule keeps its meaning and, if it can, its wording.

When the variable `seats` becomes `places`, `seats > 4` becomes `places > 4`. When its value `7` becomes
`many`, the values are no longer all numbers, so the rule has to list them: `seats in {5, many}`.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from analysis.errors import InputError, Problem
from analysis.language.cases import AmountWhen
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
    Row,
    Table,
    map_atoms,
    quantities_in,
)
from analysis.language.parser import parse_rule
from analysis.language.printer import print_rule
from analysis.language.quantities import Kind, Quantity
from analysis.language.tokens import TOKENS, is_name, spell, take_name
from analysis.names import shown
from analysis.structure import Group, Structure
from analysis.vocabulary import Choice, Default, Variable, Vocabulary

T = TypeVar("T")


def spelled_out(atom: Compare | Equal, vocabulary: Vocabulary) -> In | Table:
    """The same statement with its values listed, so that it does not depend on what they are called."""
    if isinstance(atom, Compare):
        values = atom.matching(vocabulary[atom.variable])
        return In(atom.variable, tuple(values))
    rows = vocabulary[atom.left].shared_values(vocabulary[atom.right])
    return Table((atom.left, atom.right), tuple(rows))


@dataclass(frozen=True)
class Rename:
    """Gives the name `to` to a variable, or to one of its values if `value` is given.

    Its methods give a vocabulary, a choice, a formula or a rule's text as it is after the rename. Where they
    take `old` and `new`, those are the vocabularies before and after.
    """

    variable: str
    value: str | None
    to: str

    def making_way(self) -> "Rename":
        """The rename that frees the new name first, in records that outlive a removal, such as orders.

        Say the value "blue" was removed, and "navy" is now renamed to "blue". Old orders still have the
        removed "blue". It becomes "blue (removed)" there, so that those orders are not taken for navy ones.
        """
        removed = f"{self.to} (removed)"
        if self.value is None:
            return Rename(self.to, None, removed)
        return Rename(self.variable, self.to, removed)

    def vocabulary(self, old: Vocabulary) -> Vocabulary:
        """The renamed vocabulary, unchecked. `editing.renamed` checks it."""
        variables = [self._declaration(variable) for variable in old]
        tree = old.structure
        if tree is not None:
            groups = tuple(self._group(group) for group in tree.groups)
            tree = Structure(self._variable_name(tree.root), groups)
        return Vocabulary(variables, tree, old.units)

    def choice(self, choice: Choice) -> Choice:
        return Choice(self._variable_name(choice.variable), self._value_name(choice.variable, choice.value))

    def formula(self, formula: Formula, old: Vocabulary, new: Vocabulary) -> Formula:
        return map_atoms(formula, lambda atom: self._atom(atom, old, new))

    def text(self, text: str, old: Vocabulary, new: Vocabulary) -> str:
        """The author's text with the name swapped, if that still says the same, and otherwise a fresh print.

        Raises `InputError` if the result cannot be read, or if the rename changes a number that a sum uses,
        as renaming the value 4 to 5 would in `legs + 1 > 3`.
        """
        wanted = self.formula(parse_rule(text, old), old, new)
        _require_same_numbers(wanted, new)
        for attempt in (text, self.swapped(text)):
            if _reads_as(attempt, wanted, new):
                return attempt
        printed = print_rule(wanted, new)
        parse_rule(printed, new)  # With the printer's brackets, it may be nested too deep.
        return printed

    def swapped(self, text: str) -> str:
        """The text with the new name for each token that reads like the old one, whatever it stands for."""
        old_name = self.variable if self.value is None else self.value
        cursor = Cursor(text, TOKENS)
        pieces: list[str] = []
        copied_up_to = 0
        for position, (start, end) in enumerate(cursor.spans()):
            cursor.at = position
            if is_name(cursor.token) and take_name(cursor, "a name").casefold() == old_name.casefold():
                pieces.append(text[copied_up_to:start])
                pieces.append(spell(self.to))
                copied_up_to = end
        pieces.append(text[copied_up_to:])
        return "".join(pieces)

    def _variable_name(self, variable: str) -> str:
        return self.to if self.value is None and variable == self.variable else variable

    def _value_name(self, variable: str, value: str) -> str:
        return self.to if variable == self.variable and value == self.value else value

    def _declaration(self, variable: Variable) -> Variable:
        if variable.name != self.variable:
            return self._with_renamed_conditions(variable)
        if self.value is None:
            return replace(variable, name=self.to)
        values = [self._value_name(variable.name, value) for value in variable.values]
        return variable.with_values(values, {self.value: self.to})

    def _with_renamed_conditions(self, variable: Variable) -> Variable:
        if not variable.conditions:
            return variable
        defaults = [Default(value, when and self.choice(when)) for value, when in variable.defaults]
        amounts = [line._replace(when=self.choice(line.when)) for line in variable.conditional_amounts]
        return replace(variable, defaults=tuple(defaults), conditional_amounts=tuple(amounts))

    def _group(self, group: Group) -> Group:
        children = tuple(self._variable_name(child) for child in group.children)
        return replace(group, parent=self._variable_name(group.parent), children=children)

    def _atom(self, atom: Atom, old: Vocabulary, new: Vocabulary) -> Atom:
        match atom:
            case Constant():
                return atom
            case Is():
                return Is(self._variable_name(atom.variable), self._value_name(atom.variable, atom.value))
            case In():
                values = tuple(self._value_name(atom.variable, value) for value in atom.values)
                return In(self._variable_name(atom.variable), values)
            case Table():
                variables = tuple(self._variable_name(name) for name in atom.variables)
                rows = tuple(self._row(atom.variables, row) for row in atom.rows)
                return Table(variables, rows)
            case Linear():
                return atom.map_quantities(self._quantity)
            case Compare() | Equal():
                return self._kept_or_spelled_out(atom, old, new)

    def _row(self, variables: tuple[str, ...], row: Row) -> Row:
        cells = zip(variables, row, strict=True)
        return tuple(None if value is None else self._value_name(name, value) for name, value in cells)

    def _quantity(self, quantity: Quantity) -> Quantity:
        conditional = {}
        for name, by_value in self._by_choice(quantity.conditional).items():
            conditional[name] = {value: self._lines(lines) for value, lines in by_value.items()}
        subject = self._variable_name(quantity.subject)
        return replace(
            quantity, subject=subject, amounts=self._by_choice(quantity.amounts), conditional=conditional
        )

    def _by_choice(self, by_variable: Mapping[str, Mapping[str, T]]) -> dict[str, dict[str, T]]:
        renamed = {}
        for name, by_value in by_variable.items():
            entries = {self._value_name(name, value): entry for value, entry in by_value.items()}
            renamed[self._variable_name(name)] = entries
        return renamed

    def _lines(self, lines: Sequence[AmountWhen]) -> list[AmountWhen]:
        return [AmountWhen(self.choice(when), amount) for when, amount in lines]

    def _kept_or_spelled_out(self, atom: Compare | Equal, old: Vocabulary, new: Vocabulary) -> Atom:
        """The atom in its own form if that still means the same, and otherwise with its values listed.

        `seats > 4` and `rim = tyre` read the names of values, so renaming a value can change their meaning.
        """
        listed = self._atom(spelled_out(atom, old), old, new)
        kept: Compare | Equal
        if isinstance(atom, Equal):
            kept = Equal(self._variable_name(atom.left), self._variable_name(atom.right))
        else:
            kept = replace(atom, variable=self._variable_name(atom.variable))
            if new[kept.variable].numbers is None:
                return listed
        return kept if spelled_out(kept, new) == listed else listed


def _require_same_numbers(renamed: Formula, new: Vocabulary) -> None:
    """Refuses a rename that gives a value another number, if a sum calculates with that number."""
    for quantity in quantities_in(renamed):
        if quantity.kind is not Kind.NUMBER:
            continue
        if quantity.amounts != Quantity.number(new[quantity.subject]).amounts:
            raise InputError(Problem(f"It calculates with the values of {shown(quantity.subject)}."))


def _reads_as(text: str, formula: Formula, vocabulary: Vocabulary) -> bool:
    try:
        return parse_rule(text, vocabulary) == formula
    except InputError:
        return False
