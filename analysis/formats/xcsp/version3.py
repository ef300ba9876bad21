"""XCSP3, with its arrays of variables, and its groups of constraints that share a table."""

import math
import re
from collections.abc import Iterator
from itertools import product

from analysis import limits
from analysis.errors import over_limit
from analysis.formats.document import Document
from analysis.formats.xcsp.tables import (
    Constraint,
    Relation,
    check_cells,
    check_type,
    document_of,
    domain_in,
    words,
)
from analysis.formats.xml_tree import Element
from analysis.names import shown
from analysis.vocabulary import Declarations, Variable

_SIZE = re.compile(r"(?:\[[1-9][0-9]{0,8}\]){1,20}")
_INDEX = re.compile(r"\[(?:([0-9]{1,9})(?:\.\.([0-9]{1,9}))?)?\]")
_PARAMETER = re.compile(r"%([0-9]{1,9})")
_ROWS = re.compile(r"(?:\s*+\([^()]*+\))++\s*+")
_ROW = re.compile(r"\(([^()]*)\)")
_REMARKS = ("id", "class", "note")


def read_xcsp3(root: Element) -> Document:
    root.only("variables", "constraints", ignoring=["annotations"])
    check_type(root)
    variables = _Variables(root.one("variables"))
    return document_of(variables.declared.vocabulary(), _constraints(root.named("constraints"), variables))


class _Variables:
    def __init__(self, section: Element) -> None:
        self.declared = Declarations()
        self._sizes: dict[str, list[int]] = {}
        self._elements: dict[str, Element] = {}
        self._listed = 0
        for element in section.only("var", "array"):
            self._declare(element)
        if not self.declared.variables:
            section.fail("There are no variables.")

    def listed(self, element: Element, text: str) -> list[str]:
        """The names in a list, with `x[]` and `x[2..5]` written out."""
        names = []
        for word in words(text):
            cells = self._cells(word, element)
            names += cells
            self._listed += len(cells)
            check_cells(self._listed, element)
        return names

    def _cells(self, word: str, element: Element) -> list[str]:
        array, bracket, rest = word.partition("[")
        if array not in self._sizes:
            return [word]
        indexes, sizes = list(_INDEX.finditer(bracket + rest)), self._sizes[array]
        if "".join(index[0] for index in indexes) != bracket + rest or len(indexes) != len(sizes):
            element.fail(f"{shown(word)} needs one index in brackets for each of the array's dimensions.")
        spans = [
            range(int(index[1]), int(index[2] or index[1]) + 1) if index[1] else range(size)
            for index, size in zip(indexes, sizes, strict=True)
        ]
        if any(not span or span.stop > size for span, size in zip(spans, sizes, strict=True)):
            element.fail(f"{shown(word)} lies outside its array.")
        return [array + "".join(f"[{index}]" for index in place) for place in product(*spans)]

    def _declare(self, element: Element) -> None:
        name, kind = element.need("id"), element.get("type", "integer")
        if kind not in ("integer", "symbolic"):
            element.fail(f"A variable of type {shown(kind)} cannot be represented.")
        if name in self._elements:
            element.fail(f"{shown(name)} is already declared on line {self._elements[name].line}.")
        source = self._elements.get(element.get("as")) if "as" in element.attributes else element
        if source is None or (source is not element and source.children):
            element.fail(f"There is no {shown(element.get('as'))} above with one domain to copy.")
        self._elements[name] = source
        cells = self._array(name, element) if element.tag == "array" else [name]
        for cell, values in self._domains(source, cells).items():
            self.declared.add(Variable(cell, values, element.get("note")), element.line, element.column)

    def _array(self, name: str, element: Element) -> list[str]:
        size = element.need("size").replace(" ", "")
        if not _SIZE.fullmatch(size):
            element.fail(f"Expected a size such as [6] or [2][3], but found {shown(size)}.")
        if element.get("startIndex", "0") != "0":
            element.fail("An array whose “startIndex” is not 0 cannot be represented.")
        self._sizes[name] = sizes = [int(number) for number in size[1:-1].split("][")]
        if math.prod(sizes) > limits.VARIABLES:
            raise over_limit(limits.VARIABLES, "variables", element.line, element.column)
        return self._cells(name + "[]" * len(sizes), element)

    def _domains(self, element: Element, cells: list[str]) -> dict[str, tuple[str, ...]]:
        """An array may give its cells different domains. A cell that gets none does not exist."""
        symbolic = element.get("type") == "symbolic"
        if not element.children:
            return dict.fromkeys(cells, domain_in(element, symbolic=symbolic))
        domains: dict[str, tuple[str, ...] | None] = dict.fromkeys(cells)
        for part in element.only("domain"):
            values, targets = domain_in(part, symbolic=symbolic), part.need("for").strip()
            others = targets == "others"
            for cell in [c for c in cells if domains[c] is None] if others else self.listed(part, targets):
                if domains.get(cell, ()) is not None:
                    part.fail(f"{shown(cell)} is not a cell of this array that still needs a domain.")
                domains[cell] = values
        return {cell: values for cell, values in domains.items() if values is not None}


def _constraints(sections: list[Element], variables: _Variables) -> Iterator[Constraint]:
    waiting = sections[::-1]
    while waiting:
        element = _plain(waiting.pop())
        match element.tag:
            case "constraints" | "block":
                waiting += reversed(element.children)
            case "group" if len(templates := [c for c in element.children if c.tag != "args"]) == 1:
                yield from _group(element, _plain(templates[0]), variables)
            case _:
                columns, relation = _extension(element)
                scope = variables.listed(element, columns)
                yield Constraint(element, scope, relation, element.get("id"), element.get("note"))


def _plain(element: Element) -> Element:
    """Other attributes make a constraint soft or conditional."""
    for name in element.attributes:
        if name not in _REMARKS:
            element.fail(f"The attribute {shown(name)} of {shown(element.tag)} cannot be represented.")
    return element


def _extension(element: Element) -> tuple[str, Relation]:
    if element.tag != "extension":
        element.fail(
            f"The constraint {shown(element.tag)} cannot be represented. Only tables (extension) can."
        )
    element.only("list", "supports", "conflicts")
    table = _plain(element.one("supports", "conflicts"))
    text = table.content()
    if "(" in text and not _ROWS.fullmatch(text):
        table.fail("Expected rows in brackets, as in (0,1)(2,*).")
    check_cells(text.count("(") + text.count(","), table)
    rows = (found[1].split(",") for found in _ROW.finditer(text))
    return _plain(element.one("list")).content(), Relation.of(table, rows, allows=table.tag == "supports")


def _group(group: Element, template: Element, variables: _Variables) -> Iterator[Constraint]:
    columns, relation = _extension(template)
    slots = variables.listed(template, columns)
    numbered = {slot: int(found[1]) for slot in slots if (found := _PARAMETER.fullmatch(slot))}
    needed, takes_rest = max(numbered.values(), default=-1) + 1, slots.count("%...")
    for index, args in enumerate(group.named("args")):
        given = variables.listed(args, _plain(args).content())
        if len(given) < needed or (len(given) > needed and not takes_rest):
            args.fail(f"The group's table takes {needed} arguments, but these are {len(given)}.")
        check_cells(takes_rest * len(given), args)
        filling = {slot: [given[number]] for slot, number in numbered.items()} | {"%...": given[needed:]}
        scope = [name for slot in slots for name in filling.get(slot, [slot])]
        label = f"{group.get('id')}[{index}]" if group.get("id") else ""
        yield Constraint(args, scope, relation, label, group.get("note"))
