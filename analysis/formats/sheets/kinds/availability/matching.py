"""Finds the things of a file's grids among the known choices: by code, by their words, or by a likeness."""

from collections import Counter

from analysis.formats.sheets.cells.known_values import values_fitting
from analysis.formats.sheets.cells.spellings import ask_if_same
from analysis.formats.sheets.interview import Pick, Question
from analysis.formats.sheets.kinds.availability.groups import Group
from analysis.formats.sheets.kinds.availability.known_choices import KnownChoices, words_key
from analysis.formats.sheets.kinds.availability.names import usual_name
from analysis.formats.sheets.kinds.availability.things import Thing
from analysis.names import shown
from analysis.vocabulary import Choice

_NEW_OPTION = "new"
_MOST_CANDIDATES = 5


class Matcher:
    def __init__(self, things: list[Thing], known: KnownChoices) -> None:
        self._things = things
        self._known = known
        self._codes_in_file = {thing.first.code.casefold() for thing in things} - {""}
        self._count_by_words = Counter(words_key(thing.first.words) for thing in things)
        self._taken: set[Choice] = set()

    def match(self) -> None:
        """Sets the `choice` of each thing that is known. The surer ways come first, for all things."""
        for find in (self._by_code, self._by_words, self._by_likeness):
            for thing in self._things:
                thing.choice = thing.choice or find(thing)
                if thing.choice:
                    self._taken.add(thing.choice)
        self._question_strays()

    def _by_code(self, thing: Thing) -> Choice | None:
        """A row with no column for its code may have that in the place of its name."""
        entry = thing.first
        candidates = self._known.with_code(entry.code or entry.words)
        namesakes = self._known.with_words(entry.words) if candidates else []
        if namesakes and not entry.code:
            return None
        if thing.group.known:
            candidates = [choice for choice in candidates if self._fits_group(choice, thing.group)]
        named = [choice for choice in candidates if choice in namesakes]
        return self._one_of(named or candidates, thing)

    def _fits_group(self, choice: Choice, group: Group) -> bool:
        return choice.variable == group.name or self._known.is_yes(choice)

    def _by_words(self, thing: Thing) -> Choice | None:
        entry = thing.first
        candidates = [choice for choice in self._namesakes(thing) if self._has_no_other_code(choice, thing)]
        at_home = [choice for choice in candidates if self._is_from(choice, thing.group)]
        if at_home or self._count_by_words[words_key(entry.words)] == 1:
            return self._one_of(at_home or candidates, thing)
        return self._one_of([choice for choice in candidates if self._is_free(choice)], thing)

    def _namesakes(self, thing: Thing) -> list[Choice]:
        words = thing.first.words
        group = thing.group
        if group.known and (values := values_fitting(words, group.known, by_code=False)):
            return [Choice(group.name, value) for value in values]
        choices = self._known.with_words(f"{words} ({group.name})") or self._known.with_words(words)
        if group.known:
            return [choice for choice in choices if self._fits_group(choice, group)]
        return choices if group.pick is Pick.ANY else []

    def _is_from(self, choice: Choice, group: Group) -> bool:
        variable = self._known.vocabulary[choice.variable]
        return bool(group.name) and group.name.casefold() in (
            variable.name.casefold(),
            variable.section.casefold(),
        )

    def _is_free(self, choice: Choice) -> bool:
        """Whether a row that shares its words with another may take the choice."""
        variable = self._known.vocabulary[choice.variable]
        return choice not in self._taken and variable.yes is not None and not variable.section

    def _has_no_other_code(self, choice: Choice, thing: Thing) -> bool:
        """A code may have changed since last year, unless the old one still has a row."""
        code = self._known.code_of(choice).casefold()
        return not thing.first.code or (code not in self._codes_in_file and choice not in self._taken)

    def _by_likeness(self, thing: Thing) -> Choice | None:
        """Finds an option whose long description has been reworded, or whose name has a typo."""
        entry = thing.first
        if thing.group.pick is Pick.ONE:
            return None
        name = usual_name(entry.words, entry.code)
        namesakes = self._known.with_words(name) if name != entry.words else []
        is_reworded = len(namesakes) == 1 and self._known.is_yes(namesakes[0])
        if is_reworded:
            similar = namesakes[0]
        elif not entry.code and (misspelt := self._known.with_typo(entry.words)):
            similar = misspelt
        else:
            return None
        if similar in self._taken or words_key(similar.variable) == words_key(entry.words):
            return None
        return similar if ask_if_same(entry.name, similar.variable, is_likely=is_reworded) else None

    def _question_strays(self) -> None:
        """Asks about a lone value under a heading that is not its variable's: `Black` under `Wheels`."""
        counts = Counter(
            (thing.group.heading, thing.choice.variable) for thing in self._things if thing.choice
        )
        for thing in self._things:
            choice = thing.choice
            entry = thing.first
            if choice is None or entry.code or not entry.heading or self._is_from(choice, thing.group):
                continue
            is_only_the_value = words_key(entry.words) == words_key(choice.value)
            is_alone = counts[thing.group.heading, choice.variable] == 1
            if is_only_the_value and is_alone:
                reading = f"Under {shown(entry.heading)}, {shown(entry.words)} is read as a value of"
                advice = "If it is something else, give it another name."
                message = f"{reading} {shown(choice.variable)}. {advice}"
                thing.choice = _ask_which(thing, [choice], message)

    def _one_of(self, candidates: list[Choice], thing: Thing) -> Choice | None:
        if len(candidates) <= 1:
            return candidates[0] if candidates else None
        candidates = candidates[:_MOST_CANDIDATES]
        variables = " or ".join(shown(choice.variable) for choice in candidates)
        advice = "Write the variable before it, or in a column “Category”."
        message = f"{shown(thing.first.words)} could belong to {variables}. {advice}"
        return _ask_which(thing, candidates, message)


def _ask_which(thing: Thing, candidates: list[Choice], message: str) -> Choice | None:
    """The candidate that the person picks, or `None` for a new option. A single one is likely."""
    name = thing.first.name
    choices = {f"{choice.variable}: {choice.value}": choice for choice in candidates}
    labels = [(key, key) for key in choices]
    labels.append((_NEW_OPTION, "A new option"))
    likely = next(iter(choices)) if len(choices) == 1 else ""
    question = Question(
        f"row {thing.group.heading} {name.text}", f"What is {shown(name.text)}?", labels, likely
    )
    return choices.get(name.ask(question, message))
