"""Settles what each group of a grid becomes: a section of yes/no options, or a variable with its values.

A group is pick-any, unless it is named like a known variable, or its heading or the person says "pick one".
"""

from dataclasses import dataclass, field

from analysis.formats.sheets.cells.group_headings import read_group_heading
from analysis.formats.sheets.cells.known_values import values_fitting
from analysis.formats.sheets.interview import Pick
from analysis.formats.sheets.kinds.availability.known_choices import KnownChoices
from analysis.formats.sheets.kinds.availability.table import Entry, GridTable
from analysis.names import one_line, shown
from analysis.vocabulary import Choice, Variable


@dataclass
class Group:
    #: As the sheet writes it. It is empty for the rows that stand under no heading.
    heading: str
    #: That of the variable or the section.
    name: str
    pick: Pick
    least: int = 0
    most: int | None = None
    #: The section of a pick-one group's variable.
    section: str = ""
    #: The variable that a pick-one group is already.
    known: Variable | None = None
    entries: list[Entry] = field(default_factory=list)


def groups_of(table: GridTable, known: KnownChoices, *, is_one_of_several: bool) -> list[Group]:
    """In a workbook of several grids, the rows under no heading have their sheet's name for one."""
    sheet_heading = table.listing.sheet.name if is_one_of_several else ""
    entries_by_heading: dict[str, list[Entry]] = {}
    for entry in table.entries:
        entries_by_heading.setdefault(entry.heading or sheet_heading, []).append(entry)
    return [_group(heading, entries, known) for heading, entries in entries_by_heading.items()]


def _group(heading: str, entries: list[Entry], known: KnownChoices) -> Group:
    first = entries[0]
    answers = first.name.listing.answers
    stated = read_group_heading(heading, [entry.words for entry in entries])
    name = one_line(answers.names.get(heading, "")) or stated.name.removesuffix(":")
    answer = answers.groups.get(heading, "")
    pick = Pick(answer) if answer in list(Pick) else stated.pick
    variable = known.variable_called(name)
    named = _choices_named(entries, known)
    has_yes_no_options = any(known.is_yes(choice) for choice in named)
    if variable:
        has_values = any(choice.variable == variable.name for choice in named)
        has_values = has_values or any(values_fitting(entry.words, variable) for entry in entries)
        if has_values or (pick is not Pick.ANY and not has_yes_no_options):
            return Group(heading, variable.name, Pick.ONE, known=variable, entries=entries)
    if pick is not Pick.ONE or not name:
        return Group(heading, name, Pick.ANY, stated.least, stated.most, entries=entries)
    if _are_known_options(entries, known):  # They stay yes/no, and a rule picks one of them.
        return Group(heading, name, Pick.ANY, least=1, most=1, entries=entries)
    if name in known.vocabulary:
        fault = f"One of {shown(name)} is to be picked, but another variable has that name."
        first.name.fail(f"{fault} Give this group another.")
    return Group(heading, name, Pick.ONE, section=_section_over(first), entries=entries)


def _choices_named(entries: list[Entry], known: KnownChoices) -> list[Choice]:
    choices = []
    for entry in entries:
        choices += known.with_code(entry.code) or known.with_words(entry.words)
    return choices


def _are_known_options(entries: list[Entry], known: KnownChoices) -> bool:
    """Whether at least half of the rows are known yes/no options."""
    options = {choice for choice in _choices_named(entries, known) if known.is_yes(choice)}
    return 2 * len(options) >= len(entries)


def _section_over(entry: Entry) -> str:
    """The subheading over a category."""
    if not entry.category:
        return ""
    return one_line(entry.name.listing.answers.names.get(entry.subheading, "")) or entry.subheading
