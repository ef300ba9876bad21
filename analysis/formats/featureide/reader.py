from analysis import limits
from analysis.errors import Problems
from analysis.formats.document import Document, check_rule_count
from analysis.formats.featureide.attributes import read_attributes
from analysis.formats.gathering import Rules, unknown
from analysis.formats.tree_building import OpenGroup, check_tree_depth, tree_of
from analysis.formats.xml_tree import Element
from analysis.language.formulas import Constant, Count, Formula, Iff, Implies, Is, Not, all_of, any_of
from analysis.names import normalize, shown
from analysis.structure import Group, GroupKind
from analysis.vocabulary import YES, Declarations, Variable, Vocabulary

_FEATURES = ("and", "or", "alt", "feature")
_GROUPS = {"or": GroupKind.OR, "alt": GroupKind.ALTERNATIVE}
_OPERANDS = {"not": 1, "imp": 2, "eq": 2, "conj": None, "disj": None, "atmost1": None}
_REMARKS = ("description", "graphics", "property", "tags")


def read_featureide(root: Element) -> Document:
    # Any other element beside the tree and the rules is an editor's own.
    for imports in root.named("imports"):
        imports.fail("The element “imports” cannot be represented. Put the imported features into this file.")
    elements = [rule for section in root.named("constraints") for rule in section.only("rule")]
    if elements:
        check_rule_count(len(elements), elements[-1].line)
    vocabulary = _Tree(root.one("struct")).vocabulary
    rules, problems = Rules(vocabulary), Problems()
    for element in elements:
        with problems.collected():
            parts = [child for child in element.children if child.tag not in _REMARKS]
            if len(parts) != 1:
                element.fail(f"A <rule> holds one formula, but this holds {len(parts)}.")
            rules.add(_formula(parts[0], vocabulary, 0), element.line, note=_description(element))
    problems.raise_any()
    return Document(vocabulary, tuple(rules.found), written_as="featureide")


class _Tree:
    def __init__(self, struct: Element) -> None:
        self._declared = Declarations()
        self._groups: list[OpenGroup] = []
        struct.only(*_FEATURES)
        root = self._feature(struct.one(*_FEATURES), 0)
        self.vocabulary: Vocabulary = self._declared.vocabulary(tree_of(root, self._groups))

    def _feature(self, element: Element, depth: int) -> str:
        check_tree_depth(depth, element.line)
        name = element.need("name")
        variable = Variable(name, description=_description(element), attributes=read_attributes(element))
        self._declared.add(variable, element.line, element.column)
        children = element.only(*_FEATURES, ignoring=(*_REMARKS, "attribute"))
        if children and element.tag == "feature":
            element.fail(
                f"{shown(name)} has children, so its tag must say how they are grouped: and, or, alt."
            )
        opened = None
        for child in children:
            solitary = GroupKind.MANDATORY if child.get("mandatory") == "true" else GroupKind.OPTIONAL
            kind = _GROUPS.get(element.tag, solitary)
            if opened is None or opened.group.kind is not kind:
                self._groups.append(opened := OpenGroup(Group(name, kind, ()), element.line))
            opened.children.append(self._feature(child, depth + 1))
        return name


def _description(element: Element) -> str:
    """FeatureIDE indents each line of it."""
    lines = "\n".join(child.text for child in element.named("description")).strip().split("\n")
    return normalize("\n".join(line.strip() for line in lines))


def _formula(element: Element, vocabulary: Vocabulary, depth: int) -> Formula:
    if element.tag == "var":
        name = element.content()
        if name not in vocabulary:
            element.fail(unknown("feature", name, vocabulary.names.nearest(name)))
        return Is(name, YES)
    if depth > 2 * limits.NESTING:  # A negated bracket is two elements, and one level of a rule.
        element.fail(f"This is nested more than {limits.NESTING} deep, which is the limit.")
    operands = [_formula(child, vocabulary, depth + 1) for child in _operands(element)]
    match element.tag:
        case "not":
            return Not(*operands)
        case "imp":
            return Implies(*operands)
        case "eq":
            return Iff(*operands)
        case "conj":
            return all_of(operands)
        case "disj":
            return any_of(operands)
        case _:
            return Count("atmost", 1, tuple(operands)) if operands else Constant(True)


def _operands(element: Element) -> list[Element]:
    """FeatureIDE writes a long clause as pairs inside pairs. That is one list, not deep nesting."""
    operands, waiting = [], _checked(element)[::-1]
    while waiting:
        child = waiting.pop()
        if child.tag == element.tag and child.tag in ("conj", "disj"):
            waiting += _checked(child)[::-1]
        else:
            operands.append(child)
    return operands


def _checked(element: Element) -> list[Element]:
    if element.tag not in _OPERANDS:
        element.fail(f"The formula {shown(element.tag)} cannot be represented.")
    if element.text.strip():
        element.fail(f"Expected <var> around {shown(element.text.strip())}.")
    if (wanted := _OPERANDS[element.tag]) not in (None, len(element.children)):
        element.fail(f"<{element.tag}> has {len(element.children)} operands here, but takes {wanted}.")
    return list(element.children)
