"""Writes a `.kb` file, which holds all of a document but for votes and approvals."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import groupby
from typing import NamedTuple

from analysis.formats.attributes import write_attribute
from analysis.formats.document import Document, SourceRule
from analysis.formats.kb.conditions import write_condition
from analysis.language.printer import print_rule
from analysis.language.tokens import SECTIONS, quote, spell
from analysis.structure import Group, GroupKind, Structure
from analysis.vocabulary import YES_NO, Attribute, Variable, Vocabulary

_GROUP_WORDS = {kind.value for kind in GroupKind}
_INDENT = "  "


def write_kb(document: Document) -> str:
    vocabulary = document.vocabulary
    blocks = [list(_preamble(document)), _section("variables", _variable_lines(vocabulary))]
    if vocabulary.structure:
        blocks.append(_section("structure", _tree_lines(vocabulary.structure, vocabulary)))
    # Sections may repeat, which keeps the rules in their order.
    for are_locked, rules in groupby(document.rules, lambda rule: rule.locked):
        heading = "locked" if are_locked else "rules"
        blocks.append(_section(heading, _rule_lines(rules, vocabulary)))
    texts = ["\n".join(lines) for lines in blocks if lines]
    return "\n\n".join(texts) + "\n"


def _preamble(document: Document) -> Iterator[str]:
    if document.name:
        yield f"@name {quote(document.name)}"
    if document.description:
        yield f"@description {quote(document.description)}"
    for attribute, unit in document.vocabulary.units.items():
        yield f"@unit {spell(attribute)} {quote(unit)}"


def _section(heading: str, lines: Iterable[str]) -> list[str]:
    """The lines indented under their heading, or nothing if there are none."""
    indented = [_INDENT + line for line in lines]
    return [heading, *indented] if indented else []


def _variable_lines(vocabulary: Vocabulary) -> Iterator[str]:
    """The tree declares its features, so one is listed here only if its values are not `yes, no`."""
    features = vocabulary.structure.features if vocabulary.structure else frozenset()
    for variable in vocabulary:
        is_feature = variable.name in features
        if not is_feature or variable.values != YES_NO:
            values = ", ".join([spell(value) for value in variable.values])
            yield f"{spell(variable.name)}: {values}"
        if not is_feature:
            yield from _annotation_lines(variable, vocabulary)


class OutlineLine(NamedTuple):
    depth: int
    text: str
    #: The name of the line's feature, or `None` if the line opens a group.
    feature: str | None


def outline_of(structure: Structure) -> Iterator[OutlineLine]:
    """The lines of the section `structure`, without their indentation and their `@` lines."""
    for depth, item in structure.outline():
        if isinstance(item, Group):
            yield OutlineLine(depth, item.heading, None)
        elif item.lower() in _GROUP_WORDS:
            yield OutlineLine(depth, quote(item), item)
        else:
            yield OutlineLine(depth, spell(item), item)


def _tree_lines(structure: Structure, vocabulary: Vocabulary) -> Iterator[str]:
    for line in outline_of(structure):
        indent = _INDENT * line.depth
        yield indent + line.text
        if line.feature:
            for annotation in _annotation_lines(vocabulary[line.feature], vocabulary):
                yield indent + annotation


def _annotation_lines(variable: Variable, vocabulary: Vocabulary) -> Iterator[str]:
    if variable.section:
        yield f"{_INDENT}@section {quote(variable.section)}"
    if variable.description:
        yield f"{_INDENT}@description {quote(variable.description)}"
    for default in variable.defaults:
        line = f"{_INDENT}@default {spell(default.value)}"
        if default.when:
            line += f" when {write_condition(default.when, vocabulary)}"
        yield line
    annotated_values = dict.fromkeys([*variable.value_descriptions, *variable.value_attributes])
    for value in annotated_values:
        line = f"{_INDENT}@value {spell(value)}"
        if value in variable.value_descriptions:
            line += f" {quote(variable.value_descriptions[value])}"
        if value in variable.value_attributes:
            line += f" {_attributes(variable.value_attributes[value])}"
        yield line
    if variable.attributes:
        yield f"{_INDENT}@attributes {_attributes(variable.attributes)}"
    if variable.each:
        yield f"{_INDENT}@each {_attributes(variable.each)}"
    for value, when, amounts in variable.conditional_amounts:
        condition = write_condition(when, vocabulary)
        yield f"{_INDENT}@value {spell(value)} when {condition} {_attributes(amounts)}"


def _attributes(attributes: Mapping[str, Attribute]) -> str:
    return write_attribute(dict(attributes), key=spell, text=quote)


def _rule_lines(rules: Iterable[SourceRule], vocabulary: Vocabulary) -> Iterator[str]:
    for rule in rules:
        text = rule.text
        # A rule typed in the browser may break its lines where a file cannot, or look like a heading.
        if "\n" in text or text.lower() in SECTIONS:
            text = print_rule(rule.formula, vocabulary)
        yield f"{spell(rule.label)}: {text}" if rule.label else text
        if rule.sentence:
            yield f"{_INDENT}@sentence {quote(rule.sentence)}"
        if rule.note:
            yield f"{_INDENT}@note {quote(rule.note)}"
