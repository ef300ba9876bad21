"""Compares what was written in the rule language with what is read from it again."""

from collections.abc import Mapping
from dataclasses import replace

from analysis.errors import InputError
from analysis.language.formulas import Formula
from analysis.language.parser import parse_rule
from analysis.names import normalize, shown
from analysis.sat.meaning import meaning_of
from analysis.structure import shape_of
from analysis.vocabulary import Attribute, Variable, Vocabulary


def rule_reads_back(text: str, formula: Formula, vocabulary: Vocabulary) -> bool:
    """Whether `text` parses to `formula`, or to something that means the same."""
    try:
        read = parse_rule(text, vocabulary)
    except InputError:
        return False
    return read == formula or meaning_of(read, vocabulary) == meaning_of(formula, vocabulary)


def first_difference(written: Vocabulary, read: Vocabulary) -> str | None:
    """Names what did not come back as it was. Texts may differ in their Unicode form, but names may not."""
    for variable in written:
        if variable.name not in read or not _is_alike(variable, read[variable.name]):
            return f"the variable {shown(variable.name)}"
    for attribute, unit in written.units.items():
        if read.units.get(attribute) != normalize(unit):
            return f"the unit of {shown(attribute)}"
    if len(read) != len(written) or len(read.units) != len(written.units):
        return "the list of variables and units"
    if shape_of(read.structure) != shape_of(written.structure):
        return "the feature tree"
    return None


def _is_alike(written: Variable, read: Variable) -> bool:
    return read == written or read == _with_normal_texts(written)


def _with_normal_texts(variable: Variable) -> Variable:
    value_attributes = {
        value: _normal_mapping(attributes) for value, attributes in variable.value_attributes.items()
    }
    return replace(
        variable,
        section=normalize(variable.section),
        description=normalize(variable.description),
        value_descriptions={value: normalize(text) for value, text in variable.value_descriptions.items()},
        attributes=_normal_mapping(variable.attributes),
        value_attributes=value_attributes,
    )


def _normal_mapping(attributes: Mapping[str, Attribute]) -> dict[str, Attribute]:
    return {name: _normal(attribute) for name, attribute in attributes.items()}


def _normal(attribute: Attribute) -> Attribute:
    if isinstance(attribute, str):
        return normalize(attribute)
    if isinstance(attribute, list):
        return [_normal(item) for item in attribute]
    if isinstance(attribute, dict):
        return _normal_mapping(attribute)
    return attribute
