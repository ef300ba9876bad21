"""A row of the configurator: a variable with a button for each value, or with a field for a number."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from hashlib import blake2s

from analysis.sat.solver import Answer
from analysis.vocabulary import NONE, Variable
from community_kb.pages.configurator.address import write_choice
from community_kb.pages.configurator.tree import Line

#: A numeric variable with more values than this gets a field.
_MOST_BUTTONS = 30


class State(StrEnum):
    """How a value stands. The template and the stylesheet know these by their text."""

    POSSIBLE = "possible"
    IMPOSSIBLE = "impossible"
    UNKNOWN = "unknown"
    CHOSEN = "chosen"
    #: It is the only value left.
    FOLLOWS = "follows"
    #: "Complete it for me" picked it.
    COMPLETED = "completed"


_STATES = {Answer.YES: State.POSSIBLE, Answer.NO: State.IMPOSSIBLE, Answer.UNKNOWN: State.UNKNOWN}


@dataclass(frozen=True)
class Option:
    """A value's button, which sends `parameter`."""

    value: str
    description: str
    state: State
    parameter: str

    @property
    def id(self) -> str:
        return _element_id(self.parameter)


@dataclass(frozen=True)
class NumberField:
    """The field for a variable with many numbers. `low` and `high` are the least and most still possible."""

    low: str = ""
    high: str = ""
    chosen: str = ""
    #: The number that follows from the other choices, or that "Complete it for me" picked.
    placeholder: str = ""


@dataclass(frozen=True)
class Row:
    line: Line
    variable: Variable
    options: list[Option]
    #: The value to prefer, given what is settled so far.
    default: str | None = None

    @property
    def yes(self) -> Option:
        """The button for a yes/no variable's "yes"."""
        return next(option for option in self.options if option.value == self.variable.yes)

    @property
    def no(self) -> Option:
        return next(option for option in self.options if option.value == self.variable.no)

    @property
    def does_not_apply(self) -> bool:
        """Whether the other choices leave it nothing but `none`."""
        following = [option.value.casefold() for option in self.options if option.state is State.FOLLOWS]
        return following == [NONE]

    @property
    def id(self) -> str:
        return _element_id(self.line.name)

    @cached_property
    def number_field(self) -> NumberField | None:
        """The field that takes the place of the buttons, if there would be too many."""
        numbers = self.variable.numbers
        if numbers is None or len(numbers) <= _MOST_BUTTONS:
            return None
        left = [option.value for option in self.options if option.state is not State.IMPOSSIBLE]
        if not left:
            return NumberField()
        left.sort(key=lambda value: numbers[value])
        chosen = placeholder = ""
        for option in self.options:
            if option.state is State.CHOSEN:
                chosen = f"{numbers[option.value]:f}"
            elif option.state in (State.FOLLOWS, State.COMPLETED):
                placeholder = f"{numbers[option.value]:f}"
        return NumberField(left[0], left[-1], chosen, placeholder)


def options_of(
    variable: Variable, answers: dict[str, Answer], *, chosen: str | None, completed: str | None
) -> list[Option]:
    """A button for each of the variable's values.

    `answers` says which values are possible, and may be empty. `chosen` is the value that the person picked,
    and `completed` the one that "Complete it for me" picked.
    """
    states = {value: _STATES[answers.get(value, Answer.UNKNOWN)] for value in variable.values}
    left = [value for value, state in states.items() if state is not State.IMPOSSIBLE]
    if chosen is not None:
        states[chosen] = State.CHOSEN
    elif answers and len(left) == 1:
        states[left[0]] = State.FOLLOWS
    elif completed is not None:
        states[completed] = State.COMPLETED

    descriptions = variable.value_descriptions
    return [
        Option(value, descriptions.get(value, ""), state, write_choice(variable.name, value))
        for value, state in states.items()
    ]


def _element_id(name: str) -> str:
    """An HTML id that is the same from one step to the next, so that the keyboard's focus stays put."""
    return "v" + blake2s(name.encode(), digest_size=6).hexdigest()
