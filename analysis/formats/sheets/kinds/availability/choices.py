"""Settles the choice that each row of a file's grids is about, and names those that are new."""

from analysis.formats.sheets.cells.new_values import value_name
from analysis.formats.sheets.cells.similar_names import SimilarNames
from analysis.formats.sheets.interview import Pick, Question
from analysis.formats.sheets.kinds.availability.groups import Group
from analysis.formats.sheets.kinds.availability.known_choices import KnownChoices
from analysis.formats.sheets.kinds.availability.matching import Matcher
from analysis.formats.sheets.kinds.availability.models import misspelt_value
from analysis.formats.sheets.kinds.availability.names import Wish, distinct_names, is_short
from analysis.formats.sheets.kinds.availability.table import Entry
from analysis.formats.sheets.kinds.availability.things import Thing, things_in
from analysis.language.renaming import Rename
from analysis.names import shown
from analysis.vocabulary import YES, Choice, Variable

_VALUE = "value"
_OPTION = "option"


def choices_of(groups: list[Group], known: KnownChoices) -> dict[Entry, Choice]:
    things = things_in(groups)
    Matcher(things, known).match()
    _note_new_names(things, known)
    in_use = {thing.choice for thing in things if thing.choice}
    new_values: dict[str, list[Thing]] = {}
    for thing in things:
        if thing.choice is None and thing.group.pick is Pick.ONE:
            new_values.setdefault(thing.group.name, []).append(thing)
    for name, values in new_values.items():
        _name_values(name, values, in_use)

    options = [thing for thing in things if thing.choice is None]
    taken = [*new_values, *(variable.name for variable in known.vocabulary)]
    for thing, name in zip(options, distinct_names(_wishes(options), taken), strict=True):
        thing.choice = Choice(name, YES)

    choices: dict[Entry, Choice] = {}
    for thing in things:
        if thing.choice:
            choices |= dict.fromkeys(thing.entries, thing.choice)
    return choices


def _note_new_names(things: list[Thing], known: KnownChoices) -> None:
    """Notes the known options that are found by their codes, and that the grid would call otherwise.

    A long description is no name, and is often reworded. Its option keeps the name that it has.
    """
    for thing in things:
        entry = thing.first
        if thing.choice is None or not entry.code or entry.words == entry.code or not is_short(entry.words):
            continue
        variable = known.vocabulary[thing.choice.variable]
        value = None if variable.yes else thing.choice.value
        has_code = variable.codes.get(thing.choice.value) == entry.code
        name = entry.words
        # An option whose name was taken has that name with an addition.
        if has_code and not (value or variable.name).casefold().startswith(name.casefold()):
            entry.name.listing.finding.new_names.append(Rename(variable.name, value, name))


def _name_values(variable_name: str, things: list[Thing], in_use: set[Choice]) -> None:
    """Names the new values of a pick-one group. One that the person calls an option stays unnamed."""
    known = things[0].group.known
    known_values = known.values if known else ()
    unused = SimilarNames(value for value in known_values if Choice(variable_name, value) not in in_use)
    for thing, name in zip(things, distinct_names(_wishes(things), known_values), strict=True):
        if value := misspelt_value(thing.first.name, unused):
            thing.choice = Choice(variable_name, value)
        elif known is None or _ask_if_value(thing.first, known):
            thing.choice = Choice(variable_name, value_name(name))


def _ask_if_value(entry: Entry, variable: Variable) -> bool:
    """Under the heading `Engine`, a new row may be another engine, or a block heater."""
    words = shown(entry.words)
    name = shown(variable.name)
    choices = [(_VALUE, f"A further value of {name}"), (_OPTION, "A yes/no option of its own")]
    question = Question(f"new in {variable.name} {entry.words}", f"What is {words}?", choices, likely=_VALUE)
    message = f"{words} is read as a new value of {name}. If it is an option of its own, move it elsewhere."
    return entry.name.ask(question, message) == _VALUE


def _wishes(things: list[Thing]) -> list[Wish]:
    return [Wish(thing.first.words, thing.first.code, thing.group.name) for thing in things]
