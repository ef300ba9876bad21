"""The configurator behind "Try it": which values are still open after some choices, and why others are not.

Each answer starts with whether the choices are possible at all, which is `UNKNOWN` if time ran out.
"""

from collections.abc import Sequence

from analysis.language.formulas import Formula, Is, Not, all_of, opposite_of
from analysis.language.printer import print_rule
from analysis.questions.configuration import Configuration, Obstacle
from analysis.sat.solver import Answer
from analysis.vocabulary import Choice, Vocabulary
from community_kb.releases.rule_sets import RuleSet

SECONDS = 5.0
#: By variable and value, whether that value is possible.
Options = dict[str, dict[str, Answer]]


def options(rule_set: RuleSet, choices: Sequence[Choice], names: Sequence[str]) -> tuple[Answer, Options]:
    """Tells which values of the named variables are possible, given the choices for all other variables."""
    chosen = dict(choices)
    with rule_set.advisor(SECONDS) as advisor:
        configuration = Configuration(advisor, choices)
        still_open = configuration.options(name for name in names if name not in chosen)
        is_possible = configuration.is_possible
        by_variable = {}
        for name in names:
            by_variable[name] = configuration.alternatives(name) if name in chosen else still_open[name]
        return is_possible, by_variable


def why_not(
    rule_set: RuleSet, choices: Sequence[Choice], wish: Choice | None
) -> tuple[Answer, Obstacle | None]:
    """Tells what makes the choices impossible, if anything.

    A `wish` is one more choice that the person asks about. It replaces any other choice for its variable.
    """
    others = list(choices)
    wanted = others
    if wish:
        others = [choice for choice in choices if choice.variable != wish.variable]
        wanted = [*others, wish]
    with rule_set.advisor(SECONDS) as advisor:
        is_possible = Configuration(advisor, wanted).is_possible
        if is_possible is not Answer.NO:
            return is_possible, None
        return is_possible, Configuration(advisor, others).why_not(wish)


def completed(rule_set: RuleSet, choices: Sequence[Choice]) -> tuple[Answer, dict[str, str] | None]:
    """Gives one valid configuration that has the choices, if there is one."""
    with rule_set.advisor(SECONDS) as advisor:
        configuration = Configuration(advisor, choices)
        if configuration.is_possible is not Answer.YES:
            return configuration.is_possible, None
        return Answer.YES, configuration.completed()


def forbidding_rule(choices: Sequence[Choice], vocabulary: Vocabulary) -> str:
    """Gives the text of a rule that forbids these choices together."""
    together = all_of([_as_formula(choice, vocabulary) for choice in choices])
    return print_rule(opposite_of(together), vocabulary)


def _as_formula(choice: Choice, vocabulary: Vocabulary) -> Formula:
    """Gives `variable = value`, but `not variable` for the "no" of a yes/no variable."""
    yes = vocabulary[choice.variable].yes
    if yes and choice.value != yes:
        return Not(Is(choice.variable, yes))
    return Is(choice.variable, choice.value)
