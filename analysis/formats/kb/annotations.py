"""The `@` lines, which carry descriptions, notes and attributes."""

from dataclasses import dataclass, field

from analysis.formats.attributes import AttributeReader
from analysis.formats.lines import Line
from analysis.language.cursor import Cursor
from analysis.language.english import listed
from analysis.language.tokens import TOKENS, take_name, take_text
from analysis.names import shown
from analysis.vocabulary import Attribute


@dataclass(slots=True)
class Annotations:
    texts: dict[str, str] = field(default_factory=dict)
    values: dict[str, str] = field(default_factory=dict)
    attributes: dict[str, Attribute] = field(default_factory=dict)


def read_annotations(
    lines: list[Line], allowed: tuple[str, ...], values: tuple[str, ...] = ()
) -> Annotations:
    found = Annotations()
    for line in lines:
        cursor = Cursor(line.text, TOKENS, line.number)
        cursor.expect("@")
        if cursor.token.lower() not in allowed:
            cursor.expected(listed([f"@{key}" for key in allowed], "or") + " here")
        match key := cursor.take().lower():
            case "attributes":
                found.attributes |= _Attributes(cursor).mapping()
            case "value":
                value = take_name(cursor, "a value")
                if value not in values:
                    cursor.fail(f"{shown(value)} is not a value of the variable above.", cursor.at - 1)
                _append(found.values, value, take_text(cursor))
            case _:
                _append(found.texts, key, take_text(cursor))
        cursor.expect_end()
    return found


def _append(texts: dict[str, str], key: str, text: str) -> None:
    texts[key] = f"{texts[key]}\n{text}" if key in texts else text


class _Attributes(AttributeReader):
    def key(self) -> str:
        return take_name(self.cursor, "an attribute's name")

    def text(self) -> str:
        return take_text(self.cursor)
