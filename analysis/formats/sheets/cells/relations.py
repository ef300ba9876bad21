"""The words that stand between two options in a pair list, such as `requires`."""

import re
from enum import StrEnum, auto

from analysis.formats.sheets.cells.marks import is_usual_mark


class Relation(StrEnum):
    """What a row says about its first option and its second."""

    REQUIRES = auto()
    REQUIRES_ONE = auto()
    #: The first requires each of the second's options, as a package does.
    INCLUDES = auto()
    REQUIRED_BY = auto()
    EXCLUDES = auto()
    TOGETHER = auto()
    NOTHING = auto()


LABELS = {
    Relation.REQUIRES: "The first requires the second",
    Relation.REQUIRED_BY: "The second requires the first",
    Relation.EXCLUDES: "They cannot be combined",
    Relation.TOGETHER: "Each requires the other",
    Relation.NOTHING: "Nothing: they can be combined",
}

_PATTERNS = {
    Relation.REQUIRES: (
        r"requires?|req|needs?|depends(?: on)?|implies|must have|must be (?:ordered|combined) with|->|=>|→"
        r"|only (?:available |possible |in combination )?with|available only with|benötigt|erfordert"
    ),
    Relation.REQUIRES_ONE: r"(?:requires?|needs?) (?:(?:at least )?one|any|either)(?: of)?",
    Relation.INCLUDES: (
        r"includes?|contains?|comes with|forces|adds|(?:requires?|needs?) (?:all|both)(?: of)?|enthält"
    ),
    Relation.REQUIRED_BY: (
        r"(?:required|needed) (?:by|for|with)|included (?:in|with)|part of|standard (?:on|with)"
        r"|prerequisite (?:for|of)|mandatory (?:for|with)"
    ),
    Relation.EXCLUDES: (
        r"excludes?|excluded by|conflicts?(?: with)?|(?:mutually )?exclusive(?: with)?|forbids|prohibits"
        r"|(?:incompatible|unavailable|not (?:compatible|available|allowed|possible|combinable))(?: with)?"
        r"|(?:cannot|can't|must not) (?:have|be (?:combined|ordered|used) with)|not with"
        r"|nicht mit|schliesst aus"
    ),
    Relation.TOGETHER: r"requires? each other|only together(?: with)?|mutually required|<->|<=>|↔",
    Relation.NOTHING: (
        r"(?:compatible|available|allowed|possible|optional|combinable|recommended)(?: with)?|ok"
        r"|recommends|suggests|works with|can be (?:combined|ordered|used) with"
    ),
}
_RELATION = re.compile("|".join(f"(?P<{relation}>{pattern})" for relation, pattern in _PATTERNS.items()))
_LONGEST_RELATION = 40


def relation_words(cell: str) -> str:
    """A cell in one fixed spelling: `Is_Required_By:` gives `required by`."""
    words = cell[:_LONGEST_RELATION].casefold().replace("_", " ").split()
    return " ".join(words).strip(".:?!").removeprefix("is ").removeprefix("are ")


def read_relation(cell: str) -> Relation | None:
    match = _RELATION.fullmatch(relation_words(cell))
    return Relation(match.lastgroup) if match and match.lastgroup else None


def is_surely_relation(cell: str) -> bool:
    """Whether a cell is a relation that no other kind of sheet would use as a mark or a status."""
    relation = read_relation(cell)
    if relation in (None, Relation.NOTHING):
        return False
    return not is_usual_mark(cell) or relation_words(cell) == "incompatible"
