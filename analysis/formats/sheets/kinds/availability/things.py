"""Tells which rows of a file's grids are about the same thing: those with the same code, or else words.

But the same words in two categories are two things, and so are a few words under two subheadings of one
sheet: `Black` under `Paint` and under `Wheels`.
"""

import re
from dataclasses import dataclass, field

from analysis.formats.sheets.interview import Pick
from analysis.formats.sheets.kinds.availability.groups import Group
from analysis.formats.sheets.kinds.availability.known_choices import words_key
from analysis.formats.sheets.kinds.availability.table import Entry
from analysis.vocabulary import Choice

#: More words than these, or some with a comma, say what a thing is without its heading.
_FEW_WORDS = re.compile(r"[^ ,]+(?: [^ ,]+){0,2}")


@dataclass(eq=False)
class Thing:
    """The rows that are about the same thing, with the group of the first."""

    group: Group
    entries: list[Entry] = field(default_factory=list)
    #: What it is in the vocabulary, once that is settled.
    choice: Choice | None = None

    @property
    def first(self) -> Entry:
        return self.entries[0]


def things_in(groups: list[Group]) -> list[Thing]:
    """The values of pick-one groups come first, so that a row elsewhere with such a code is that value."""
    rows = []
    for group in sorted(groups, key=lambda group: group.pick is Pick.ANY):
        rows += [(entry, group) for entry in group.entries]
    coded = _things_with_codes([(entry, group) for entry, group in rows if entry.code])
    coded_by_words: dict[str, list[Thing]] = {}
    for thing in coded:
        coded_by_words.setdefault(words_key(thing.first.words), []).append(thing)

    uncoded_rows = [(entry, group) for entry, group in rows if not entry.code]
    shared_words = _words_of_several_things(uncoded_rows)
    uncoded: dict[tuple[str, str], Thing] = {}
    for entry, group in uncoded_rows:
        words = words_key(entry.words)
        is_tied_to_group = group.pick is Pick.ONE or words in shared_words
        namesakes = coded_by_words.get(words, [])
        if is_tied_to_group or entry.category:
            namesakes = [thing for thing in namesakes if thing.group.name == group.name]
        if len(namesakes) == 1:
            thing = namesakes[0]
        else:
            thing = uncoded.setdefault((group.name if is_tied_to_group else "", words), Thing(group))
        thing.entries.append(entry)
    return [*coded, *uncoded.values()]


def _things_with_codes(rows: list[tuple[Entry, Group]]) -> list[Thing]:
    """Two pick-one groups may use the same code, as a size and a speed may both be `S`."""
    things: dict[tuple[str, str], Thing] = {}
    values: dict[str, Thing] = {}
    for entry, group in rows:
        code = entry.code.casefold()
        if group.pick is Pick.ONE:
            thing = things.setdefault((group.name, code), Thing(group))
            values.setdefault(code, thing)
        else:
            thing = values.get(code) or things.setdefault(("", code), Thing(group))
        thing.entries.append(entry)
    return list(things.values())


def _words_of_several_things(rows: list[tuple[Entry, Group]]) -> set[str]:
    headings: dict[tuple[str | None, str], set[str]] = {}
    for entry, group in rows:
        scope = None if entry.category else entry.name.listing.sheet.name
        if entry.category or _FEW_WORDS.fullmatch(entry.words):
            headings.setdefault((scope, words_key(entry.words)), set()).add(group.name)
    return {words for (_, words), names in headings.items() if len(names) > 1}
