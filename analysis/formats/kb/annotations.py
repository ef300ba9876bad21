"""The `@` lines, which carry descriptions, notes and attributes."""

from collections.abc import Container
from dataclasses import dataclass

from analysis.formats.attributes import AttributeReader
from analysis.formats.lines import Line
from analysis.language.cursor import Cursor
from analysis.language.english import listed
from analysis.language.tokens import TOKENS, is_quoted, take_name, take_text
from analysis.names import shown
from analysis.vocabulary import Attribute


@dataclass(slots=True)
class Annotations:
    texts: dict[str, str]
    values: dict[str, str]
    attributes: dict[str, Attribute]
    value_attributes: dict[str, dict[str, Attribute]]
    units: dict[str, str]


def read_annotations(lines: list[Line], allowed: tuple[str, ...], values: Container[str] = ()) -> Annotations:
    attributes: dict[str, Attribute] = {}
    texts: dict[str, list[str]] = {}
    described: dict[str, list[str]] = {}
    of_values: dict[str, dict[str, Attribute]] = {}
    units: dict[str, str] = {}
    for line in lines:
        cursor = Cursor(line.text, TOKENS, line.number)
        cursor.expect("@")
        if cursor.token.lower() not in allowed:
            cursor.expected(listed([f"@{key}" for key in allowed], "or") + " here")
        match key := cursor.take().lower():
            case "attributes":
                attributes |= _Attributes(cursor).mapping()
            case "value":
                value = take_name(cursor, "a value")
                if value not in values:
                    cursor.fail(f"{shown(value)} is not a value of the variable above.", cursor.at - 1)
                if cursor.token != "{":
                    described.setdefault(value, []).append(take_text(cursor))
                if cursor.token == "{":
                    of_values.setdefault(value, {}).update(_Attributes(cursor).mapping())
            case "unit":
                attribute = _measured_attribute(cursor)
                units[attribute] = take_text(cursor)
            case _:
                texts.setdefault(key, []).append(take_text(cursor))
        cursor.expect_end()
    return Annotations(_joined(texts), _joined(described), attributes, of_values, units)


def _measured_attribute(cursor: Cursor) -> str:
    """Version 0.2.0 stored units for names with line breaks, and what it stored must open."""
    return take_text(cursor) if is_quoted(cursor.token) else take_name(cursor, "an attribute's name")


def read_attributes(text: str) -> dict[str, Attribute]:
    cursor = Cursor(text, TOKENS)
    found = _Attributes(cursor).mapping()
    cursor.expect_end()
    return found


def _joined(texts: dict[str, list[str]]) -> dict[str, str]:
    return {key: "\n".join(lines) for key, lines in texts.items()}


class _Attributes(AttributeReader):
    def key(self) -> str:
        return take_name(self.cursor, "an attribute's name")

    def text(self) -> str:
        return take_text(self.cursor)
