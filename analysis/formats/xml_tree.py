"""Parses XML into elements that know their line and column. It refuses entities, and fetches nothing."""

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
#: Shared by all elements that have none, which saves memory in a file of millions.
_NO_ATTRIBUTES: dict[str, str] = {}


@dataclass(slots=True, eq=False)
class Element:
    """An XML element. `text` is all the text directly inside it, also that between the children."""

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
        """The value of an attribute that must be there."""
        if name not in self.attributes:
            self.fail(f"This <{self.tag}> needs the attribute “{name}”.")
        return self.get(name)

    def named(self, *tags: str) -> "list[Element]":
        """The children with these tags."""
        return [child for child in self.children if child.tag in tags]

    def one(self, *tags: str) -> "Element":
        """The child with one of these tags, of which there must be exactly one."""
        children = self.named(*tags)
        if len(children) != 1:
            wanted = " or ".join(f"<{tag}>" for tag in tags)
            at_fault = children[1] if children else self
            at_fault.fail(f"This <{self.tag}> needs exactly one {wanted}.")
        return children[0]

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
    """The root element. `check_root` can refuse it before its content is read.

    With `forgive_ampersands`, an `&` that begins no entity is taken as that sign.
    """
    opening_tags = text.count("<") - text.count("</")
    if opening_tags > limits.XML_ELEMENTS:
        raise over_limit(limits.XML_ELEMENTS, "XML elements")
    start = len(text) - len(text.lstrip())
    if forgive_ampersands and "<![CDATA[" not in text:
        text = _BARE_AMPERSAND.sub("&amp;", text)
    # XML allows nothing before its declaration, but editors put blank lines there.
    lines_skipped = text.count("\n", 0, start)
    return _Builder(lines_skipped, check_root).parse(text[start:])


@dataclass(slots=True)
class _OpenElement:
    """An element whose end has not come yet, with what has been read inside it."""

    element: Element
    children: list[Element]
    texts: list[str]


class _Builder:
    """Builds the tree from the events of expat."""

    def __init__(self, lines_skipped: int, check_root: Callable[[Element], None]) -> None:
        self._check_root = check_root
        self._lines_skipped = lines_skipped
        #: Stands for the file, and gets the root as its child.
        self._document = _OpenElement(Element("", {}, 1, 1), [], [])
        self._open = [self._document]
        self._parser = expat.ParserCreate()
        self._parser.buffer_text = True
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.CharacterDataHandler = self._text
        self._parser.StartDoctypeDeclHandler = self._doctype

    def parse(self, text: str) -> Element:
        try:
            self._parser.Parse(text, True)
        except expat.ExpatError as error:
            cause = expat.ErrorString(error.code).replace("not well-formed (invalid token)", _STRAY_SIGN)
            fault = f"This is not well-formed XML: {cause}."
            raise InputError(Problem(fault, error.lineno + self._lines_skipped, error.offset + 1)) from None
        [root] = self._document.children
        return root

    def _line(self) -> int:
        return self._parser.CurrentLineNumber + self._lines_skipped

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        column = self._parser.CurrentColumnNumber + 1
        element = Element(tag, attributes or _NO_ATTRIBUTES, self._line(), column)
        parent = self._open[-1]
        if parent is self._document:
            self._check_root(element)
        parent.children.append(element)
        self._open.append(_OpenElement(element, [], []))

    def _text(self, text: str) -> None:
        self._open[-1].texts.append(text)

    def _end(self, tag: str) -> None:
        closed = self._open.pop()
        closed.element.children = tuple(closed.children)
        closed.element.text = "".join(closed.texts)

    def _doctype(self, name: str, system: str | None, public: str | None, has_subset: bool) -> None:
        if system or public or has_subset:
            fault = "A DOCTYPE can define XML entities, which are refused. Remove it."
            raise InputError(Problem(fault, self._line()))
