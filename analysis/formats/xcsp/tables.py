"""What both versions of XCSP share: lists of values, and tables as rules.

In XCSP's words, a relation is a table of allowed or of forbidden rows. A constraint applies a relation to a
scope, which is the list of variables that its columns stand for.
"""

import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from analysis import limits
from analysis.caching import name_cache
from analysis.errors import Problems, over_limit
from analysis.formats.document import Document, check_rule_count
from analysis.formats.rule_collection import RuleCollector, no_such_name, with_distinct_ids
from analysis.formats.xml_tree import Element
from analysis.language.formulas import Formula, In, Not, Row, Table
from analysis.names import shown
from analysis.vocabulary import Variable, Vocabulary

_WHOLE = r"[-+]?[0-9]{1,18}"
_RANGE = re.compile(rf"(?P<low>{_WHOLE})(?:\.\.(?P<high>{_WHOLE}))?")
_SYMBOL = re.compile(r"[^\W\d]\w*")
_WORD = re.compile(r"\S+")


def words(text: str) -> Iterator[str]:
    """Like `text.split()`, but one at a time, so that a limit can stop a huge list early."""
    return (match[0] for match in _WORD.finditer(text))


def check_type(element: Element) -> None:
    if (kind := element.get("type", "CSP")).upper() != "CSP":
        element.fail(f"An instance of type {shown(kind)} cannot be represented. Only a CSP can.")


def domain_in(element: Element, *, symbolic: bool = False) -> tuple[str, ...]:
    """The values that an element lists, such as `0 1 5..9`. Those of a `symbolic` domain are words."""
    most = limits.VALUES_PER_VARIABLE
    values: dict[str, None] = {}  # A set that keeps its order.
    for word in words(element.content()):
        if symbolic:
            values[word] = None
        else:
            numbers = _range(word, element)[: most + 1]  # One too many is enough to refuse a huge range.
            values |= dict.fromkeys(map(str, numbers))
        if len(values) > most:
            raise over_limit(most, "values in this domain", element.line, element.column)
    return tuple(values)


def _range(word: str, element: Element) -> range:
    """The numbers that `5..9`, or a single `5`, stands for."""
    if match := _RANGE.fullmatch(word):
        low = int(match["low"])
        high = int(match["high"] or low)
        if low <= high:
            return range(low, high + 1)
    element.fail(f"Expected a whole number or a range such as 5..9, but found {shown(word)}.")


@name_cache
def _cell(word: str) -> str | None:
    """The value in a cell, or `None` for `*`. Raises `ValueError` for a word that is no value.

    Equal cells become one string, which saves memory in a table of millions.
    """
    word = word.strip()
    if word == "*":
        return None
    if _SYMBOL.fullmatch(word):
        return sys.intern(word)
    if not re.fullmatch(_WHOLE, word):
        raise ValueError(word)
    return sys.intern(str(int(word)))


@dataclass(frozen=True)
class Relation:
    """The rows that a table `allows`, or else forbids.

    XCSP3 writes a table of one column as plain values and ranges. Then `rows` is empty, and they are read
    from `element` once the variable is known.
    """

    element: Element
    allows: bool
    rows: list[Row]

    @classmethod
    def of(cls, element: Element, rows: Iterable[list[str]], *, allows: bool) -> "Relation":
        try:
            return cls(element, allows, [tuple(map(_cell, row)) for row in rows])
        except ValueError as error:
            element.fail(f"A row can hold only values and “*”, but one holds {shown(str(error))}.")


@dataclass(frozen=True)
class Constraint:
    """A relation, applied to the variables in `scope`."""

    element: Element
    scope: Sequence[str]
    relation: Relation
    label: str = ""
    note: str = ""


def check_cells(count: int, element: Element) -> None:
    if count > limits.CELLS:
        raise over_limit(limits.CELLS, "cells in the tables", element.line, element.column)


def document_of(vocabulary: Vocabulary, constraints: Iterable[Constraint], name: str = "") -> Document:
    collector = RuleCollector(vocabulary)
    problems = Problems()
    for constraint in _within_limits(constraints):
        with problems.collected():
            formula = _formula(constraint, vocabulary)
            collector.add(formula, constraint.element.line, constraint.label, constraint.note)
    problems.raise_any()
    distinct, warnings = with_distinct_ids(collector.rules)
    return Document(vocabulary, distinct, name, warnings=tuple(warnings))


def _within_limits(constraints: Iterable[Constraint]) -> list[Constraint]:
    """Adds up the size of all constraints before any is written out, as many can share one large relation."""
    accepted = []
    cells = 0
    for constraint in constraints:
        accepted.append(constraint)
        check_rule_count(len(accepted), constraint.element.line)
        cells += len(constraint.scope) * max(len(constraint.relation.rows), 1)
        check_cells(cells, constraint.element)
    return accepted


def _formula(constraint: Constraint, vocabulary: Vocabulary) -> Formula:
    if not constraint.scope:
        constraint.element.fail("This constraint names no variables.")
    for name in constraint.scope:
        if name not in vocabulary:
            constraint.element.fail(no_such_name("variable", name, vocabulary.names.nearest(name)))
    columns = [vocabulary[name] for name in constraint.scope]
    relation = constraint.relation
    formula: Formula
    if relation.rows or not relation.element.text.strip():
        formula = Table(tuple(constraint.scope), _possible_rows(constraint, columns))
    elif len(columns) == 1:
        [variable] = columns
        formula = In(variable.name, _listed_values(relation.element, variable))
    else:
        relation.element.fail("Expected rows in brackets, as in (0,1)(2,*).")
    return formula if relation.allows else Not(formula)


def _possible_rows(constraint: Constraint, columns: list[Variable]) -> tuple[Row, ...]:
    """The rows without those that have a value outside its domain, which match nothing."""
    rows = constraint.relation.rows
    wrong_widths = {len(row) for row in rows} - {len(columns)}
    if wrong_widths:
        width = min(wrong_widths)
        fault = f"There are {len(columns)} variables here, but a row of their table has {width} values."
        constraint.element.fail(fault)
    cells_by_column = zip(*rows, strict=True)
    for position, cells in enumerate(cells_by_column):
        variable = columns[position]
        outside = set(cells).difference(variable.values, [None])
        if not outside:
            continue
        symbols = [cell for cell in outside if _SYMBOL.fullmatch(cell)]
        if variable.numbers and symbols:
            constraint.relation.element.fail(f"Expected a whole number, but found {shown(symbols[0])}.")
        rows = [row for row in rows if row[position] not in outside]
    return tuple(rows)


def _listed_values(element: Element, variable: Variable) -> tuple[str, ...]:
    """The variable's values that a table of one column lists, as in `0 1 5..9`."""
    listed = set(words(element.content()))
    if variable.numbers is None:
        return tuple(value for value in variable.values if value in listed)
    ranges = [_range(word, element) for word in sorted(listed)]
    # Single numbers are looked up in a set, so that a long list is not searched for each value.
    starts = {numbers.start for numbers in ranges}
    wide_ranges = [numbers for numbers in ranges if numbers.stop > numbers.start + 1]
    values = []
    for value, amount in variable.numbers.items():
        number = int(amount)
        if number in starts or any(number in numbers for numbers in wide_ranges):
            values.append(value)
    return tuple(values)
