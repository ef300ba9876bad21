"""The configurator's rows."""

from dataclasses import dataclass
from hashlib import blake2s

from analysis.sat.solver import Answer
from analysis.vocabulary import Variable
from community_kb.pages.configurator.address import BETWEEN, Address
from community_kb.pages.configurator.tree import Line
from community_kb.releases import configurator

_MOST_BUTTONS = 30
_SETTLED = ("chosen", "follows", "completed")
_STATES = {Answer.YES: "possible", Answer.NO: "impossible", Answer.UNKNOWN: "unknown"}


@dataclass(frozen=True)
class Option:
    value: str
    description: str
    #: A value of `_STATES`, or "chosen", "follows" (it is the only one left) or "completed".
    state: str
    parameter: str
    id: str


@dataclass(frozen=True)
class Row:
    line: Line
    variable: Variable
    options: list[Option]

    @property
    def id(self) -> str:
        return _element_id(self.line.name)

    @property
    def numbers(self) -> dict[str, str] | None:
        """A wide range gets a field. This has the ends of what is left, and any value that is settled."""
        numbers = self.variable.numbers
        if numbers is None or len(numbers) <= _MOST_BUTTONS:
            return None
        left = sorted(
            (option.value for option in self.options if option.state != "impossible"), key=numbers.__getitem__
        )
        settled = {
            option.state: f"{numbers[option.value]:f}" for option in self.options if option.state in _SETTLED
        }
        return {"low": left[0], "high": left[-1], **settled} if left else {"low": ""}


def _options(
    variable: Variable, options: configurator.Options, address: Address, completed: dict[str, str]
) -> list[Option]:
    name = variable.name
    states = {value: _STATES[options.get(name, {}).get(value, Answer.UNKNOWN)] for value in variable.values}
    left = [value for value, state in states.items() if state != "impossible"]
    if name in address.choices:
        states[address.choices[name]] = "chosen"
    elif len(left) == 1 and name in options:
        states[left[0]] = "follows"
    elif name in completed:
        states[completed[name]] = "completed"
    described = variable.value_descriptions
    return [
        Option(
            value,
            described.get(value, ""),
            state,
            name + BETWEEN + value,
            _element_id(name + BETWEEN + value),
        )
        for value, state in states.items()
    ]


def _element_id(name: str) -> str:
    """The same from one step to the next, so that the keyboard's focus stays where it was."""
    return "v" + blake2s(name.encode(), digest_size=6).hexdigest()
