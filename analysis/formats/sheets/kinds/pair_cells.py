"""Reads a cell of a pair list, which names one option or several: `A or B`, `A and B`, `A, B`."""

import re
from collections.abc import Collection
from enum import Enum, auto
from typing import NamedTuple

from analysis.formats.sheets.cells.kb_syntax import IN_QUOTES
from analysis.formats.sheets.cells.mentions import Mention
from analysis.formats.sheets.cells.similar_names import comparison_key
from analysis.formats.sheets.interview import Question
from analysis.formats.sheets.kinds.pair_names import PairNames
from analysis.language.formulas import Formula, Is
from analysis.names import one_line, shown

#: A name in quotes and a bracket are matched whole, so that nothing in them parts two options.
_LINK = re.compile(
    rf"(?<!\w)(?:{IN_QUOTES})|\([^()]*\)"
    r"|(?P<link>,? +(?:and/or|or|and) +| +[&+] +| *[;|\n] *| */ *|,(?!\d) *)",
    re.IGNORECASE,
)
_LONGEST_CELL = 1000
_SEVERAL = "several"
_ONE_NAME = "one name"
_CHOICES = [(_SEVERAL, "Several options"), (_ONE_NAME, "The name of one option")]


class Link(Enum):
    """The words between a cell's options."""

    OR = auto()
    AND = auto()
    #: Commas or their like, which leave it open.
    LIST = auto()


_LINKS = {
    "or": Link.OR,
    "and/or": Link.OR,
    "/": Link.OR,
    "|": Link.OR,
    "and": Link.AND,
    "&": Link.AND,
    "+": Link.AND,
}


class Side(NamedTuple):
    """The options in one cell."""

    cell: Mention
    options: list[Formula]
    link: Link = Link.LIST

    @property
    def are_alternatives(self) -> bool:
        """Whether they are values of one variable, so that no product has two of them."""
        variables = {option.variable if isinstance(option, Is) else option for option in self.options}
        return len(variables) == 1


def splits(text: str) -> bool:
    return any(match["link"] for match in _LINK.finditer(text[:_LONGEST_CELL]))


class Sides:
    """Reads cells. `lone_names` has the comparison keys of the names that fill a cell of their own."""

    def __init__(self, names: PairNames, lone_names: Collection[str]) -> None:
        self._names = names
        self._lone_names = lone_names

    def side_in(self, cell: Mention, variable_text: str) -> Side:
        """`variable_text` is what another cell gives as the options' variable, if one does."""
        if len(cell.text) > _LONGEST_CELL:
            cell.fail(f"This cell has more than {_LONGEST_CELL:,} characters. Spread it over several rows.")
        whole = cell._replace(text=one_line(cell.text))
        parts, links = _split(cell.text)
        if len(parts) < 2 or self._names.is_known(whole.text) or not self._are_several(whole, parts, links):
            parts = [whole.text]
        elif {Link.OR, Link.AND} <= links:
            cell.fail(f"{shown(whole.text)} has both “and” and “or”. Write such a rule in a list of rules.")
        # In `Roof: Sedum or Slate`, and under the heading `Roof`, a name is first tried as a value of that.
        heading = cell.listing.header.text(cell.column)
        variable = self._names.variable_before(parts[0]) or self._names.variable_named(heading)
        options = []
        for part in parts:
            mention = cell._replace(text=part)
            if variable_text:
                options.append(self._names.with_variable(mention, variable_text))
            else:
                options.append(self._names.option_in(mention, variable))
        link = next(iter(links - {Link.LIST}), Link.LIST)
        return Side(whole, list(dict.fromkeys(options)), link)

    def _are_several(self, cell: Mention, parts: list[str], links: set[Link]) -> bool:
        """Whether the parts are options. `Wash and wax` and `Roof rack, black` may be names, so it asks."""
        known = [
            part for part in parts if self._names.is_known(part) or comparison_key(part) in self._lone_names
        ]
        if len(known) == len(parts) or all(part.startswith('"') for part in parts):
            return True
        text = shown(cell.text)
        if re.search(r" or |;", cell.text):
            likely = _SEVERAL
            message = f"{text} is read as several options. If it is the name of one, put it in quotes."
        elif not known and Link.LIST not in links:
            likely = _ONE_NAME
            message = f"{text} is read as the name of one option. If it is several, put each in quotes."
        else:
            likely = ""
            message = f"{text} may be one option or several. Put each option's name in quotes."
        question = Question(f"several {cell.text}", f"What is {text}?", _CHOICES, likely)
        return cell.ask(question, message) == _SEVERAL


def _split(text: str) -> tuple[list[str], set[Link]]:
    parts = []
    links = set()
    start = 0
    for match in _LINK.finditer(text):
        if match["link"]:
            parts.append(text[start : match.start()].strip())
            links.add(_LINKS.get(match["link"].strip(", ").casefold(), Link.LIST))
            start = match.end()
    parts.append(text[start:].strip())
    return [part for part in parts if part], links
