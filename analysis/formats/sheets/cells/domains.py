"""Reads a variable's domain, that is its values, from the cells or the list items that mention them.

A *mention* is the text of one such cell or item. It is usually one value, but it may be a range of many. Two
marks make a yes/no variable. A variable with just one value is seldom meant, since every product would have
that value, so a *lone* mention, the variable's only one, is read in another way if it can be:

    Mentions     Values
    oak, 2..4    oak, 2, 3, 4
    ✓, ✗         yes, no
    x            yes, no (the likely answer)
    2-4          2, 3, 4 (the likely answer)
    2-4, 5-7     the two values "2-4" and "5-7"
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from analysis import limits
from analysis.formats.sheets.cells.format_units import with_format_units
from analysis.formats.sheets.cells.kb_syntax import is_quoted, unquoted
from analysis.formats.sheets.cells.known_values import values_fitting, yes_or_no
from analysis.formats.sheets.cells.marks import CROSSES, TICKS, Mark, is_usual_mark, read_mark, sign_of
from analysis.formats.sheets.cells.mentions import Mention
from analysis.formats.sheets.cells.new_values import TOO_MANY_VALUES, new_value_names
from analysis.formats.sheets.cells.ranges import range_in, range_in_words, range_values, refuse_broken_range
from analysis.formats.sheets.cells.ticks import is_column_of_ticks
from analysis.formats.sheets.interview import Kind, Question
from analysis.names import shown
from analysis.numerals import read_number
from analysis.vocabulary import NO, YES, YES_NO, Variable

_AS_WRITTEN = "as written"
_NOT_AS_WRITTEN = "otherwise"
_AN_OPTION = "An option that is chosen or not"
NAME_OF_YES_NO = re.compile(r"yes ?/ ?no|y ?/ ?n|true ?/ ?false|boolean", re.IGNORECASE)
#: These marks for "available" and "optional" are as likely to be the name of a value.
_LETTER_MARKS = ("a", "o")


class Domain(NamedTuple):
    """The values that some mentions give to a variable."""

    #: For each mention, its one value or those of its range.
    by_mention: list[list[str]]
    #: Both values of a yes/no variable, if only its "yes" is mentioned.
    implied: tuple[str, ...] = ()

    @property
    def mentioned(self) -> tuple[str, ...]:
        """The values of all the mentions, with any repeats."""
        all_values = []
        for values in self.by_mention:
            all_values += values
        return tuple(all_values)

    def added_to(self, earlier_values: tuple[str, ...]) -> tuple[str, ...]:
        """The `earlier_values`, followed by those of this domain that are new."""
        return tuple(dict.fromkeys([*earlier_values, *self.implied, *self.mentioned]))


def read_domain(name: str, mentions: Sequence[Mention], known: Variable | None) -> Domain:
    """The values of the variable `name`. A value that the `known` variable has is spelt as it is there."""
    mentions = with_format_units(name, mentions, known)
    special_domain = None
    if len(mentions) == 1:
        special_domain = _domain_of_lone_mention(name, mentions[0], known)
    elif len(mentions) == 2:
        special_domain = _domain_of_two_marks([mention.text for mention in mentions], known)
    return special_domain or _ordinary_domain(name, mentions, known)


def _ordinary_domain(name: str, mentions: Sequence[Mention], known: Variable | None) -> Domain:
    by_mention = []
    value_count = 0
    for mention in mentions:
        values = _certain_values(mention, known)
        by_mention.append(values)
        value_count += max(len(values), 1)
        if value_count > limits.VALUES_PER_VARIABLE:
            mention.fail(TOO_MANY_VALUES)
    # The remaining mentions are named together, because one number can tell how another is meant.
    open_positions = [position for position, values in enumerate(by_mention) if not values]
    new_names = new_value_names(name, [mentions[position] for position in open_positions])
    for position, value in zip(open_positions, new_names, strict=True):
        by_mention[position] = [_spelt_as_known(value, known)]
    return Domain(by_mention)


def _certain_values(mention: Mention, known: Variable | None) -> list[str]:
    """The values of a quoted name, a known value or a range, which do not depend on the other mentions.

    Any other mention gives an empty list.
    """
    text = mention.text
    if is_quoted(text):
        value = unquoted(mention.listing.sheet, mention.row, mention.column, text)
        return [_spelt_as_known(value, known)]
    if known and text in known.value_names:
        return [str(text)]
    if known and read_number(text):
        fitting = values_fitting(text, known, by_code=False)
        if len(fitting) == 1:
            return fitting
    if number_range := range_in(text):
        return [_spelt_as_known(value, known) for value in range_values(number_range, mention)]
    refuse_broken_range(mention)
    return []


def _spelt_as_known(value: str, known: Variable | None) -> str:
    if known is None:
        return value
    return known.value_names.find(value) or value


def _yes_or_no(known: Variable | None, *, is_chosen: bool) -> str:
    if known:
        return yes_or_no(known, is_chosen)
    return YES if is_chosen else NO


def _domain_of_two_marks(texts: list[str], known: Variable | None) -> Domain | None:
    """The values of a yes/no variable, if one text is a mark for yes and the other a mark for no."""
    can_be_yes_no = bool(known.yes) if known else is_column_of_ticks(texts)
    if not can_be_yes_no:
        return None
    has_tick = any(sign_of(text) in TICKS for text in texts)
    legend = dict.fromkeys(CROSSES, Mark.NO) if has_tick else {}
    marks = [read_mark(text, legend) for text in texts if is_usual_mark(text)]
    if set(marks) != {Mark.YES, Mark.NO}:
        return None
    return Domain([[_yes_or_no(known, is_chosen=mark is Mark.YES)] for mark in marks])


def _domain_of_lone_mention(name: str, mention: Mention, known: Variable | None) -> Domain | None:
    """The values of a yes/no option or a range, if a variable's only mention is meant as one of these."""
    text = mention.text
    if known and known.yes is None:
        return None
    if NAME_OF_YES_NO.fullmatch(text) or (is_usual_mark(text) and _is_option_mark(name, mention, known)):
        both_values = known.values if known else YES_NO
        return Domain([[_yes_or_no(known, is_chosen=True)]], implied=both_values)
    return _domain_of_lone_range(name, mention)


def _is_option_mark(name: str, mention: Mention, known: Variable | None) -> bool:
    """Whether a variable's only mention, which is a mark, is the "yes" of a yes/no option."""
    sign = sign_of(mention.text)
    mark = read_mark(mention.text)
    if known:
        return mark not in (Mark.NO, Mark.STANDARD)
    is_only_value = f"{shown(mention.text)} is the only value of {shown(name)}."
    if _is_in_downloaded_variable_list(mention):
        message = f"{is_only_value} For a yes/no option, write “yes, no”."
        return _ask_if_meant_as(_AN_OPTION, mention, message, is_likely=False)
    if sign in TICKS:
        return True
    is_likely = mark in (Mark.YES, Mark.OPTIONAL) and sign not in _LETTER_MARKS
    if is_likely:
        message = f"{shown(mention.text)} is read as “yes”, so {shown(name)} is a yes/no option."
    else:
        message = f"{is_only_value} For a yes/no option, write “yes”."
    return _ask_if_meant_as(_AN_OPTION, mention, message, is_likely=is_likely)


def _domain_of_lone_range(name: str, mention: Mention) -> Domain | None:
    """The values of a text such as `2-4`, which is a range only where it is the variable's one mention."""
    text = mention.text
    number_range = range_in_words(text)
    if number_range is None or range_in(text):
        return None
    if not number_range.can_be_listed or number_range.low >= number_range.high:
        return None
    is_likely = not _is_in_downloaded_variable_list(mention)
    if is_likely:
        message = f"{shown(text)} is read as a range. If it is the name of one value, put it in quotes."
    else:
        message = f"{shown(text)} is the only value of {shown(name)}. For a range, write it as in 2..4."
    if not _ask_if_meant_as("A range of numbers", mention, message, is_likely=is_likely):
        return None
    return Domain([range_values(number_range, mention)])


def _is_in_downloaded_variable_list(mention: Mention) -> bool:
    """Whether a mention is in a download's variable list, where a lone value is most likely meant as one."""
    return mention.listing.is_downloaded and mention.listing.kind is Kind.VARIABLE_LIST


def _ask_if_meant_as(reading: str, mention: Mention, message: str, *, is_likely: bool) -> bool:
    """Whether a lone mention is what `reading` describes, and not the variable's one value."""
    question = Question(
        f"lone {sign_of(mention.text)}",
        f"What is {shown(mention.text)}, where a variable has no other value?",
        [(_NOT_AS_WRITTEN, reading), (_AS_WRITTEN, "The one value that every product has")],
        likely=_NOT_AS_WRITTEN if is_likely else _AS_WRITTEN,
    )
    return mention.ask(question, message) == _NOT_AS_WRITTEN
