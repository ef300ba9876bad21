"""Reads FeatureIDE XML: the feature tree in `<struct>`, and the rules in `<constraints>`.

A feature's tag says how all its children are grouped. Under `<and>`, each is mandatory or optional by itself.
"""

from analysis import limits
from analysis.declarations import Declarations
from analysis.errors import Problems, nested_too_deep
from analysis.formats.document import Document, check_rule_count
from analysis.formats.featureide.attributes import read_attributes
from analysis.formats.rule_collection import RuleCollector, no_such_name
from analysis.formats.tree_building import OpenGroup, check_tree_depth, tree_of
from analysis.formats.xml_tree import Element
from analysis.language.formulas import Constant, Count, Formula, Iff, Implies, Is, Not, all_of, any_of
from analysis.names import normalize, shown
from analysis.structure import Group, GroupKind
from analysis.vocabulary import YES, Variable, Vocabulary

_FEATURE_TAGS = ("and", "or", "alt", "feature")
_KIND_BY_TAG = {"or": GroupKind.OR, "alt": GroupKind.ALTERNATIVE}
#: How many operands each operator takes. `None` is any number.
_ARITIES = {"not": 1, "imp": 2, "eq": 2, "conj": None, "disj": None, "atmost1": None}
_TAGS_WITHOUT_LOGIC = ("description", "graphics", "property", "tags")
#: A negated bracket is two elements, and one level of a rule.
_DEEPEST_ELEMENT = 2 * limits.NESTING


def read_featureide(root: Element) -> Document:
    # Any other element beside the tree and the rules is an editor's own, and is passed over.
    for imports in root.named("imports"):
        imports.fail("The element “imports” cannot be represented. Put the imported features into this file.")
    elements = []
    for section in root.named("constraints"):
        elements += section.only("rule")
    if elements:
        check_rule_count(len(elements), elements[-1].line)
    vocabulary = _Tree(root.one("struct")).vocabulary
    collector = RuleCollector(vocabulary)
    problems = Problems()
    for element in elements:
        with problems.collected():
            collector.add(_formula_of_rule(element, vocabulary), element.line, note=_description(element))
    problems.raise_any()
    return Document(vocabulary, tuple(collector.rules), yes_no_format="featureide")


class _Tree:
    """Reads `<struct>` into a `vocabulary`."""

    def __init__(self, struct: Element) -> None:
        self._declared = Declarations()
        self._groups: list[OpenGroup] = []
        struct.only(*_FEATURE_TAGS)
        root = self._add_feature(struct.one(*_FEATURE_TAGS), 0)
        self.vocabulary: Vocabulary = self._declared.vocabulary(tree_of(root, self._groups))

    def _add_feature(self, element: Element, depth: int) -> str:
        """Declares the feature and all under it, and gives its name."""
        check_tree_depth(depth, element.line)
        name = element.need("name")
        variable = Variable(name, description=_description(element), attributes=read_attributes(element))
        self._declared.add(variable, element.line, element.column)
        children = element.only(*_FEATURE_TAGS, ignoring=(*_TAGS_WITHOUT_LOGIC, "attribute"))
        if children and element.tag == "feature":
            element.fail(
                f"{shown(name)} has children, so its tag must say how they are grouped: and, or, alt."
            )
        open_group = None
        for child in children:
            kind = _group_kind(element, child)
            if open_group is None or open_group.group.kind is not kind:
                open_group = OpenGroup(Group(name, kind, ()), element.line)
                self._groups.append(open_group)
            open_group.children.append(self._add_feature(child, depth + 1))
        return name


def _group_kind(parent: Element, child: Element) -> GroupKind:
    if parent.tag in _KIND_BY_TAG:
        return _KIND_BY_TAG[parent.tag]
    return GroupKind.MANDATORY if child.get("mandatory") == "true" else GroupKind.OPTIONAL


def _description(element: Element) -> str:
    """The description of a feature or a rule, without the indentation that FeatureIDE gives each line."""
    text = "\n".join(child.text for child in element.named("description"))
    lines = [line.strip() for line in text.strip().split("\n")]
    return normalize("\n".join(lines))


def _formula_of_rule(rule: Element, vocabulary: Vocabulary) -> Formula:
    formulas = [child for child in rule.children if child.tag not in _TAGS_WITHOUT_LOGIC]
    if len(formulas) != 1:
        rule.fail(f"A <rule> holds one formula, but this holds {len(formulas)}.")
    return _formula(formulas[0], vocabulary, 0)


def _formula(element: Element, vocabulary: Vocabulary, depth: int) -> Formula:
    if element.tag == "var":
        name = element.content()
        if name not in vocabulary:
            element.fail(no_such_name("feature", name, vocabulary.names.nearest(name)))
        return Is(name, YES)
    if depth > _DEEPEST_ELEMENT:
        element.fail(nested_too_deep())
    operands = [_formula(child, vocabulary, depth + 1) for child in _flattened_operands(element)]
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
        case _:  # Of the operators, only "atmost1" is left.
            return Count("atmost", 1, tuple(operands)) if operands else Constant(True)


def _flattened_operands(operator: Element) -> list[Element]:
    """The operands, with a `<disj>` in a `<disj>` opened up, and likewise `<conj>`.

    FeatureIDE writes a long clause as pairs inside pairs, which must not count as deep nesting.
    """
    operands = []
    stack = list(reversed(_checked_operands(operator)))
    while stack:
        child = stack.pop()
        if child.tag == operator.tag and child.tag in ("conj", "disj"):
            stack += reversed(_checked_operands(child))
        else:
            operands.append(child)
    return operands


def _checked_operands(operator: Element) -> tuple[Element, ...]:
    if operator.tag not in _ARITIES:
        operator.fail(f"The formula {shown(operator.tag)} cannot be represented.")
    if stray_text := operator.text.strip():
        operator.fail(f"Expected <var> around {shown(stray_text)}.")
    arity = _ARITIES[operator.tag]
    if arity is not None and arity != len(operator.children):
        operator.fail(f"<{operator.tag}> has {len(operator.children)} operands here, but takes {arity}.")
    return operator.children
