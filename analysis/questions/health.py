"""Values that the rules in force make impossible, or leave as the only one."""

from dataclasses import dataclass

from analysis.questions.advisor import Advisor
from analysis.questions.configuration import Configuration, Obstacle, obstacle_to
from analysis.sat.solver import Answer
from analysis.vocabulary import Choice


@dataclass(frozen=True)
class Health:
    """A yes/no variable is listed once: as impossible if it can never be chosen, as forced if it must be."""

    impossible: list[Choice]
    forced: list[Choice]
    #: The number of values on which time ran out.
    undecided: int


def health(advisor: Advisor) -> Health:
    impossible = []
    forced = []
    undecided = 0
    options = Configuration(advisor).options(advisor.encoding.values)
    for variable, answers in options.items():
        yes = advisor.vocabulary[variable].yes
        listed = [yes] if yes else list(answers)
        impossible += [Choice(variable, value) for value in listed if answers[value] is Answer.NO]

        left = [value for value, answer in answers.items() if answer is not Answer.NO]
        is_forced = len(left) == 1 and len(answers) > 1
        if is_forced and left[0] in listed:
            forced.append(Choice(variable, left[0]))
        undecided += list(answers.values()).count(Answer.UNKNOWN)
    return Health(impossible, forced, undecided)


def why_forced(advisor: Advisor, choice: Choice) -> Obstacle | None:
    """What rules out every other value of the variable."""
    [value] = advisor.encoding.chosen([choice])
    return obstacle_to(advisor, [-value])
