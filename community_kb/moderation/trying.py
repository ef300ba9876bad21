"""The paper's configuration task, on the current core or on a release."""

from collections.abc import Collection, Sequence

from analysis.language.formulas import Formula, Is, Not, all_of
from analysis.language.printer import print_rule
from analysis.questions.advisor import Advisor
from analysis.questions.configuration import Configuration, Obstacle
from analysis.sat.solver import Answer
from analysis.vocabulary import Choice, Vocabulary
from community_kb.moderation.editions import Edition

SECONDS = 5.0
_Options = dict[str, dict[str, Answer]]


def options(edition: Edition, choices: Sequence[Choice], names: Sequence[str]) -> tuple[Answer, _Options]:
    """Whether the choices are possible, and each value of the variables named."""
    with edition.advisor(SECONDS) as advisor:
        now = Configuration(advisor, choices)
        found = options_for(advisor, now, choices, names)
    return now.is_possible, {name: found[name] for name in names}


def options_for(
    advisor: Advisor, now: Configuration, choices: Sequence[Choice], names: Collection[str]
) -> _Options:
    """Another value would replace a variable's own choice, so that choice does not count against it."""
    chosen = {choice.variable for choice in choices}
    found = now.options(name for name in names if name not in chosen)
    for name in chosen.intersection(names):
        found |= Configuration(advisor, _without(choices, name)).options([name])
    return found


def why_not(
    edition: Edition, choices: Sequence[Choice], wish: Choice | None
) -> tuple[Answer, Obstacle | None]:
    """Whether the choices are possible, with `wish` replacing its variable's, and if not, why."""
    others = _without(choices, wish.variable) if wish else choices
    with edition.advisor(SECONDS) as advisor:
        is_possible = Configuration(advisor, [*others, wish] if wish else others).is_possible
        return is_possible, Configuration(advisor, others).why_not(wish) if is_possible is Answer.NO else None


def completed(edition: Edition, choices: Sequence[Choice]) -> tuple[Answer, dict[str, str] | None]:
    with edition.advisor(SECONDS) as advisor:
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
