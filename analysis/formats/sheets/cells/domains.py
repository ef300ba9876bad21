"""A variable's values, from the cells or the parts of a cell that list them."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from analysis import limits
from analysis.formats.sheets.cells.format_units import with_format_units
from analysis.formats.sheets.cells.known_values import is_quoted, unquoted, values_fitting, yes_or_no
from analysis.formats.sheets.cells.marks import CROSSES, TICKS, Mark, is_plain_mark, read_mark, sign_of
from analysis.formats.sheets.cells.new_values import Mention, new_value_names
from analysis.formats.sheets.cells.ranges import range_in, range_in_words, range_values, refuse_broken_range
from analysis.formats.sheets.cells.ticks import is_column_of_ticks
from analysis.formats.sheets.interview import Kind, Question
from analysis.names import shown
from analysis.numerals import read_number
from analysis.vocabulary import YES_NO, Variable

_AS_WRITTEN = "as written"
_OTHERWISE = "otherwise"
_AN_OPTION = "An option that is chosen or not"
_YES_OR_NO = re.compile(r"yes ?/ ?no|y ?/ ?n|true ?/ ?false|boolean", re.IGNORECASE)


class Domain(NamedTuple):
    """`by_mention` has for each mention its value, or those of its range. `implied` go without saying."""

    by_mention: list[list[str]]
    implied: tuple[str, ...] = ()

    def after(self, earlier: tuple[str, ...]) -> tuple[str, ...]:
        listed = (value for values in self.by_mention for value in values)
        return tuple(dict.fromkeys([*earlier, *self.implied, *listed]))


def read_domain(name: str, mentions: Sequence[Mention], known: Variable | None) -> Domain:
    """A value that the `known` variable has keeps its spelling there."""
    mentions = with_format_units(name, mentions, known)
    if len(mentions) == 1 and (lone := _of_lone_mention(name, mentions[0], known)):
        return lone
    if truths := _truths(mentions, known):
        return Domain([[truth] for truth in truths])
    settled = []
    room = limits.VALUES_PER_VARIABLE
    for mention in mentions:
        settled.append(_settled(mention, known))
        room -= len(settled[-1]) or 1
        if room < 0:
            mention.fail(f"A variable can have at most {limits.VALUES_PER_VARIABLE:,} values.")
    new = [mention for mention, values in zip(mentions, settled, strict=True) if not values]
    names = iter(new_value_names(name, new))
    return Domain([values or [_spelt_as_known(next(names), known)] for values in settled])


def _settled(mention: Mention, known: Variable | None) -> list[str]:
    """The values that a mention stands for whatever the others say, if it does."""
    text, listing, row, column = mention
    if is_quoted(text):
        return [_spelt_as_known(unquoted(listing.sheet, row, column, text), known)]
    if known and text in known.value_names:
        return [str(text)]
    if known and read_number(text) and len(fitting := values_fitting(text, known, by_code=False)) == 1:
        return fitting
    if found := range_in(text):
        return [_spelt_as_known(value, known) for value in range_values(found, listing, row, column)]
    refuse_broken_range(text, listing, row, column)
    return []


def _spelt_as_known(value: str, known: Variable | None) -> str:
    return (known and known.value_names.find(value)) or value


def _yes_or_no(known: Variable | None, is_chosen: bool) -> str:
    return yes_or_no(known or Variable(""), is_chosen)


def _truths(mentions: Sequence[Mention], known: Variable | None) -> list[str]:
    """For two marks of which one says yes and one no, such as `✓` and `✗`."""
    texts = [mention.text for mention in mentions]
    if len(texts) != 2 or not (known.yes if known else is_column_of_ticks(texts)):
        return []
    legend = dict.fromkeys(CROSSES, Mark.NO) if TICKS.intersection(map(sign_of, texts)) else {}
    marks = [read_mark(text, legend) for text in texts if is_plain_mark(text)]
    if set(marks) != {Mark.YES, Mark.NO}:
        return []
    return [_yes_or_no(known, mark is Mark.YES) for mark in marks]


def _of_lone_mention(name: str, mention: Mention, known: Variable | None) -> Domain | None:
    """A variable with just one value is seldom meant, since every product would have that value."""
    text = mention.text
    if known and known.yes is None:
        return None
    if _YES_OR_NO.fullmatch(text) or (is_plain_mark(text) and _offers_option(name, mention, known)):
        return Domain([[_yes_or_no(known, True)]], known.values if known else YES_NO)
    found = range_in_words(text)
    if found and found.can_be_listed and found.low < found.high and not range_in(text):
        is_likely = not _is_as_downloaded(mention)
        message = f"{shown(text)} is read as a range. If it is the name of one value, put it in quotes."
        if not is_likely:
            message = f"{shown(text)} is the only value of {shown(name)}. For a range, write it as in 2..4."
        if _is_read_otherwise(mention, "A range of numbers", message, is_likely=is_likely):
            return Domain([range_values(found, mention.listing, mention.row, mention.column)])
    return None


def _offers_option(name: str, mention: Mention, known: Variable | None) -> bool:
    text = mention.text
    mark = read_mark(text)
    if known is None and _is_as_downloaded(mention):
        message = f"{shown(text)} is the only value of {shown(name)}. For a yes/no option, write “yes, no”."
        return _is_read_otherwise(mention, _AN_OPTION, message, is_likely=False)
    if sign_of(text) in TICKS or (known and mark is not Mark.NO and mark is not Mark.STANDARD):
        return True
    if known:
        return False
    is_letter = sign_of(text) in ("a", "o")
    is_likely = mark in (Mark.YES, Mark.OPTIONAL) and not is_letter
    if is_likely:
        message = f"{shown(text)} is read as “yes”, so {shown(name)} is a yes/no option."
    else:
        message = f"{shown(text)} is the only value of {shown(name)}. For a yes/no option, write “yes”."
    return _is_read_otherwise(mention, _AN_OPTION, message, is_likely=is_likely)


def _is_as_downloaded(mention: Mention) -> bool:
    """A download's list of variables has all of their values."""
    return mention.listing.is_downloaded and mention.listing.kind is Kind.VARIABLE_LIST


def _is_read_otherwise(mention: Mention, reading: str, message: str, *, is_likely: bool) -> bool:
    choices = [(_OTHERWISE, reading), (_AS_WRITTEN, "The one value that every product has")]
    text = f"What is {shown(mention.text)}, where a variable has no other value?"
    question = Question(
        f"lone {sign_of(mention.text)}", text, choices, _OTHERWISE if is_likely else _AS_WRITTEN
    )
    return mention.ask(question, message) == _OTHERWISE
