"""Tables from rows that a person has given."""

from collections.abc import Iterable, Sequence

from analysis.language.formulas import Row
from analysis.language.tables import RuleTable
from analysis.names import shown
from analysis.vocabulary import Vocabulary
from community_kb.knowledge.typed_input import read_choices
from community_kb.knowledge.vocabularies import formula_of, vocabulary_of
from community_kb.proposals.models import Rule
from community_kb.runtime.refusals import InvalidError

_Cells = Sequence[str | None]


def table_of(rule: Rule) -> RuleTable:
    table = RuleTable.of(formula_of(rule.text, rule.version))
    if table is None:
        raise InvalidError(f"Rule {rule.number} is not a table.")
    return table


def read_row(cells: _Cells, table: RuleTable, vocabulary: Vocabulary, field: str) -> Row:
    """`None` stands for any value."""
    if len(cells) != len(table.variables):
        raise InvalidError(
            f"A row has {len(table.variables)} cells, one for each variable, not {len(cells)}.", field
        )
    pairs = list(zip(table.variables, cells, strict=True))
    return tuple(cell and read_choices([(name, cell)], vocabulary, field)[0].value for name, cell in pairs)


def with_rows_changed(rule: Rule, added: Iterable[_Cells], removed: Iterable[_Cells]) -> RuleTable:
    table, vocabulary = table_of(rule), vocabulary_of(rule.kb)
    gone = {read_row(cells, table, vocabulary, "remove_rows") for cells in removed}
    for row in gone.difference(table.rows):
        raise InvalidError(
            f"The table has no row {shown(', '.join(cell or '*' for cell in row))}.", "remove_rows"
        )
    new = [read_row(cells, table, vocabulary, "add_rows") for cells in added]
    return table.with_rows([*(row for row in table.rows if row not in gone), *new])
