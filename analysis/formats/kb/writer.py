from collections.abc import Iterator
from itertools import groupby

from analysis.formats.attributes import write_attribute
from analysis.formats.document import Document, SourceRule
from analysis.language.printer import print_rule
from analysis.language.tokens import SECTIONS, quote, spell
from analysis.structure import Group, GroupKind, Structure
from analysis.vocabulary import YES_NO, Variable, Vocabulary

_GROUP_WORDS = {kind.value for kind in GroupKind}


def write_kb(document: Document) -> str:
    vocabulary = document.vocabulary
    about = {"name": document.name, "description": document.description}
    blocks = [
        [f"@{key} {quote(text)}" for key, text in about.items() if text]
        + [f"@unit {spell(attribute)} {quote(unit)}" for attribute, unit in vocabulary.units.items()],
        _section("variables", list(_variables(vocabulary))),
        _section("structure", list(_tree(vocabulary.structure, vocabulary)) if vocabulary.structure else []),
    ]
    # Sections may repeat, which keeps the rules in their order.
    for locked, rules in groupby(document.rules, lambda rule: rule.locked):
        lines = [line for rule in rules for line in _rule(rule, vocabulary)]
        blocks.append(_section("locked" if locked else "rules", lines))
    return "\n\n".join("\n".join(block) for block in blocks if block) + "\n"


def _section(heading: str, lines: list[str]) -> list[str]:
    return [heading, *(f"  {line}" for line in lines)] if lines else []


def _variables(vocabulary: Vocabulary) -> Iterator[str]:
    features = vocabulary.structure.features if vocabulary.structure else frozenset()
    for variable in vocabulary:
        if variable.name not in features or variable.values != YES_NO:
            yield f"{spell(variable.name)}: {', '.join(map(spell, variable.values))}"
        if variable.name not in features:
            yield from _annotations(variable)


def outline_of(structure: Structure) -> Iterator[tuple[int, str, str | None]]:
    """Each line's depth and text, and its feature unless it opens a group."""
    for depth, item in structure.outline():
        if isinstance(item, Group):
            yield depth, item.heading, None
        else:
            yield depth, quote(item) if item.lower() in _GROUP_WORDS else spell(item), item


def _tree(structure: Structure, vocabulary: Vocabulary) -> Iterator[str]:
    for depth, text, feature in outline_of(structure):
        lines = [text, *(_annotations(vocabulary[feature]) if feature else ())]
        yield from ("  " * depth + line for line in lines)


def _annotations(variable: Variable) -> Iterator[str]:
    if variable.description:
        yield f"  @description {quote(variable.description)}"
    for value in {**variable.value_descriptions, **variable.value_attributes}:
        parts = [quote(variable.value_descriptions[value])] if value in variable.value_descriptions else []
        if value in variable.value_attributes:
            parts.append(write_attribute(dict(variable.value_attributes[value]), key=spell, text=quote))
        yield f"  @value {spell(value)} {' '.join(parts)}"
    if variable.attributes:
        yield f"  @attributes {write_attribute(dict(variable.attributes), key=spell, text=quote)}"


def _rule(rule: SourceRule, vocabulary: Vocabulary) -> Iterator[str]:
    # A rule typed in the browser may break its lines where a file cannot.
    fits = "\n" not in rule.text and rule.text.lower() not in SECTIONS
    text = rule.text if fits else print_rule(rule.formula, vocabulary)
    yield f"{spell(rule.label)}: {text}" if rule.label else text
    if rule.note:
        yield f"  @note {quote(rule.note)}"
