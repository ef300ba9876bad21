"""What the heading of a group of options says about how many of them are chosen.

    Heading                    Name     Pick  Least  Most
    Roof                       Roof
    Roof (select one)          Roof     one
    Extras (pick any)          Extras   any   0
    Extras - choose 1 to 2     Extras   any   1      2
    Extras (max. 2)            Extras   any   0      2

An *instruction* is the part that says so. It may also fill a cell of its own, in a column such as `Pick`.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from analysis.formats.sheets.interview import Pick
from analysis.language.formulas import Count, Formula, all_of, any_of
from analysis.names import one_line
from analysis.numerals import read_number

_NUMBER_WORDS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_NUMBER_WORD = re.compile(rf"\b(?:{'|'.join(_NUMBER_WORDS)})\b")
_VERB = re.compile(r"\b(?:pick|choose|select|tick|check)\b")
_FILLER = re.compile(
    r"\b(?:please|you|may|can|must|pick|choose|select|tick|check|only|exactly|just|of|the|these|following"
    r"|below|from|options?|items?|choices?|selections?|allowed|possible|required)\b|[.,;:!]"
)
_ONE = re.compile(r"1|single(?:[- ]?(?:select|choice))?|radio(?: buttons?)?|drop-?down|either|alternatives?")
_ANY = re.compile(
    r"any(?: number| combination)?|several|many|multi(?:ple)?(?:-|-?select|-?choice)?|check-?box(?:es)?"
    r"|all that apply|as many(?: as (?:like|want|needed))?|0 or more"
)
_AT_LEAST = r"(?:at least|min(?:imum)?|≥|>=) ?(?P<least>\d{1,3})"
_AT_MOST = r"(?:up to|at most|max(?:imum)?|no more than|≤|<=) ?(?P<most>\d{1,3})"
_BOUNDS = [
    re.compile(pattern)
    for pattern in (
        rf"{_AT_LEAST}(?:(?: and)? {_AT_MOST})?",
        rf"(?:any )?{_AT_MOST}",
        r"(?P<most>\d{1,3}) (?:max(?:imum)?|at most|or (?:fewer|less))",
        r"(?P<least>\d{1,3})(?: or more| min(?:imum)?| ?\+)",
        r"(?:between )?(?P<least>\d{1,3})(?: to | and | or | ?[-–] ?| ?… ?)(?P<most>\d{1,3})",
        r"(?:any )?(?P<least>(?P<most>\d{1,3}))",
    )
]
#: Without a verb, only these make an instruction of a heading's end. `Doors (2)` and `Age (3-6)` have none.
_STANDS_WITHOUT_VERB = re.compile(r"\b(?:multi|any|max|min|up to|at (?:least|most)|single[- ]?[sc]|or more)")
_OPTIONAL = re.compile(r"\boptional(?:ly)?\b|\bor none\b|\bnone or\b|\bif any\b")
_IN_BRACKETS = re.compile(r"(?P<name>.*?\S) *[(\[（](?P<instruction>[^()\[\]（）]+)[)\]）] ?[:*]?")
_AFTER_A_SIGN = re.compile(r"(?P<name>.*?\S)(?: [-–—] |[:,] | ?[–—] ?)(?P<instruction>.+)")
_AFTER_A_SPACE = re.compile(r"(?P<name>.*?\S) (?P<instruction>(?:pick|choose|select) .+)", re.IGNORECASE)
_BEFORE_THE_NAME = re.compile(
    r"(?P<instruction>(?:pick|choose|select) (?:up to |at (?:least|most) )?\w+(?: (?:to|or) \w+)?)"
    r"(?: of(?: the| these)?)? (?P<name>\w.*)",
    re.IGNORECASE,
)
_LIKE_AN_INSTRUCTION = re.compile(
    r"[(\[].*\b(?:pick|choose|select|multi\w*|several|optional)\b|^optional\b", re.I
)
_SEVERAL = re.compile(
    r"\b(?:extras|accessor(?:y|ies)|options|optionals?|add[- ]?ons?|packages|packs|upgrades|features"
    r"|equipment|attachments|toppings|services|misc(?:ellaneous)?|zubehör|optionen|pakete|\w*ausstattung|accessoires)\b"
    r"|^extra$",
    re.IGNORECASE,
)
_LONGEST_HEADING = 200


class Instruction(NamedTuple):
    """How many of a group's options are chosen. Only a pick-any group has bounds."""

    pick: Pick
    least: int = 0
    most: int | None = None


class GroupHeading(NamedTuple):
    """A group's name, and what its heading says besides. `pick` is `None` if it says nothing."""

    name: str
    pick: Pick | None = None
    least: int = 0
    most: int | None = None


def read_group_heading(heading: str, options: Sequence[str] = ()) -> GroupHeading:
    """Parts a heading into the group's name and its instruction.

    The group's `options` tell a limit on how many are chosen from one on their size: `Seats (max. 7)` over
    the options 2, 5 and 7 is only a name.
    """
    text = one_line(heading)
    if len(text) > _LONGEST_HEADING:
        return GroupHeading(text)
    for pattern in (_IN_BRACKETS, _AFTER_A_SIGN, _AFTER_A_SPACE):
        match = pattern.fullmatch(text)
        instruction = _instruction_in_heading(match["instruction"], options) if match else None
        if match and instruction:
            return GroupHeading(match["name"].removesuffix(":"), *instruction)
    if _VERB.match(text.casefold()) and (instruction := read_instruction(text)):
        return GroupHeading(text.removesuffix(":"), *instruction)
    match = _BEFORE_THE_NAME.fullmatch(text)
    if match and (instruction := read_instruction(match["instruction"])):
        name = match["name"].removesuffix(":")
        return GroupHeading(name[:1].upper() + name[1:], *instruction)
    return GroupHeading(text)


def _instruction_in_heading(text: str, options: Sequence[str]) -> Instruction | None:
    instruction = read_instruction(text)
    if instruction is None or _VERB.search(text.casefold()):
        return instruction
    if not _STANDS_WITHOUT_VERB.search(text.casefold()):
        return None
    bound = instruction.most or instruction.least
    if bound and options and (bound > len(options) or all(read_number(option) for option in options)):
        return None
    return instruction


def read_instruction(text: str) -> Instruction | None:
    """What a text such as `pick up to 2`, `one` or `multi` says, or `None` if it is no instruction."""
    words = text[:_LONGEST_HEADING].casefold().replace("..", "…")
    is_optional = bool(_OPTIONAL.search(words))
    words = _NUMBER_WORD.sub(lambda word: str(_NUMBER_WORDS.index(word[0])), words)
    words = one_line(_FILLER.sub(" ", _OPTIONAL.sub(" ", words))).strip("-/ ")
    if _ANY.fullmatch(words):
        return Instruction(Pick.ANY)
    if _ONE.fullmatch(words):
        return Instruction(Pick.ANY, 0, 1) if is_optional else Instruction(Pick.ONE)
    for pattern in _BOUNDS:
        if match := pattern.fullmatch(words):
            return _within_bounds(match.groupdict(), is_optional=is_optional)
    return None


def _within_bounds(bounds: dict[str, str | None], *, is_optional: bool) -> Instruction | None:
    least = int(bounds.get("least") or 0)
    most_text = bounds.get("most")
    most = int(most_text) if most_text else None
    if most is not None and most < max(least, 1):
        return None
    if is_optional and least > 1:
        return None  # None, or at least two: bounds cannot say that.
    if is_optional:
        return Instruction(Pick.ANY, 0, most)
    if least == most == 1:
        return Instruction(Pick.ONE)
    return Instruction(Pick.ANY, least, most)


def hints_at_several(name: str) -> bool:
    """Whether a name suggests that not just one option is chosen: `Accessories`, `Sides (pick 2 a side)`."""
    text = name[:_LONGEST_HEADING]
    return bool(_SEVERAL.search(text) or _LIKE_AN_INSTRUCTION.search(text))


def bounds_formula(options: Sequence[Formula], least: int, most: int | None) -> Formula | None:
    """The rule that so many of the options are chosen, or `None` if the bounds forbid nothing."""
    operands = tuple(options)
    if least == most:
        return Count("exactly", least, operands)
    parts: list[Formula] = []
    if least == 1:
        parts.append(any_of(operands))
    elif least:
        parts.append(Count("atleast", least, operands))
    if most is not None and most < len(operands):
        parts.append(Count("atmost", most, operands))
    return all_of(parts) if parts else None


def bounds_topic(name: str) -> str:
    """The `SourceRule.topic` of a group's bounds."""
    return f"number of {name}"
