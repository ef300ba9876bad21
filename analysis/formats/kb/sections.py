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

_HEADING = re.compile(
    rf"\s*+(?P<section>{'|'.join(SECTIONS)})\s*+(?P<colon>:?)\s*+(?:{COMMENT})?", re.IGNORECASE | re.ASCII
)
#: A feature takes a line, and at most one more for its group.
_MOST_LINES_OF_STRUCTURE = 2 * limits.VARIABLES


@dataclass(slots=True)
class Entry:
    """The line of a variable, a feature, a group or a rule, with the `@` lines under it."""

    section: str
    line: Line
    annotations: list[Line] = field(default_factory=list)


class Sections:
    """A file's entries, not yet parsed. `opening` is the section of any lines above the first heading."""

    def __init__(self, text: str, opening: str | None = None) -> None:
        #: The `@` lines at the top, which are about the file as a whole.
        self.preamble: list[Line] = []
        self._entries: list[Entry] = []
        self._sizes = Counter[str]()
        self._section = opening
        #: The first heading's indentation. A line indented further is a heading only if it has a colon.
        self._margin: int | None = None
        #: Where the next `@` line goes. Right after a heading there is no such place.
        self._annotations: list[Line] | None = self.preamble
        #: Lines that were taken as headings, but could be rules.
        self._doubtful_headings: list[Entry] = []
        for line in RULE_LINES.split(text):
            self._add(line)

    def entries(self, *sections: str) -> list[Entry]:
        return [entry for entry in self._entries if entry.section in sections]

    def check_headings(self, yes_no_variables: Collection[str]) -> None:
        """Refuses a heading such as `locked` that could as well be a rule about a variable of that name."""
        for heading in self._doubtful_headings:
            word = heading.section
            if word in yes_no_variables:
                fault = f'Is this a heading or a rule? Write {word}: for a heading, or "{word}" for a rule.'
                raise InputError(Problem(fault, heading.line.number, heading.line.indent + 1))

    def _add(self, line: Line) -> None:
        heading = _HEADING.fullmatch(line.text)
        if heading and (heading["colon"] or self._is_at_margin(line)):
            self._open_section(heading["section"].lower(), line, has_colon=bool(heading["colon"]))
        elif line.text.lstrip().startswith("@"):
            if self._annotations is None:
                raise InputError(Problem("An @ line belongs under a variable, feature or rule.", line.number))
            self._annotations.append(line)
        elif self._section is None:
            raise InputError(Problem(_no_heading(line.text.strip()), line.number, line.indent + 1))
        else:
            entry = Entry(self._section, line)
            self._entries.append(entry)
            self._annotations = entry.annotations
            self._count(entry)

    def _is_at_margin(self, line: Line) -> bool:
        return self._margin is None or line.indent <= self._margin

    def _count(self, entry: Entry) -> None:
        """Checks the limits before anything is parsed, so that the refusal is quick."""
        sizes = self._sizes
        sizes[entry.section] += 1
        check_rule_count(sizes["locked"] + sizes["rules"], entry.line.number)
        if sizes["variables"] > limits.VARIABLES or sizes["structure"] > _MOST_LINES_OF_STRUCTURE:
            raise over_limit(limits.VARIABLES, "variables", entry.line.number)

    def _open_section(self, section: str, line: Line, *, has_colon: bool) -> None:
        if not has_colon and self._could_be_a_rule(line):
            self._doubtful_headings.append(Entry(section, line))
        self._section = section
        self._annotations = None
        if self._margin is None:
            self._margin = line.indent

    def _could_be_a_rule(self, line: Line) -> bool:
        """Whether a heading without a colon could also be a rule about a yes/no variable of that name.

        It could if it stands among rules, unless the rule just above it is indented further.
        """
        if self._section not in ("locked", "rules"):
            return False
        is_section_empty = self._annotations is None or not self._entries
        return is_section_empty or self._entries[-1].line.indent <= line.indent


def _no_heading(text: str) -> str:
    nearest = Names(SECTIONS).nearest(text) if text.isalpha() else None
    hint = f" Did you mean “{nearest}”?" if nearest else ""
    return f"Expected a heading (variables, structure, locked or rules), but found {shown(text)}.{hint}"
