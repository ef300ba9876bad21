"""A rule that is one table: finding its rows, changing them, and telling two tables apart."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

from analysis.language.english import listed
from analysis.language.formulas import Formula, In, Is, Not, Row, Table, atoms_of
from analysis.names import Names

#: Some variables, each with the values that are of interest.
Focus: TypeAlias = Mapping[str, Collection[str]]


@dataclass(frozen=True)
class RuleTable:
    """Its rows are the only allowed combinations, or else forbidden ones."""

    variables: tuple[str, ...]
    rows: tuple[Row, ...]
    is_allowed: bool = True

    @classmethod
    def of(cls, formula: Formula | None) -> "RuleTable | None":
        inner = formula.operand if isinstance(formula, Not) else formula
        return cls(inner.variables, inner.rows, inner is formula) if isinstance(inner, Table) else None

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
        return [at for at, row in enumerate(self.rows) if all(self.hits(row, focus))]

    def search(self, text: str) -> list[int]:
        """The rows that have each word, which is a value or reads `variable=value`."""
        columns = [Names(filter(None, column)) for column in zip(*self.rows, strict=True)]
        found, names = list(range(len(self.rows))), Names(self.variables)
        is_one_value = any(column.fitting(text.strip()) for column in columns)
        words = [text.strip()] if is_one_value else "=".join(map(str.strip, text.split("="))).split()
        for word in words if self.rows else ():
            name, _, value = word.rstrip(",").rpartition("=")
            if variable := names.find(name):
                wanted = {variable: columns[self.variables.index(variable)].fitting(value)}
                found = [at for at in found if all(self.hits(self.rows[at], wanted))]
            else:
                fitting = {value for column in columns for value in column.fitting(word)}
                found = [at for at in found if not fitting.isdisjoint(self.rows[at])]
        return found

    def closest(self, focus: Focus) -> "RuleTable":
        """The rows that cover the most of what is in focus."""
        scores = [sum(self.hits(row, focus)) for row in self.rows]
        best = max(scores, default=0)
        return self.with_rows(row for row, score in zip(self.rows, scores, strict=True) if score == best)

    def narrowed(self, variables: Sequence[str]) -> "RuleTable":
        places = [self.variables.index(name) for name in variables]
        rows = (tuple(row[at] for at in places) for row in self.rows)
        return replace(self, variables=tuple(variables)).with_rows(rows)

    def with_rows(self, rows: Iterable[Row]) -> "RuleTable":
        return replace(self, rows=tuple(dict.fromkeys(rows)))

    def changes_to(self, new: "RuleTable | None") -> "tuple[RuleTable, RuleTable] | None":
        """The rows that go and those that come. `None` unless the two are tables of the same kind."""
        if new is None or (sorted(new.variables), new.is_allowed) != (
            sorted(self.variables),
            self.is_allowed,
        ):
            return None
        before, after = set(self.rows), new.narrowed(self.variables).rows
        staying = before.intersection(after)
        return (
            self.with_rows(row for row in self.rows if row not in staying),
            self.with_rows(row for row in after if row not in staying),
        )


def focus_of(formula: Formula | None) -> Focus:
    """The values that a rule names outside tables."""
    focus: dict[str, set[str]] = {}
    for atom in atoms_of(formula) if formula else ():
        if isinstance(atom, Is | In):
            focus.setdefault(atom.variable, set()).update(
                atom.values if isinstance(atom, In) else [atom.value]
            )
    return focus
