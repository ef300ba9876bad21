"""XCSP 2.1, which declares domains and relations once and refers to them by name."""

import re
from collections.abc import Iterator

from analysis.formats.document import Document
from analysis.formats.xcsp.tables import Constraint, Relation, check_cells, check_type, document_of, domain_in
from analysis.formats.xml_tree import Element
from analysis.names import shown
from analysis.vocabulary import Declarations, Variable, Vocabulary

_ROW = re.compile(r"[^|]+")


def read_xcsp2(root: Element) -> Document:
    # A predicate or a function does nothing until a constraint refers to it, and that is refused.
    root.only("presentation", "domains", "variables", "relations", "constraints", "predicates", "functions")
    name = ""
    for presentation in root.named("presentation"):
        check_type(presentation)
        name = presentation.get("name").strip("?")
    return document_of(_vocabulary(root), _constraints(root), name)


def _by_name(root: Element, section: str, tag: str) -> dict[str, Element]:
    found: dict[str, Element] = {}
    for element in (element for parent in root.named(section) for element in parent.only(tag)):
        name = element.need("name")
        if name in found:
            element.fail(f"The {tag} {shown(name)} is already declared on line {found[name].line}.")
        found[name] = element
    return found


def _vocabulary(root: Element) -> Vocabulary:
    domains, declared = _by_name(root, "domains", "domain"), Declarations()
    values: dict[str, tuple[str, ...]] = {}
    for element in root.one("variables").only("variable"):
        domain = element.need("domain")
        if domain not in domains:
            element.fail(f"There is no domain {shown(domain)}.")
        if domain not in values:
            values[domain] = domain_in(domains[domain])
        declared.add(Variable(element.need("name"), values[domain]), element.line, element.column)
    if not declared.variables:
        root.fail("There are no variables.")
    return declared.vocabulary()


def _constraints(root: Element) -> Iterator[Constraint]:
    declared = _by_name(root, "relations", "relation")
    relations: dict[str, Relation] = {}
    for element in (element for parent in root.named("constraints") for element in parent.only("constraint")):
        reference = element.need("reference")
        if reference not in declared:
            element.fail(
                f"{shown(reference)} is not a relation. "
                "Only tables can be represented, not predicates, functions or global constraints."
            )
        element.only()
        if reference not in relations:
            relations[reference] = _relation(declared[reference])
        yield Constraint(element, element.need("scope").split(), relations[reference], element.get("name"))


def _relation(element: Element) -> Relation:
    semantics, text = element.need("semantics"), element.content()
    if semantics not in ("supports", "conflicts"):
        element.fail(f"The semantics {shown(semantics)} cannot be represented: only supports and conflicts.")
    check_cells(text.count("|") * max(len(text.partition("|")[0].split(None, 10_000)), 1), element)
    rows = filter(None, (found[0].split() for found in _ROW.finditer(text)))
    relation = Relation.of(element, rows, allows=semantics == "supports")
    if text.strip() and not relation.rows:
        element.fail("Expected rows between bars, as in 0 1|0 2.")
    return relation
