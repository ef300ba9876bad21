"""A rule that is one table: finding its rows, changing them, and telling two tables apart."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

from analysis.language.formulas import Formula, In, Is, Not, Row, Table, atoms_of
from analysis.names import Names, listed

#: The values that are of interest, by variable. With `{"paint": {"red"}}`, the rows of interest are those
#: that cover red paint: their cell for `paint` is `red` or `*`.
Focus: TypeAlias = Mapping[str, Collection[str]]


@dataclass(frozen=True)
class RuleTable:
    """A table whose rows are the only allowed combinations if `is_allowed`, and otherwise forbidden ones."""

    variables: tuple[str, ...]
    rows: tuple[Row, ...]
    is_allowed: bool = True

    @classmethod
    def of(cls, formula: Formula | None) -> "RuleTable | None":
        """The table that a rule is. `None` if the rule is anything more than a table or its negation."""
        if isinstance(formula, Table):
            return cls(formula.variables, formula.rows)
        if isinstance(formula, Not) and isinstance(formula.operand, Table):
            return cls(formula.operand.variables, formula.operand.rows, is_allowed=False)
        return None

    def __str__(self) -> str:
        kind = "the only allowed" if self.is_allowed else "forbidden"
        return f"A table of {kind} combinations of {listed(self.variables)}."

    @property
    def formula(self) -> Formula:
        table = Table(self.variables, self.rows)
        return table if self.is_allowed else Not(table)

    def hits(self, row: Row, focus: Focus) -> list[bool]:
        """For each variable in focus, whether the row covers one of its values."""
        cells = zip(self.variables, row, strict=True)
        return [value is None or value in focus[name] for name, value in cells if name in focus]

    def positions(self, focus: Focus) -> list[int]:
        """The positions of the rows that cover a value of every variable in focus."""
        return [position for position, row in enumerate(self.rows) if all(self.hits(row, focus))]

    def search(self, text: str) -> list[int]:
        """The positions of the rows that match each word of the text: a value, or `variable=value`."""
        if not self.rows:
            return []
        columns = [_values_in(column) for column in zip(*self.rows, strict=True)]
        positions = list(range(len(self.rows)))
        for word in _search_words(text, columns):
            positions = self._matching(positions, word, columns)
        return positions

    def _matching(self, positions: list[int], word: str, columns: list[Names]) -> list[int]:
        """Those of the rows that match one word of a search. A `*` matches only if the variable is named."""
        typed_variable, _, typed_value = word.rstrip(",").rpartition("=")
        if variable := Names(self.variables).find(typed_variable):
            column = columns[self.variables.index(variable)]
            focus = {variable: column.fitting(typed_value)}
            return [position for position in positions if all(self.hits(self.rows[position], focus))]
        values: set[str] = set()
        for column in columns:
            values.update(column.fitting(word))
        return [position for position in positions if not values.isdisjoint(self.rows[position])]

    def closest(self, focus: Focus) -> "RuleTable":
        """The table with only those rows that cover the most of what is in focus."""
        scores = [self.hits(row, focus).count(True) for row in self.rows]
        best = max(scores, default=0)
        return self.with_rows(row for row, score in zip(self.rows, scores, strict=True) if score == best)

    def narrowed(self, variables: Sequence[str]) -> "RuleTable":
        """The table with only these columns, in this order."""
        columns = [self.variables.index(name) for name in variables]
        rows = []
        for row in self.rows:
            rows.append(tuple(row[column] for column in columns))
        return replace(self, variables=tuple(variables)).with_rows(rows)

    def with_rows(self, rows: Iterable[Row]) -> "RuleTable":
        """The table with these rows instead of its own, each of them once."""
        return replace(self, rows=tuple(dict.fromkeys(rows)))

    def changes_to(self, new: "RuleTable | None") -> "tuple[RuleTable, RuleTable] | None":
        """The rows that go and the rows that come if `new` replaces this table.

        `None` unless the two have the same variables, in any order, and both allow or both forbid.
        """
        if new is None or new.is_allowed != self.is_allowed:
            return None
        if sorted(new.variables) != sorted(self.variables):
            return None
        new_rows = new.narrowed(self.variables).rows
        staying = set(self.rows).intersection(new_rows)
        removed = self.with_rows(row for row in self.rows if row not in staying)
        added = self.with_rows(row for row in new_rows if row not in staying)
        return removed, added


def _values_in(column: Iterable[str | None]) -> Names:
    return Names(value for value in column if value is not None)


def _search_words(text: str, columns: list[Names]) -> list[str]:
    """The words of a search. A value such as "dark blue" stays whole, and `paint = red` is one word."""
    whole = text.strip()
    if any(column.fitting(whole) for column in columns):
        return [whole]
    without_spaces_around_signs = "=".join(piece.strip() for piece in text.split("="))
    return without_spaces_around_signs.split()


def focus_of(formula: Formula | None) -> Focus:
    """The values that a rule names outside tables."""
    if formula is None:
        return {}
    focus: dict[str, set[str]] = {}
    for atom in atoms_of(formula):
        if isinstance(atom, Is):
            focus.setdefault(atom.variable, set()).add(atom.value)
        elif isinstance(atom, In):
            focus.setdefault(atom.variable, set()).update(atom.values)
    return focus
