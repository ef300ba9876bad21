"""XCSP 2.1, which declares domains and relations once and refers to them by name."""

import re
from collections.abc import Iterator

from analysis.declarations import Declarations
from analysis.formats.document import Document
from analysis.formats.xcsp.tables import Constraint, Relation, check_cells, check_type, document_of, domain_in
from analysis.formats.xml_tree import Element
from analysis.names import shown
from analysis.vocabulary import Variable, Vocabulary

_ROW = re.compile(r"[^|]+")
_MOST_COLUMNS_COUNTED = 10_000


def read_xcsp2(root: Element) -> Document:
    # A predicate or a function does nothing until a constraint refers to it, and that is refused.
    root.only("presentation", "domains", "variables", "relations", "constraints", "predicates", "functions")
    name = ""
    for presentation in root.named("presentation"):
        check_type(presentation)
        name = presentation.get("name").strip("?")
    return document_of(_vocabulary(root), _constraints(root), name)


def _elements(root: Element, section: str, tag: str) -> Iterator[Element]:
    """The children of each `section`, which must all have this tag."""
    for parent in root.named(section):
        yield from parent.only(tag)


def _by_name(root: Element, section: str, tag: str) -> dict[str, Element]:
    elements: dict[str, Element] = {}
    for element in _elements(root, section, tag):
        name = element.need("name")
        if name in elements:
            element.fail(f"The {tag} {shown(name)} is already declared on line {elements[name].line}.")
        elements[name] = element
    return elements


def _vocabulary(root: Element) -> Vocabulary:
    domains = _by_name(root, "domains", "domain")
    values_by_domain: dict[str, tuple[str, ...]] = {}
    declared = Declarations()
    for element in root.one("variables").only("variable"):
        domain = element.need("domain")
        if domain not in domains:
            element.fail(f"There is no domain {shown(domain)}.")
        if domain not in values_by_domain:
            values_by_domain[domain] = domain_in(domains[domain])
        variable = Variable(element.need("name"), values_by_domain[domain])
        declared.add(variable, element.line, element.column)
    if not declared.variables:
        root.fail("There are no variables.")
    return declared.vocabulary()


def _constraints(root: Element) -> Iterator[Constraint]:
    declared = _by_name(root, "relations", "relation")
    relations: dict[str, Relation] = {}  # Each is read when it is first referred to.
    for element in _elements(root, "constraints", "constraint"):
        reference = element.need("reference")
        if reference not in declared:
            element.fail(
                f"{shown(reference)} is not a relation. "
                "Only tables can be represented, not predicates, functions or global constraints."
            )
        element.only()  # It may have no children.
        if reference not in relations:
            relations[reference] = _relation(declared[reference])
        scope = element.need("scope").split()
        yield Constraint(element, scope, relations[reference], element.get("name"))


def _relation(element: Element) -> Relation:
    """Reads rows between bars, as in `0 1|0 2`."""
    semantics = element.need("semantics")
    text = element.content()
    if semantics not in ("supports", "conflicts"):
        element.fail(f"The semantics {shown(semantics)} cannot be represented: only supports and conflicts.")
    check_cells(_estimated_cells(text), element)
    rows = (match[0].split() for match in _ROW.finditer(text) if not match[0].isspace())
    relation = Relation.of(element, rows, allows=semantics == "supports")
    if text.strip() and not relation.rows:
        element.fail("Expected rows between bars, as in 0 1|0 2.")
    return relation


def _estimated_cells(text: str) -> int:
    """Goes by the first row, so that a huge table is refused before it is split."""
    first_row, _, _ = text.partition("|")
    width = len(first_row.split(maxsplit=_MOST_COLUMNS_COUNTED))
    return text.count("|") * max(width, 1)
