"""XCSP3, in which a table is an `<extension>`. A `<group>` applies one table to many lists of variables."""

import re
from collections.abc import Iterator

from analysis.formats.document import Document
from analysis.formats.xcsp.tables import Constraint, Relation, check_cells, check_type, document_of
from analysis.formats.xcsp.version3_variables import Variables
from analysis.formats.xml_tree import Element
from analysis.names import shown

_PARAMETER = re.compile(r"%(?P<number>[0-9]{1,9})")
_REMAINING_ARGUMENTS = "%..."
_ROWS = re.compile(r"(?:\s*+\([^()]*+\))++\s*+")
_ROW = re.compile(r"\((?P<cells>[^()]*)\)")
_ATTRIBUTES_WITHOUT_LOGIC = ("id", "class", "note")


def read_xcsp3(root: Element) -> Document:
    root.only("variables", "constraints", ignoring=["annotations"])
    check_type(root)
    variables = Variables(root.one("variables"))
    return document_of(variables.vocabulary, _constraints(root.named("constraints"), variables))


def _constraints(sections: list[Element], variables: Variables) -> Iterator[Constraint]:
    """The constraints in the file's order. Blocks can nest to any depth, so this does not recurse."""
    stack = list(reversed(sections))
    while stack:
        element = stack.pop()
        _check_attributes(element)
        if element.tag in ("constraints", "block"):
            stack += reversed(element.children)
        elif template := _template_of_group(element):
            yield from _constraints_of_group(element, template, variables)
        else:
            columns, relation = _extension(element)
            scope = variables.names_in(columns, element)
            yield Constraint(element, scope, relation, element.get("id"), element.get("note"))


def _check_attributes(element: Element) -> None:
    """Refuses any attribute that might carry logic, such as one that makes a constraint soft."""
    for name in element.attributes:
        if name not in _ATTRIBUTES_WITHOUT_LOGIC:
            element.fail(f"The attribute {shown(name)} of {shown(element.tag)} cannot be represented.")


def _extension(element: Element) -> tuple[str, Relation]:
    """Reads a table, and gives the text of its list of variables, and its rows."""
    if element.tag != "extension":
        element.fail(
            f"The constraint {shown(element.tag)} cannot be represented. Only tables (extension) can."
        )
    element.only("list", "supports", "conflicts")
    table = element.one("supports", "conflicts")
    _check_attributes(table)
    text = table.content()
    if "(" in text and not _ROWS.fullmatch(text):
        table.fail("Expected rows in brackets, as in (0,1)(2,*).")
    check_cells(text.count("(") + text.count(","), table)
    columns = _checked_content(element.one("list"))
    rows = (row["cells"].split(",") for row in _ROW.finditer(text))
    return columns, Relation.of(table, rows, allows=table.tag == "supports")


def _checked_content(element: Element) -> str:
    _check_attributes(element)
    return element.content()


def _template_of_group(element: Element) -> Element | None:
    """The constraint that a `<group>` repeats. `None` if this is no group with exactly one."""
    if element.tag != "group":
        return None
    templates = [child for child in element.children if child.tag != "args"]
    return templates[0] if len(templates) == 1 else None


def _constraints_of_group(group: Element, template: Element, variables: Variables) -> Iterator[Constraint]:
    """A constraint for each `<args>`, whose variables replace `%0`, `%1` and `%...` in the template."""
    _check_attributes(template)
    columns, relation = _extension(template)
    slots = variables.names_in(columns, template)
    parameters = _parameter_numbers(slots)
    needed = max(parameters.values(), default=-1) + 1
    slots_for_remaining = slots.count(_REMAINING_ARGUMENTS)
    for index, element in enumerate(group.named("args")):
        arguments = variables.names_in(_checked_content(element), element)
        remaining = arguments[needed:]
        if len(arguments) < needed or (remaining and not slots_for_remaining):
            element.fail(f"The group's table takes {needed} arguments, but these are {len(arguments)}.")
        check_cells(slots_for_remaining * len(arguments), element)
        scope = []
        for slot in slots:
            if slot in parameters:
                scope.append(arguments[parameters[slot]])
            elif slot == _REMAINING_ARGUMENTS:
                scope += remaining
            else:
                scope.append(slot)
        label = f"{group.get('id')}[{index}]" if group.get("id") else ""
        yield Constraint(element, scope, relation, label, group.get("note"))


def _parameter_numbers(slots: list[str]) -> dict[str, int]:
    """The number of each slot that is a parameter, such as 1 for `%1`."""
    numbers = {}
    for slot in slots:
        if match := _PARAMETER.fullmatch(slot):
            numbers[slot] = int(match["number"])
    return numbers
