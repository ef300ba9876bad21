"""Reads a rule as a table, and changes its rows to those that a person has given."""

from collections.abc import Iterable, Sequence

from analysis.language.formulas import Row
from analysis.language.tables import RuleTable
from analysis.names import shown
from analysis.vocabulary import Vocabulary
from community_kb.knowledge.typed_input import read_choices
from community_kb.knowledge.vocabularies import formula_of, vocabulary_of
from community_kb.proposals.models import Rule
from community_kb.runtime.refusals import InvalidError

#: One row as it was typed. `None` stands for any value.
_Cells = Sequence[str | None]


def table_of(rule: Rule) -> RuleTable:
    table = RuleTable.of(formula_of(rule.text, rule.version))
    if table is None:
        raise InvalidError(f"Rule {rule.number} is not a table.")
    return table


def read_row(cells: _Cells, table: RuleTable, vocabulary: Vocabulary, field: str) -> Row:
    """Checks a typed row against the table's variables. A fault is reported as one of `field`."""
    width = len(table.variables)
    if len(cells) != width:
        raise InvalidError(f"A row has {width} cells, one for each variable, not {len(cells)}.", field)
    row: list[str | None] = []
    for variable, cell in zip(table.variables, cells, strict=True):
        if cell:
            [choice] = read_choices([(variable, cell)], vocabulary, field)
            row.append(choice.value)
        else:
            row.append(cell)
    return tuple(row)


def with_rows_changed(rule: Rule, added: Iterable[_Cells], removed: Iterable[_Cells]) -> RuleTable:
    """The rule's table with rows added and removed. Removing a row that it lacks is refused."""
    table = table_of(rule)
    vocabulary = vocabulary_of(rule.kb)
    removed_rows = {read_row(cells, table, vocabulary, "remove_rows") for cells in removed}
    missing_rows = removed_rows.difference(table.rows)
    if missing_rows:
        text = ", ".join(cell or "*" for cell in missing_rows.pop())
        raise InvalidError(f"The table has no row {shown(text)}.", "remove_rows")
    kept_rows = [row for row in table.rows if row not in removed_rows]
    added_rows = [read_row(cells, table, vocabulary, "add_rows") for cells in added]
    return table.with_rows(kept_rows + added_rows)
