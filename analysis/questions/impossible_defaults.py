"""Defaults that can never be taken, and conditions that can never hold."""

from dataclasses import dataclass, field
from typing import NamedTuple

from analysis.questions.advisor import Advisor
from analysis.questions.configuration import Configuration
from analysis.sat.solver import Answer
from analysis.vocabulary import Choice


class ImpossibleDefault(NamedTuple):
    """A default that no valid configuration has, or none that has its condition."""

    choice: Choice
    when: Choice | None

    @property
    def choices(self) -> list[Choice]:
        """What cannot be had together."""
        return [self.when, self.choice] if self.when else [self.choice]


class IdleCondition(NamedTuple):
    """An impossible choice, such as a retired value, on which these variables' defaults or amounts depend."""

    choice: Choice
    dependants: list[str]


@dataclass
class DefaultFindings:
    impossible: list[ImpossibleDefault] = field(default_factory=list)
    idle_conditions: list[IdleCondition] = field(default_factory=list)
    #: The number of defaults and conditions on which time ran out.
    undecided: int = 0


def check_defaults(advisor: Advisor) -> DefaultFindings:
    """Judges all defaults that share a condition together, so that one sample serves many."""
    defaults: dict[Choice | None, list[Choice]] = {}
    dependants: dict[Choice, list[str]] = {}
    for variable in advisor.vocabulary:
        for value, when in variable.defaults:
            defaults.setdefault(when, []).append(Choice(variable.name, value))
        for condition in variable.conditions:
            dependants.setdefault(condition, []).append(variable.name)

    findings = DefaultFindings()
    if None in defaults:
        _check_under(None, defaults[None], Configuration(advisor), findings)
    for condition, names in dependants.items():
        configuration = Configuration(advisor, [condition])
        if configuration.is_possible is Answer.YES:
            _check_under(condition, defaults.get(condition, []), configuration, findings)
        elif configuration.is_possible is Answer.NO:
            findings.idle_conditions.append(IdleCondition(condition, names))
        else:
            findings.undecided += 1
    return findings


def _check_under(
    when: Choice | None, defaults: list[Choice], configuration: Configuration, findings: DefaultFindings
) -> None:
    answers = configuration.options(choice.variable for choice in defaults)
    for choice in defaults:
        answer = answers[choice.variable][choice.value]
        if answer is Answer.NO:
            findings.impossible.append(ImpossibleDefault(choice, when))
        elif answer is Answer.UNKNOWN:
            findings.undecided += 1
