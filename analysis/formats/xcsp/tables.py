"""What both versions of XCSP share: lists of values, and tables as rules."""

import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from analysis import limits
from analysis.caching import name_cache
from analysis.errors import Problems, over_limit
from analysis.formats.document import Document, check_rule_count
from analysis.formats.gathering import Rules, unknown, with_distinct_ids
from analysis.formats.xml_tree import Element
from analysis.language.formulas import Formula, In, Not, Row, Table
from analysis.names import shown
from analysis.vocabulary import Variable, Vocabulary

_WHOLE = r"[-+]?[0-9]{1,18}"
_RANGE = re.compile(rf"({_WHOLE})(?:\.\.({_WHOLE}))?")
_SYMBOL = re.compile(r"[^\W\d]\w*")
_WORD = re.compile(r"\S+")


def words(text: str) -> Iterator[str]:
    return (found[0] for found in _WORD.finditer(text))


def check_type(element: Element) -> None:
    if (kind := element.get("type", "CSP")).upper() != "CSP":
        element.fail(f"An instance of type {shown(kind)} cannot be represented. Only a CSP can.")


def domain_in(element: Element, *, symbolic: bool = False) -> tuple[str, ...]:
    """Values and ranges, as in `0 1 5..9`."""
    values: dict[str, None] = {}
    for word in words(element.content()):
        named = [word] if symbolic else _range(word, element)[: limits.VALUES_PER_VARIABLE + 1]
        values |= dict.fromkeys(map(str, named))
        if len(values) > limits.VALUES_PER_VARIABLE:
            raise over_limit(
                limits.VALUES_PER_VARIABLE, "values in this domain", element.line, element.column
            )
    return tuple(values)


def _range(word: str, element: Element) -> range:
    found = _RANGE.fullmatch(word)
    values = range(int(found[1]), int(found[2] or found[1]) + 1) if found else range(0)
    if not values:
        element.fail(f"Expected a whole number or a range such as 5..9, but found {shown(word)}.")
    return values


@name_cache
def _cell(word: str) -> str | None:
    """Raises `ValueError`. Equal cells become one string, which matters in a table of millions."""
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
    """`rows` is empty for a relation on one variable that lists plain values and ranges."""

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
    element: Element
    scope: Sequence[str]
    relation: Relation
    label: str = ""
    note: str = ""


def check_cells(count: int, element: Element) -> None:
    if count > limits.CELLS:
        raise over_limit(limits.CELLS, "cells in the tables", element.line, element.column)


def document_of(vocabulary: Vocabulary, constraints: Iterable[Constraint], name: str = "") -> Document:
    """Many constraints can share a relation, so their size is added up before any is written out."""
    counted, cells = [], 0
    for constraint in constraints:
        counted.append(constraint)
        check_rule_count(len(counted), constraint.element.line)
        cells += len(constraint.scope) * max(len(constraint.relation.rows), 1)
        check_cells(cells, constraint.element)
    rules, problems = Rules(vocabulary), Problems()
    for constraint in counted:
        with problems.collected():
            rules.add(
                _formula(constraint, vocabulary), constraint.element.line, constraint.label, constraint.note
            )
    problems.raise_any()
    distinct, warnings = with_distinct_ids(rules.found)
    return Document(vocabulary, distinct, name, warnings=tuple(warnings))


def _formula(constraint: Constraint, vocabulary: Vocabulary) -> Formula:
    element, relation = constraint.element, constraint.relation
    if not constraint.scope:
        element.fail("This constraint names no variables.")
    for name in constraint.scope:
        if name not in vocabulary:
            element.fail(unknown("variable", name, vocabulary.names.nearest(name)))
    columns = [vocabulary[name] for name in constraint.scope]
    formula: Formula
    if relation.rows or not relation.element.text.strip():
        formula = Table(tuple(constraint.scope), _possible_rows(constraint, columns))
    elif len(columns) == 1:
        formula = In(columns[0].name, _plain_values(relation.element, columns[0]))
    else:
        relation.element.fail("Expected rows in brackets, as in (0,1)(2,*).")
    return formula if relation.allows else Not(formula)


def _possible_rows(constraint: Constraint, columns: list[Variable]) -> tuple[Row, ...]:
    """A row with a value outside its domain matches nothing."""
    rows = constraint.relation.rows
    if widths := set(map(len, rows)) - {len(columns)}:
        fault = f"There are {len(columns)} variables here, but a row of their table has {min(widths)} values."
        constraint.element.fail(fault)
    for index, (variable, cells) in enumerate(zip(columns, map(set, zip(*rows, strict=True)), strict=False)):
        if outside := cells.difference(variable.values, [None]):
            if variable.numbers and (word := next(filter(_SYMBOL.fullmatch, outside), None)):
                constraint.relation.element.fail(f"Expected a whole number, but found {shown(word)}.")
            rows = [row for row in rows if row[index] not in outside]
    return tuple(rows)


def _plain_values(element: Element, variable: Variable) -> tuple[str, ...]:
    listed = set(words(element.content()))
    if variable.numbers is None:
        return tuple(value for value in variable.values if value in listed)
    spans = [_range(word, element) for word in sorted(listed)]
    single, wide = {span[0] for span in spans}, [span for span in spans if span[1:]]
    numbers = ((value, int(number)) for value, number in variable.numbers.items())
    return tuple(value for value, n in numbers if n in single or any(n in span for span in wide))
