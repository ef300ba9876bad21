"""FeatureIDE's attributes. One that has only a value becomes that value, and any other a mapping."""

import re
from decimal import Decimal

from analysis.formats.attributes import write_attribute
from analysis.formats.xml_tree import Element
from analysis.language.tokens import quote, spell
from analysis.names import name_fault, shown
from analysis.vocabulary import Attribute

FLAGS = ("abstract", "hidden")
_SWITCHES = ("recursive", "configurable")
_TYPES = ("string", "boolean", "long", "double")
_NUMBER = re.compile(r"[-+]?[0-9]+(?:\.[0-9]*)?(?:[eE][-+]?[0-9]{1,3})?")


def read_attributes(feature: Element) -> dict[str, Attribute]:
    found: dict[str, Attribute] = {flag: True for flag in FLAGS if feature.get(flag) == "true"}
    for element in feature.named("attribute"):
        name = element.need("name")
        if fault := name_fault(name) or (name in found and f"The attribute {shown(name)} is given twice."):
            element.fail(fault)
        found[name] = _attribute(element)
    return found


def _attribute(element: Element) -> Attribute:
    kind = element.get("type", "string").lower()
    facts: dict[str, Attribute] = {"type": kind}
    if "value" in element.attributes:
        facts["value"] = _typed(element.get("value"), kind)
    if unit := element.get("unit"):
        facts["unit"] = unit
    facts |= {switch: True for switch in _SWITCHES if element.get(switch) == "true"}
    return facts["value"] if facts.keys() == {"type", "value"} and kind == _type_of(facts["value"]) else facts


def _typed(text: str, kind: str) -> Attribute:
    if kind == "boolean" and text in ("true", "false"):
        return text == "true"
    return Decimal(text) if kind in ("long", "double") and _NUMBER.fullmatch(text) else text


def _type_of(value: Attribute) -> str:
    if isinstance(value, Decimal):
        return "double" if "." in f"{value:f}" else "long"
    return "boolean" if isinstance(value, bool) else "string"


def xml_attributes(name: str, value: Attribute) -> tuple[dict[str, str], bool]:
    """Those of an `attribute` element, and whether a list or a mapping had to become text."""
    facts: dict[str, Attribute] = {"type": _type_of(value), "value": value}
    if (
        isinstance(value, dict)
        and value.get("type") in _TYPES
        and value.keys() <= {*facts, "unit", *_SWITCHES}
    ):
        facts = value
    texts = {
        key: item if isinstance(item, str) else write_attribute(item, key=spell, text=quote)
        for key, item in facts.items()
    }
    return {"name": name} | texts, any(isinstance(item, list | dict) for item in facts.values())
