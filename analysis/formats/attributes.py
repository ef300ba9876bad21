"""Attribute values, written as in `{abstract, price 5, tags ["a", "b"]}`. UVL and `.kb` share the shape."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from decimal import Decimal

from analysis.language.cursor import Cursor
from analysis.names import as_number, shown
from analysis.vocabulary import Attribute


class AttributeReader(ABC):
    def __init__(self, cursor: Cursor) -> None:
        self.cursor = cursor

    @abstractmethod
    def key(self) -> str: ...

    @abstractmethod
    def text(self) -> str: ...

    def mapping(self) -> dict[str, Attribute]:
        found: dict[str, Attribute] = {}
        self.cursor.descend()
        self.cursor.expect("{")
        list(self.cursor.items(lambda: self.entry(found), "}"))
        self.cursor.ascend()
        return found

    def entry(self, found: dict[str, Attribute]) -> None:
        key = self.key()
        if key in found:
            self.cursor.fail(f"The attribute {shown(key)} is given twice.", self.cursor.at - 1)
        found[key] = True if self.cursor.token in (",", "}") else self.value()

    def value(self) -> Attribute:
        cursor = self.cursor
        if cursor.token == "{":
            return self.mapping()
        if cursor.accept("["):
            cursor.descend()
            values = list(cursor.items(self.value, "]"))
            cursor.ascend()
            return values
        if cursor.token in ("true", "false"):
            return cursor.take() == "true"
        if (number := as_number(cursor.token)) is not None:
            cursor.at += 1
            return number
        return self.text()


def write_attribute(value: Attribute, *, key: Callable[[str], str], text: Callable[[str], str]) -> str:
    match value:
        case bool():
            return "true" if value else "false"
        case Decimal():
            return f"{value:f}"
        case str():
            return text(value)
        case list():
            return "[" + ", ".join([write_attribute(item, key=key, text=text) for item in value]) + "]"
        case dict():
            entries = [
                f"{key(name)} {write_attribute(item, key=key, text=text)}" for name, item in value.items()
            ]
            return "{" + ", ".join(entries) + "}"
