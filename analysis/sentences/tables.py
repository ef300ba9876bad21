"""A table in a sentence: "the combination of Motor and Gears is one of (Speed, 11), (Active, any)"."""

from collections import deque
from collections.abc import Iterator

from analysis.language import phrases as say
from analysis.language.formulas import Formula, Row, Table, negated_if
from analysis.sentences import costs
from analysis.sentences.names import value_of, variable_name
from analysis.sentences.parsing import Parse, Parser
from analysis.vocabulary import Variable


def table(parser: Parser, at: int) -> Iterator[Parse[Formula]]:
    """A table of the allowed rows after "is one of", or of the forbidden ones after "is none of"."""
    for columns in parser.parse_after(at, say.COMBINATION, _columns):
        for phrase, is_negated in ((say.ONE_OF, False), (say.NONE_OF, True)):
            for start in parser.after_both(columns.end, say.IS, phrase):
                for rows in _rows(parser, start, columns.value):
                    formula = negated_if(is_negated, Table(columns.value, rows.value))
                    yield Parse(formula, rows.end, columns.cost + rows.cost)


def _columns(parser: Parser, at: int) -> Iterator[Parse[tuple[str, ...]]]:
    """One or more variables, with commas or "and" between them."""
    pending: deque[Parse[tuple[str, ...]]] = deque()
    for first in variable_name(parser, at):
        pending.append(Parse((first.value,), first.end, first.cost))
    while pending:
        parser.step()
        columns = pending.popleft()
        yield columns
        for link in (say.COMMA, say.AND):
            for name in parser.parse_after(columns.end, link, variable_name):
                pending.append(Parse((*columns.value, name.value), name.end, columns.cost + name.cost))


def _rows(parser: Parser, at: int, columns: tuple[str, ...]) -> Iterator[Parse[tuple[Row, ...]]]:
    """One or more rows, with commas between them."""
    pending: deque[Parse[tuple[Row, ...]]] = deque()
    for first in _row(parser, at, columns):
        pending.append(Parse((first.value,), first.end, first.cost))
    while pending:
        parser.step()
        rows = pending.popleft()
        yield rows
        for start in parser.after(rows.end, say.COMMA):
            for row in _row(parser, start, columns):
                cost = rows.cost + row.cost + costs.FURTHER_ROW
                pending.append(Parse((*rows.value, row.value), row.end, cost))


def _row(parser: Parser, at: int, columns: tuple[str, ...]) -> Iterator[Parse[Row]]:
    """A cell for each column, in brackets."""
    partial_rows: list[Parse[Row]] = [Parse((), at)]
    for name in columns:
        longer_rows = []
        for row in partial_rows:
            longer_rows += _with_next_cell(parser, row, parser.vocabulary[name])
        partial_rows = longer_rows
    for row in partial_rows:
        for end in parser.after(row.end, say.CLOSE):
            yield Parse(row.value, end, row.cost)


def _with_next_cell(parser: Parser, row: Parse[Row], variable: Variable) -> list[Parse[Row]]:
    """Each way to add a cell to the row: one of the variable's values, or "any"."""
    longer_rows: list[Parse[Row]] = []
    separator = say.COMMA if row.value else say.OPEN
    for start in parser.after(row.end, separator):
        parser.step()
        for end in parser.after(start, say.ANY):
            longer_rows.append(Parse((*row.value, None), end, row.cost))
        for cell in value_of(parser, start, variable):
            longer_rows.append(Parse((*row.value, cell.value), cell.end, row.cost + cell.cost))
    return longer_rows
