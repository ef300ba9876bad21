"""Finds the choice that each row of a file's grids is about, and names those that are new.

Rows are about the same thing if they have the same code, or else the same words. But words that stand under
two headings of one sheet, or in two categories, are two things: `Black` under `Paint` and under `Wheels`.
"""

from collections import Counter
from dataclasses import dataclass, field

from analysis.formats.sheets.cells.known_values import values_fitting
from analysis.formats.sheets.cells.spellings import ask_if_same
from analysis.formats.sheets.interview import Pick, Question
from analysis.formats.sheets.kinds.availability.groups import Group
from analysis.formats.sheets.kinds.availability.known_choices import KnownChoices, words_key
from analysis.formats.sheets.kinds.availability.models import value_for
from analysis.formats.sheets.kinds.availability.names import Wish, distinct_names, usual_name
from analysis.formats.sheets.kinds.availability.table import Entry
from analysis.names import shown
from analysis.vocabulary import YES, Choice

_NEW_OPTION = "new"
_MOST_CANDIDATES = 5


@dataclass(eq=False)
class _Thing:
    """The rows that are about the same thing, and the group of the first."""

    group: Group
    entries: list[Entry] = field(default_factory=list)
    choice: Choice | None = None

    @property
    def first(self) -> Entry:
        return self.entries[0]


def choices_of(groups: list[Group], known: KnownChoices) -> dict[Entry, Choice]:
    things = _things_in(groups)
    _Matcher(things, known).match()
    _name_the_new(things, known)
    choices: dict[Entry, Choice] = {}
    for thing in things:
        if thing.choice:
            choices |= dict.fromkeys(thing.entries, thing.choice)
    return choices


def _things_in(groups: list[Group]) -> list[_Thing]:
    """The values of pick-one groups come first, so that a row elsewhere with such a code is that value."""
    shared_words = _words_of_several_things(groups)
    things: dict[tuple[str, ...], _Thing] = {}
    values_by_code: dict[str, _Thing] = {}
    for group in sorted(groups, key=lambda group: group.pick is Pick.ANY):
        for entry in group.entries:
            code = entry.code.casefold()
            words = words_key(entry.words)
            if group.pick is Pick.ONE:
                thing = things.setdefault((group.name, code, "" if code else words), _Thing(group))
                values_by_code.setdefault(code, thing)
            elif code:
                thing = values_by_code.get(code) or things.setdefault((code,), _Thing(group))
            else:
                heading = group.name if words in shared_words else ""
                thing = things.setdefault((heading, words), _Thing(group))
            thing.entries.append(entry)
    return list(things.values())


def _words_of_several_things(groups: list[Group]) -> set[str]:
    headings: dict[tuple[str | None, str], set[str]] = {}
    for group in groups:
        for entry in group.entries:
            if not entry.code:
                scope = None if entry.category else entry.name.listing.sheet.name
                headings.setdefault((scope, words_key(entry.words)), set()).add(group.name)
    return {words for (_, words), names in headings.items() if len(names) > 1}


class _Matcher:
    """Finds the things among the known choices: by code, then by their words, and then by a likeness."""

    def __init__(self, things: list[_Thing], known: KnownChoices) -> None:
        self._things = things
        self._known = known
        self._codes_in_file = {thing.first.code.casefold() for thing in things} - {""}
        self._count_by_words = Counter(words_key(thing.first.words) for thing in things)
        self._taken: set[Choice] = set()

    def match(self) -> None:
        if not len(self._known.vocabulary):
            return
        for find in (self._by_code, self._by_words, self._by_likeness):
            for thing in self._things:
                thing.choice = thing.choice or find(thing)
                if thing.choice:
                    self._taken.add(thing.choice)

    def _by_code(self, thing: _Thing) -> Choice | None:
        """A row with no column for its code may have that in the place of its name."""
        entry = thing.first
        if not entry.code and self._known.with_words(entry.words):
            return None
        candidates = self._known.with_code(entry.code or entry.words)
        if thing.group.known:
            candidates = [choice for choice in candidates if self._fits_group(choice, thing.group)]
        named = [choice for choice in candidates if choice in self._known.with_words(entry.words)]
        return self._one_of(named or candidates, thing)

    def _fits_group(self, choice: Choice, group: Group) -> bool:
        return choice.variable == group.name or self._known.is_yes(choice)

    def _by_words(self, thing: _Thing) -> Choice | None:
        entry = thing.first
        group = thing.group
        candidates = self._known.with_words(f"{entry.words} ({group.name})") or self._known.with_words(
            entry.words
        )
        if group.known:
            values = values_fitting(entry.words, group.known)
            candidates = [Choice(group.name, value) for value in values] or candidates
            candidates = [choice for choice in candidates if self._fits_group(choice, group)]
        elif group.pick is Pick.ONE:
            candidates = [choice for choice in candidates if self._is_from(choice, group)]
        candidates = [choice for choice in candidates if self._has_no_other_code(choice, entry)]
        at_home = [choice for choice in candidates if self._is_from(choice, group)]
        if at_home or self._count_by_words[words_key(entry.words)] == 1:
            return self._one_of(at_home or candidates, thing)
        return self._one_of([choice for choice in candidates if self._is_free(choice)], thing)

    def _is_from(self, choice: Choice, group: Group) -> bool:
        variable = self._known.vocabulary[choice.variable]
        return group.name.casefold() in (variable.name.casefold(), variable.section.casefold())

    def _is_free(self, choice: Choice) -> bool:
        """Whether a row that shares its words with another may take the choice."""
        variable = self._known.vocabulary[choice.variable]
        return choice not in self._taken and variable.yes is not None and not variable.section

    def _has_no_other_code(self, choice: Choice, entry: Entry) -> bool:
        """A code may have changed since last year, unless the old one still has a row."""
        code = self._known.code_of(choice).casefold()
        return not entry.code or (code not in self._codes_in_file and choice not in self._taken)

    def _by_likeness(self, thing: _Thing) -> Choice | None:
        """Finds an option whose long description has been reworded, or whose name has a typo."""
        entry = thing.first
        if thing.group.pick is Pick.ONE:
            return None
        name = usual_name(entry.words, entry.code)
        namesakes = self._known.with_words(name) if name != entry.words else []
        if len(namesakes) == 1 and self._known.is_yes(namesakes[0]) and namesakes[0] not in self._taken:
            similar = namesakes[0]
            is_likely = True
        elif (misspelt := self._known.with_typo(entry.words)) and not entry.code:
            similar = misspelt
            is_likely = False
        else:
            return None
        if similar in self._taken or words_key(similar.variable) == words_key(entry.words):
            return None
        return similar if ask_if_same(entry.name, similar.variable, is_likely=is_likely) else None

    def _one_of(self, candidates: list[Choice], thing: _Thing) -> Choice | None:
        if len(candidates) <= 1:
            return candidates[0] if candidates else None
        name = thing.first.name
        choices = {f"{choice.variable} = {choice.value}": choice for choice in candidates[:_MOST_CANDIDATES]}
        labels = [(key, f"{choice.variable}: {choice.value}") for key, choice in choices.items()]
        labels.append((_NEW_OPTION, "A new option"))
        question = Question(f"row {thing.group.heading} {name.text}", f"What is {shown(name.text)}?", labels)
        variables = " or ".join(shown(choice.variable) for choice in choices.values())
        advice = "Write the variable before it, or in a column “Category”."
        return choices.get(name.ask(question, f"{shown(name.text)} could belong to {variables}. {advice}"))


def _name_the_new(things: list[_Thing], known: KnownChoices) -> None:
    new_things = [thing for thing in things if thing.choice is None]
    values_by_variable: dict[str, list[_Thing]] = {}
    options = []
    for thing in new_things:
        if thing.group.pick is Pick.ONE:
            values_by_variable.setdefault(thing.group.name, []).append(thing)
        else:
            options.append(thing)
    for variable, values in values_by_variable.items():
        _name_values(variable, values, things)
    taken = [*values_by_variable, *(variable.name for variable in known.vocabulary)]
    for thing, name in zip(options, distinct_names(_wishes(options), taken), strict=True):
        thing.choice = Choice(name, YES)


def _name_values(variable: str, values: list[_Thing], things: list[_Thing]) -> None:
    known = values[0].group.known
    in_use = {thing.choice for thing in things}
    taken = [value for value in known.values if Choice(variable, value) in in_use] if known else []
    for thing, name in zip(values, distinct_names(_wishes(values), taken), strict=True):
        value = value_for(thing.first.name._replace(text=name), known, taken)
        thing.choice = Choice(variable, value)


def _wishes(things: list[_Thing]) -> list[Wish]:
    return [Wish(thing.first.words, thing.first.code, thing.group.name) for thing in things]
