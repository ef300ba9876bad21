"""Reads the `@` lines of a `.kb` file, which carry all but its names, its tree and its rules."""

from collections.abc import Container
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from analysis.formats.attributes import AttributeReader
from analysis.formats.kb.conditions import TypedCondition, take_condition
from analysis.formats.lines import Line
from analysis.language.cursor import Cursor
from analysis.language.tokens import TOKENS, is_quoted, take_name, take_text
from analysis.names import listed, shown
from analysis.vocabulary import Attribute


class TypedDefault(NamedTuple):
    value: str
    when: TypedCondition | None


class TypedAmounts(NamedTuple):
    value: str
    when: TypedCondition
    amounts: dict[str, Decimal]


@dataclass(slots=True)
class Annotations:
    """What the `@` lines under one entry say. A text that is given several times has a line for each."""

    #: The texts of `@name`, `@description`, `@sentence` and `@note`, by their keyword.
    texts: dict[str, str] = field(default_factory=dict)
    attributes: dict[str, Attribute] = field(default_factory=dict)
    value_descriptions: dict[str, str] = field(default_factory=dict)
    value_attributes: dict[str, dict[str, Attribute]] = field(default_factory=dict)
    #: The unit of each attribute.
    units: dict[str, str] = field(default_factory=dict)
    section: str = ""
    defaults: list[TypedDefault] = field(default_factory=list)
    each: dict[str, Decimal] = field(default_factory=dict)
    conditional_amounts: list[TypedAmounts] = field(default_factory=list)


def read_annotations(lines: list[Line], allowed: tuple[str, ...], values: Container[str] = ()) -> Annotations:
    """Reads lines that may have only the `allowed` keywords. `@value` may name only one of the `values`."""
    reader = _AnnotationReader(allowed, values)
    for line in lines:
        reader.read(Cursor(line.text, TOKENS, line.number))
    return reader.finish()


def read_attributes(text: str) -> dict[str, Attribute]:
    """Reads a text such as `{price 5, tags ["a"]}`."""
    cursor = Cursor(text, TOKENS)
    attributes = _Attributes(cursor).mapping()
    cursor.expect_end()
    return attributes


class _AnnotationReader:
    def __init__(self, allowed: tuple[str, ...], values: Container[str]) -> None:
        self._allowed = allowed
        self._values = values
        self._annotations = Annotations()
        self._text_lines: dict[str, list[str]] = {}
        self._value_description_lines: dict[str, list[str]] = {}

    def read(self, cursor: Cursor) -> None:
        cursor.expect("@")
        if cursor.token.lower() not in self._allowed:
            cursor.expected(listed([f"@{keyword}" for keyword in self._allowed], "or") + " here")
        keyword = cursor.take().lower()
        match keyword:
            case "attributes":
                self._annotations.attributes |= _Attributes(cursor).mapping()
            case "value":
                self._read_value(cursor)
            case "section":
                self._read_section(cursor)
            case "default":
                value = self._take_value(cursor)
                self._annotations.defaults.append(TypedDefault(value, take_condition(cursor)))
            case "each":
                self._annotations.each |= _take_amounts(cursor)
            case "unit":
                attribute = _take_attribute_name(cursor)
                self._annotations.units[attribute] = take_text(cursor)
            case _:
                self._text_lines.setdefault(keyword, []).append(take_text(cursor))
        cursor.expect_end()

    def finish(self) -> Annotations:
        self._annotations.texts = _joined(self._text_lines)
        self._annotations.value_descriptions = _joined(self._value_description_lines)
        return self._annotations

    def _read_section(self, cursor: Cursor) -> None:
        if self._annotations.section:
            cursor.fail("A variable can stand in only one section.")
        self._annotations.section = take_name(cursor, "a section's name")

    def _take_value(self, cursor: Cursor) -> str:
        value = take_name(cursor, "a value")
        if value not in self._values:
            cursor.fail(f"{shown(value)} is not a value of the variable above.", cursor.at - 1)
        return value

    def _read_value(self, cursor: Cursor) -> None:
        """Reads `oak "Oiled" {price 400}`, with either part or both, or `oak when Sale {price 300}`."""
        value = self._take_value(cursor)
        if condition := take_condition(cursor):
            amounts = _take_amounts(cursor)
            self._annotations.conditional_amounts.append(TypedAmounts(value, condition, amounts))
            return
        if cursor.token != "{":
            self._value_description_lines.setdefault(value, []).append(take_text(cursor))
        if cursor.token == "{":
            attributes = self._annotations.value_attributes.setdefault(value, {})
            attributes.update(_Attributes(cursor).mapping())


def _take_amounts(cursor: Cursor) -> dict[str, Decimal]:
    """Reads attributes that must all be numbers, such as `{price 45, weight 1.5}`."""
    start = cursor.at
    amounts = {}
    for name, attribute in _Attributes(cursor).mapping().items():
        if not isinstance(attribute, Decimal):
            cursor.fail(f"{shown(name)} must be a number here.", start)
        amounts[name] = attribute
    if not amounts:
        cursor.fail("Give an amount, as in {price 45}.", start)
    return amounts


def _take_attribute_name(cursor: Cursor) -> str:
    """Takes any text in quotes, since version 0.2.0 stored units for names with line breaks."""
    return take_text(cursor) if is_quoted(cursor.token) else take_name(cursor, "an attribute's name")


def _joined(lines_by_key: dict[str, list[str]]) -> dict[str, str]:
    return {key: "\n".join(lines) for key, lines in lines_by_key.items()}


class _Attributes(AttributeReader):
    def key(self) -> str:
        return take_name(self.cursor, "an attribute's name")

    def text(self) -> str:
        return take_text(self.cursor)
