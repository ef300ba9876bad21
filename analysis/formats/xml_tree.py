"""XML as a tree whose elements know their place. It has no entities, and fetches nothing."""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import NoReturn
from xml.parsers import expat

from analysis import limits
from analysis.errors import InputError, Problem, over_limit
from analysis.names import normalize, shown

_BARE_AMPERSAND = re.compile(r"&(?!#?\w+;)")
_STRAY_SIGN = "this sign cannot stand here. In a text, write &amp; for & and &lt; for <"
_NO_ATTRIBUTES: dict[str, str] = {}


@dataclass(slots=True, eq=False)
class Element:
    """`text` is all the text directly inside, also that between the children."""

    tag: str
    attributes: dict[str, str]
    line: int
    column: int
    children: "tuple[Element, ...]" = ()
    text: str = ""

    def fail(self, message: str) -> NoReturn:
        raise InputError(Problem(message, self.line, self.column))

    def get(self, name: str, default: str = "") -> str:
        return normalize(self.attributes.get(name, default))

    def need(self, name: str) -> str:
        if name not in self.attributes:
            self.fail(f"This <{self.tag}> needs the attribute “{name}”.")
        return self.get(name)

    def named(self, *tags: str) -> "list[Element]":
        return [child for child in self.children if child.tag in tags]

    def one(self, *tags: str) -> "Element":
        found = self.named(*tags)
        if len(found) != 1:
            wanted = " or ".join(f"<{tag}>" for tag in tags)
            (found[1] if found else self).fail(f"This <{self.tag}> needs exactly one {wanted}.")
        return found[0]

    def only(self, *tags: str, ignoring: Collection[str] = ()) -> "list[Element]":
        """The children with these tags. Any other is refused, as it might carry logic."""
        for child in self.children:
            if child.tag not in tags and child.tag not in ignoring:
                child.fail(f"The element {shown(child.tag)} cannot be represented inside <{self.tag}>.")
        return self.named(*tags)

    def content(self) -> str:
        """The text of an element that may hold nothing else."""
        self.only()
        return normalize(self.text)


def parse_xml(text: str, check_root: Callable[[Element], None], *, forgive_ampersands: bool) -> Element:
    """`check_root` sees the root before its content is read."""
    if text.count("<") - text.count("</") > limits.XML_ELEMENTS:
        raise over_limit(limits.XML_ELEMENTS, "XML elements")
    start = len(text) - len(text.lstrip())
    if forgive_ampersands and "<![CDATA[" not in text:
        text = _BARE_AMPERSAND.sub("&amp;", text)
    # XML allows nothing before its declaration, but editors put blank lines there.
    return _Builder(text.count("\n", 0, start), check_root).parse(text[start:])


class _Builder:
    def __init__(self, lines_skipped: int, check_root: Callable[[Element], None]) -> None:
        self._check_root = check_root
        self._lines_skipped = lines_skipped
        self._open: list[tuple[Element, list[Element], list[str]]] = [(Element("", {}, 1, 1), [], [])]
        self._parser = parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = lambda text: self._open[-1][2].append(text)
        parser.StartDoctypeDeclHandler = self._doctype

    def parse(self, text: str) -> Element:
        try:
            self._parser.Parse(text, True)
        except expat.ExpatError as error:
            cause = expat.ErrorString(error.code).replace("not well-formed (invalid token)", _STRAY_SIGN)
            fault = f"This is not well-formed XML: {cause}."
            raise InputError(Problem(fault, error.lineno + self._lines_skipped, error.offset + 1)) from None
        return self._open[0][1][0]

    def _place(self) -> tuple[int, int]:
        return self._parser.CurrentLineNumber + self._lines_skipped, self._parser.CurrentColumnNumber + 1

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        element = Element(tag, attributes or _NO_ATTRIBUTES, *self._place())
        if len(self._open) == 1:
            self._check_root(element)
        self._open[-1][1].append(element)
        self._open.append((element, [], []))

    def _end(self, tag: str) -> None:
        element, children, texts = self._open.pop()
        element.children, element.text = tuple(children), "".join(texts)

    def _doctype(self, name: str, system: str | None, public: str | None, has_subset: bool) -> None:
        if system or public or has_subset:
            fault = "A DOCTYPE can define XML entities, which are refused. Remove it."
            raise InputError(Problem(fault, self._place()[0]))
