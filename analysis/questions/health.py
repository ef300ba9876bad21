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
    undecided: int


def health(advisor: Advisor) -> Health:
    impossible, forced, undecided = [], [], 0
    for name, answers in Configuration(advisor).options(advisor.encoding.values).items():
        yes = advisor.vocabulary[name].yes
        out = [value for value, answer in answers.items() if answer is Answer.NO]
        left = [value for value in answers if answers[value] is not Answer.NO]
        undecided += sum(answer is Answer.UNKNOWN for answer in answers.values())
        impossible += [Choice(name, value) for value in out if yes in (None, value)]
        if out and len(left) == 1 and yes in (None, left[0]):
            forced.append(Choice(name, left[0]))
    return Health(impossible, forced, undecided)


def why_forced(advisor: Advisor, choice: Choice) -> Obstacle | None:
    return obstacle_to(advisor, [-lit for lit in advisor.encoding.chosen([choice])])
