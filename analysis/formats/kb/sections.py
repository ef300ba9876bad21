"""Sorts a `.kb` file's lines into sections, and attaches each `@` line to the entry above it."""

import re
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, field

from analysis import limits
from analysis.errors import InputError, Problem, over_limit
from analysis.formats.document import check_rule_count
from analysis.formats.lines import RULE_LINES, Line
from analysis.language.tokens import COMMENT, SECTIONS
from analysis.names import Names, shown

_HEADING = re.compile(rf"\s*+({'|'.join(SECTIONS)})\s*+(:?)\s*+(?:{COMMENT})?", re.IGNORECASE | re.ASCII)


@dataclass(slots=True)
class Entry:
    section: str
    line: Line
    annotations: list[Line] = field(default_factory=list)


class Sections:
    def __init__(self, text: str, opening: str | None = None) -> None:
        """`opening` is the section of the lines above the first heading, if there may be any."""
        self.preamble: list[Line] = []
        self._entries: list[Entry] = []
        self._bare_headings: list[Entry] = []
        self._sizes = Counter[str]()
        self._section = opening
        self._margin: int | None = None
        self._annotations: list[Line] | None = self.preamble
        for line in RULE_LINES.split(text):
            self._add(line)

    def entries(self, *sections: str) -> list[Entry]:
        return [entry for entry in self._entries if entry.section in sections]

    def check_headings(self, yes_no_variables: Collection[str]) -> None:
        """Where rules are not indented, the lone word `locked` could be a heading or a rule."""
        for heading in self._bare_headings:
            word = heading.section
            if word in yes_no_variables:
                fault = f'Is this a heading or a rule? Write {word}: for a heading, or "{word}" for a rule.'
                raise InputError(Problem(fault, heading.line.number, heading.line.indent + 1))

    def _add(self, line: Line) -> None:
        heading = _HEADING.fullmatch(line.text)
        if heading and (self._margin is None or line.indent <= self._margin or heading[2]):
            self._open(heading[1].lower(), line, bare=not heading[2])
        elif line.text.lstrip().startswith("@"):
            if self._annotations is None:
                raise InputError(Problem("An @ line belongs under a variable, feature or rule.", line.number))
            self._annotations.append(line)
        elif self._section is None:
            raise InputError(Problem(_no_heading(line.text.strip()), line.number, line.indent + 1))
        else:
            self._entries.append(Entry(self._section, line))
            self._annotations = self._entries[-1].annotations
            self._count(self._section, line)

    def _count(self, section: str, line: Line) -> None:
        """Before anything is parsed, so that the refusal is quick."""
        self._sizes[section] += 1
        check_rule_count(self._sizes["locked"] + self._sizes["rules"], line.number)
        # A feature takes a line, and at most one more for its group.
        if self._sizes["variables"] > limits.VARIABLES or self._sizes["structure"] > 2 * limits.VARIABLES:
            raise over_limit(limits.VARIABLES, "variables", line.number)

    def _open(self, section: str, line: Line, *, bare: bool) -> None:
        among_rules = self._section in ("locked", "rules")
        indented = (
            self._annotations is not None and self._entries and self._entries[-1].line.indent > line.indent
        )
        if bare and among_rules and not indented:
            self._bare_headings.append(Entry(section, line))
        self._section, self._annotations = section, None
        if self._margin is None:
            self._margin = line.indent


def _no_heading(text: str) -> str:
    nearest = Names(SECTIONS).nearest(text) if text.isalpha() else None
    hint = f" Did you mean “{nearest}”?" if nearest else ""
    return f"Expected a heading (variables, structure, locked or rules), but found {shown(text)}.{hint}"
