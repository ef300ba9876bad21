"""Reads and writes FeatureIDE's `<attribute>` elements.

An element with only a value and the type that this value suggests is kept as the bare value: `type="long"
value="3"` is just 3. Any other is kept as a mapping, such as `{type "long", value 3, unit "kg"}`, so that it
is written again as it was.
"""

import re
from decimal import Decimal
from typing import NamedTuple

from analysis.formats.attributes import write_attribute
from analysis.formats.xml_tree import Element
from analysis.language.tokens import quote, spell
from analysis.names import name_fault, shown
from analysis.vocabulary import Attribute

#: These stand in a feature's own tag, and are held as attributes whose value is `true`.
FLAGS = ("abstract", "hidden")
_SWITCHES = ("recursive", "configurable")
_FIELDS = frozenset(["type", "value", "unit", *_SWITCHES])
_TYPES = ("string", "boolean", "long", "double")
_NUMBER = re.compile(r"[-+]?[0-9]+(?:\.[0-9]*)?(?:[eE][-+]?[0-9]{1,3})?")


def read_attributes(feature: Element) -> dict[str, Attribute]:
    attributes: dict[str, Attribute] = {flag: True for flag in FLAGS if feature.get(flag) == "true"}
    for element in feature.named("attribute"):
        name = element.need("name")
        if fault := name_fault(name):
            element.fail(fault)
        if name in attributes:
            element.fail(f"The attribute {shown(name)} is given twice.")
        attributes[name] = _read_attribute(element)
    return attributes


def _read_attribute(element: Element) -> Attribute:
    kind = element.get("type", "string").lower()
    fields: dict[str, Attribute] = {"type": kind}
    if "value" in element.attributes:
        fields["value"] = _typed(element.get("value"), kind)
    if unit := element.get("unit"):
        fields["unit"] = unit
    for switch in _SWITCHES:
        if element.get(switch) == "true":
            fields[switch] = True
    if fields.keys() == {"type", "value"} and kind == _type_of(fields["value"]):
        return fields["value"]
    return fields


def _typed(text: str, kind: str) -> Attribute:
    """The text as a value of its type. One that does not fit the type stays text."""
    if kind == "boolean" and text in ("true", "false"):
        return text == "true"
    if kind in ("long", "double") and _NUMBER.fullmatch(text):
        return Decimal(text)
    return text


def _type_of(value: Attribute) -> str:
    if isinstance(value, Decimal):
        return "double" if "." in f"{value:f}" else "long"
    return "boolean" if isinstance(value, bool) else "string"


class AttributeElement(NamedTuple):
    """An `<attribute>` element to be written."""

    fields: dict[str, str]
    #: Whether a list or a mapping had to become text.
    is_flattened: bool


def attribute_element(name: str, value: Attribute) -> AttributeElement:
    if isinstance(value, dict) and value.get("type") in _TYPES and value.keys() <= _FIELDS:
        fields = value
    else:
        fields = {"type": _type_of(value), "value": value}
    texts = {"name": name}
    for key, field in fields.items():
        texts[key] = field if isinstance(field, str) else write_attribute(field, key=spell, text=quote)
    is_flattened = any(isinstance(field, list | dict) for field in fields.values())
    return AttributeElement(texts, is_flattened)
