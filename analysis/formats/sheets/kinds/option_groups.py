"""Gathers an option list's rows into groups, and shows these to the person.

A pick-one group becomes a variable. A pick-any group becomes a section of yes/no variables, and its bounds a
rule. `option_picks.py` settles which a group is.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from analysis.formats.document import SourceRule
from analysis.formats.sheets.cells.domains import NAME_OF_YES_NO
from analysis.formats.sheets.cells.group_headings import (
    GroupHeading,
    Instruction,
    bounds_formula,
    bounds_topic,
    read_group_heading,
)
from analysis.formats.sheets.cells.kb_syntax import is_quoted, unquoted
from analysis.formats.sheets.cells.marks import Mark, is_usual_mark, read_mark
from analysis.formats.sheets.cells.mentions import Mention
from analysis.formats.sheets.cells.ranges import range_in, range_in_words
from analysis.formats.sheets.grid import Row
from analysis.formats.sheets.interview import FoundGroup, Pick, Question
from analysis.formats.sheets.kinds.option_defaults import DefaultColumn
from analysis.formats.sheets.kinds.option_layout import OptionRow, name_in
from analysis.formats.sheets.layout.listing import Listing
from analysis.formats.sheets.layout.price_columns import plain_heading
from analysis.language.formulas import Is
from analysis.language.printer import print_rule
from analysis.names import one_line, shown
from analysis.vocabulary import Vocabulary

#: The heading of the options that have no category, unless the sheet's name is a better one.
_NO_CATEGORY = "Options"
_DISTINCT = "distinct"
_GENERAL_SHEET_NAME = re.compile(r"|(?:sheet|table|tabelle) ?\d*|.*(?:pric(?:e|ing)|list|\d{4}).*")


@dataclass
class Group:
    """The options under one heading."""

    heading: Mention
    section: str
    #: Whether the sheet has no category for these options, so that the heading is made up.
    is_unnamed: bool
    defaults: DefaultColumn
    options: list[Mention] = field(default_factory=list)
    #: Each wording of its heading, such as `Extras (pick any)` and then `Extras`.
    headings: list[Mention] = field(default_factory=list)
    name: str = ""
    instruction: Instruction = field(default=Instruction(Pick.ONE))
    is_settled: bool = False

    @property
    def rows(self) -> list[Row]:
        return [option.row for option in self.options]

    @property
    def standard_count(self) -> int:
        return self.defaults.count_in(self.rows)

    @property
    def is_one_variable(self) -> bool:
        """Whether its rows are no options, but the "yes" and "no" or the range of one variable."""
        texts = [option.text for option in self.options]
        if self.is_unnamed or len(texts) > 2:
            return False
        if len(texts) == 2:
            return {Mark.YES, Mark.NO} == {read_mark(text) for text in texts} or all(map(range_in, texts))
        [text] = texts
        is_range = bool(range_in(text) or range_in_words(text))
        return is_range or is_usual_mark(text) or bool(NAME_OF_YES_NO.fullmatch(text))

    def parts_of(self, heading: Mention) -> GroupHeading:
        """What one of its headings says. A name in quotes or in a download is taken as it is."""
        listing = heading.listing
        if is_quoted(heading.text) or listing.is_downloaded:
            return GroupHeading(unquoted(listing.sheet, heading.row, heading.column, heading.text))
        parts = read_group_heading(heading.text, [option.text for option in self.options])
        return parts if parts.pick else GroupHeading(heading.text)


def groups_of(listing: Listing, options: list[OptionRow], defaults: DefaultColumn) -> list[Group]:
    """The groups in the order of their first rows. A heading need not repeat its instruction in each row."""
    value_column = listing.required_column("value")
    by_heading: dict[str, Group] = {}
    for row, heading, section in _with_distinct_headings(listing, options):
        mention = heading or Mention(_made_up_heading(listing, section), listing, row, value_column)
        is_unnamed = heading is None
        group = by_heading.setdefault(mention.text, Group(mention, section, is_unnamed, defaults))
        group.options.append(Mention(name_in(listing.sheet, row, value_column), listing, row, value_column))
    by_name: dict[str, Group] = {}
    for group in by_heading.values():
        first = by_name.setdefault(group.parts_of(group.heading).name, group)
        first.headings.append(group.heading)
        if first is not group:
            first.options = sorted(first.options + group.options, key=lambda option: option.row.line)
    return list(by_name.values())


def lists_values(listing: Listing) -> bool:
    """Whether the options are headed `Value`. Their groups are then plainly meant as variables."""
    return plain_heading(listing.header.text(listing.required_column("value"))) == "value"


def _with_distinct_headings(listing: Listing, options: list[OptionRow]) -> list[OptionRow]:
    """Puts the section before a heading that several sections have: `Desk Colour` and `Chair Colour`."""
    if lists_values(listing):
        return options
    sections: dict[str, dict[str, Mention]] = {}
    for _, heading, section in options:
        if heading:
            sections.setdefault(heading.text, {}).setdefault(section, heading)
    repeated = {text for text, headings in sections.items() if _ask_if_distinct(list(headings.values()))}
    distinct = []
    for option in options:
        heading = option.heading
        if heading and heading.text in repeated:
            heading = heading._replace(text=f"{option.section} {heading.text}".strip())
        distinct.append(option._replace(heading=heading))
    return distinct


def _ask_if_distinct(headings: list[Mention]) -> bool:
    """Whether a heading stands for another group in each of its sections."""
    if len(headings) < 2:
        return False
    heading = headings[1]
    name = shown(heading.text)
    choices = [(_DISTINCT, "A group of its own in each section"), ("one", "One group")]
    question = Question(f"sections of {heading.text}", f"What is {name}?", choices, _DISTINCT)
    message = f"{name} stands in several sections, and is read as another group in each."
    return heading.ask(question, message) == _DISTINCT


def _made_up_heading(listing: Listing, section: str) -> str:
    sheet_name = listing.sheet.name
    is_general = _GENERAL_SHEET_NAME.fullmatch(sheet_name.casefold())
    return section or (_NO_CATEGORY if is_general else sheet_name)


def found_groups(groups: list[Group], names_by_line: Mapping[int, str]) -> list[FoundGroup]:
    """What the person is shown. `names_by_line` has the name of the variable of each option's row."""
    found: dict[tuple[str, bool], FoundGroup] = {}
    for group in groups:
        answers = group.heading.listing.answers
        pick, least, most = group.instruction
        names = [names_by_line[row.line] for row in group.rows if row.line in names_by_line]
        name = names[0] if names and pick is Pick.ONE else group.name
        if group.section and pick is Pick.ONE:
            section = FoundGroup(group.section, section_name(group.section, answers.names), None, [])
            found.setdefault((group.section, True), section).options.append(name)
        if pick is Pick.ONE and group.is_one_variable:
            continue
        options = names if pick is Pick.ANY else [option.text for option in group.options]
        heading = group.heading
        found[heading.text, False] = FoundGroup(
            heading.text, name, pick, options, least, most, group.is_settled, heading.row.line
        )
    return list(found.values())


def section_name(heading: str, names: Mapping[str, str]) -> str:
    return one_line(names.get(heading, "")) or heading


def bounds_rules(listing: Listing, vocabulary: Vocabulary) -> list[SourceRule]:
    """A rule for each group with bounds. They hold for all its section, which other sheets may add to."""
    rules = []
    for group in listing.finding.groups:
        if group.pick is not Pick.ANY:
            continue
        members = vocabulary.sections.get(group.name, [])
        names = dict.fromkeys([*group.options, *(member.name for member in members)])
        chosen = [Is(name, yes) for name in names if (yes := vocabulary[name].yes)]
        if group.least > len(chosen):
            fault = f"{shown(group.name)} has too few options for {group.least} of them to be chosen."
            listing.sheet.fail(fault, listing.sheet.row_at(group.line))
        if formula := bounds_formula(chosen, group.least, group.most):
            text = print_rule(formula, vocabulary)
            rule = SourceRule(
                formula, text, group.line, sheet=listing.sheet.name, topic=bounds_topic(group.name)
            )
            rules.append(rule)
    return rules
