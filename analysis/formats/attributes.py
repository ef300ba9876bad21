"""Attribute values, written as in `{abstract, price 5, tags ["a", "b"]}`. UVL and `.kb` both have them."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from decimal import Decimal

from analysis.language.cursor import Cursor
from analysis.names import as_number, shown
from analysis.vocabulary import Attribute


class AttributeReader(ABC):
    """Reads attributes from a cursor. A subclass says how its format writes a key and a text."""

    def __init__(self, cursor: Cursor) -> None:
        self.cursor = cursor

    @abstractmethod
    def key(self) -> str: ...

    @abstractmethod
    def text(self) -> str: ...

    def mapping(self) -> dict[str, Attribute]:
        """Reads from `{` to `}`."""
        attributes: dict[str, Attribute] = {}
        self.cursor.descend()
        self.cursor.expect("{")
        for _ in self.cursor.items(lambda: self.entry(attributes), "}"):
            pass
        self.cursor.ascend()
        return attributes

    def entry(self, attributes: dict[str, Attribute], /) -> None:
        """Reads a key and its value into `attributes`. A key that stands alone has the value `true`."""
        key = self.key()
        if key in attributes:
            self.cursor.fail(f"The attribute {shown(key)} is given twice.", self.cursor.at - 1)
        stands_alone = self.cursor.token in (",", "}")
        attributes[key] = True if stands_alone else self.value()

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
        number = as_number(cursor.token)
        if number is None:
            return self.text()
        cursor.take()
        return number


def write_attribute(value: Attribute, *, key: Callable[[str], str], text: Callable[[str], str]) -> str:
    """The value as it stands in a file. `key` and `text` write those two as the format wants them."""
    match value:
        case bool():
            return "true" if value else "false"
        case Decimal():
            return f"{value:f}"
        case str():
            return text(value)
        case list():
            items = [write_attribute(item, key=key, text=text) for item in value]
            return "[" + ", ".join(items) + "]"
        case dict():
            entries = [
                f"{key(name)} {write_attribute(item, key=key, text=text)}" for name, item in value.items()
            ]
            return "{" + ", ".join(entries) + "}"
