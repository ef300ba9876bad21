"""The paper's configuration task, on the current core or on a release."""

from collections.abc import Sequence

from analysis.language.formulas import Formula, Is, Not, all_of
from analysis.language.printer import print_rule
from analysis.questions.configuration import Configuration, Obstacle
from analysis.sat.solver import Answer
from analysis.vocabulary import Choice, Vocabulary
from community_kb.releases.rule_sets import RuleSet

SECONDS = 5.0
Options = dict[str, dict[str, Answer]]


def options(rule_set: RuleSet, choices: Sequence[Choice], names: Sequence[str]) -> tuple[Answer, Options]:
    """Whether the choices are possible, and each value of the named variables, given the others' choices."""
    chosen = dict(choices)
    with rule_set.advisor(SECONDS) as advisor:
        now = Configuration(advisor, choices)
        still_open = now.options(name for name in names if name not in chosen)
        return now.is_possible, {
            name: now.alternatives(name) if name in chosen else still_open[name] for name in names
        }


def why_not(
    rule_set: RuleSet, choices: Sequence[Choice], wish: Choice | None
) -> tuple[Answer, Obstacle | None]:
    """Whether the choices are possible, with `wish` replacing its variable's, and if not, why."""
    others = _without(choices, wish.variable) if wish else choices
    with rule_set.advisor(SECONDS) as advisor:
        is_possible = Configuration(advisor, [*others, wish] if wish else others).is_possible
        return is_possible, Configuration(advisor, others).why_not(wish) if is_possible is Answer.NO else None


def completed(rule_set: RuleSet, choices: Sequence[Choice]) -> tuple[Answer, dict[str, str] | None]:
    with rule_set.advisor(SECONDS) as advisor:
        now = Configuration(advisor, choices)
        return now.is_possible, now.completed() if now.is_possible is Answer.YES else None


def forbidding_rule(choices: Sequence[Choice], vocabulary: Vocabulary) -> str:
    """The text of a rule that says “this should not be possible”."""
    atoms: list[Formula] = []
    for variable, value in choices:
        yes = vocabulary[variable].yes
        atoms.append(Not(Is(variable, yes)) if yes and value != yes else Is(variable, value))
    whole = all_of(atoms)
    return print_rule(whole.operand if isinstance(whole, Not) else Not(whole), vocabulary)


def _without(choices: Sequence[Choice], variable: str) -> list[Choice]:
    return [choice for choice in choices if choice.variable != variable]
