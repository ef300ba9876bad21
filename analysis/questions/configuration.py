"""The configurator: given some choices, which values are still possible, and why the others are not.

Every valid configuration that is found is kept as a sample. A sample that agrees with the choices proves all
its other values possible at once, so most values need no search of their own.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import chain

from analysis.questions.advisor import Advisor
from analysis.questions.defaults import DefaultCompletion, has_defaults
from analysis.questions.reasons import reasons_against
from analysis.sat.circuit import Lit
from analysis.sat.solver import Answer
from analysis.sat.value_sets import has_value, literals_in, value_set
from analysis.vocabulary import Choice


@dataclass(frozen=True)
class Obstacle:
    """The choices, rules and sentences of the feature tree that together make something impossible."""

    choices: list[Choice]
    rules: list[int]
    tree: list[str]


def obstacle_to(advisor: Advisor, goal: Sequence[Lit]) -> Obstacle | None:
    """The rules in force and the parts of the tree that rule out `goal`.

    Gives `None` if the goal is possible, or time ran out.
    """
    explainer = advisor.explainer
    in_force = explainer.with_literals(advisor.merged.in_force)
    rules = reasons_against(goal, in_force, explainer.solver())
    if rules is None:
        return None
    tree = explainer.tree_parts_against(goal, rules.members)
    if tree is None:
        return None
    return Obstacle([], rules.members, tree)


class Configuration:
    """The choices that a person has made so far, at most one for each variable."""

    def __init__(self, advisor: Advisor, choices: Sequence[Choice] = ()) -> None:
        self._advisor = advisor
        self._choices = choices
        self._chosen = advisor.encoding.chosen(choices)
        self._positions = {choice.variable: position for position, choice in enumerate(choices)}
        samples = advisor.admitted.samples
        #: The set of values that are known to be possible together with the choices.
        self._possible_values = samples.values_in(samples.satisfying(self._chosen))
        #: Whether the choices are part of some valid configuration.
        self.is_possible = Answer.YES if self._possible_values else self._search([])

    def options(self, variables: Iterable[str]) -> dict[str, dict[str, Answer]]:
        """For each value of each variable, whether it can be added to the choices."""
        asked = {variable: self._advisor.encoding.values[variable] for variable in variables}
        if self.is_possible is Answer.NO:
            return {variable: dict.fromkeys(literals, Answer.NO) for variable, literals in asked.items()}

        wanted = value_set(chain.from_iterable(literals.values() for literals in asked.values()))
        in_doubt = literals_in(wanted & ~self._possible_values)
        answers = {lit: self._can_add(lit, wanted) for lit in in_doubt}
        options = {}
        for variable, literals in asked.items():
            options[variable] = {value: answers.get(lit, Answer.YES) for value, lit in literals.items()}
        return options

    def alternatives(self, variable: str) -> dict[str, Answer]:
        """For each value of a chosen variable, whether it can take the place of the chosen one."""
        others = self._chosen.copy()
        current = others.pop(self._positions[variable])
        answers = {}
        for value, lit in self._advisor.encoding.values[variable].items():
            if lit == current:
                answers[value] = self.is_possible
            else:
                answers[value] = self._advisor.solver.possible([lit, *others])
        return answers

    def completed(self) -> dict[str, str] | None:
        """A valid configuration with the choices in it, and with as many of the defaults as fit.

        A fresh solver gives the same one every time.
        """
        advisor = self._advisor
        solver = advisor.solver.given(self._chosen)
        if solver.possible() is not Answer.YES:
            return None
        if advisor.vocabulary.derived(has_defaults):
            return DefaultCompletion(solver, advisor.encoding, advisor.vocabulary).configuration()
        return advisor.encoding.values_in(solver.model(), advisor.encoding.values)

    def why_not(self, wish: Choice | None = None) -> Obstacle | None:
        """Why `wish` cannot be added to the choices. Without a wish, why the choices themselves clash."""
        advisor = self._advisor
        goal = advisor.encoding.chosen([wish] if wish else [])
        # The choices are narrowed down before the rules, since those are what the person can change.
        candidates = zip(self._choices, self._chosen, strict=True)
        choices = reasons_against(goal, candidates, advisor.solver, preferred=True)
        if choices is None:
            return None
        obstacle = obstacle_to(advisor, goal + advisor.encoding.chosen(choices.members))
        if obstacle is None:
            return None
        return replace(obstacle, choices=choices.members)

    def _can_add(self, value: Lit, wanted: int) -> Answer:
        """Whether one value can be added to the choices. `wanted` is the set of all the values asked about.

        If that takes a search, the solver tries the wanted values that are still in doubt first. The
        configuration that it finds then tends to prove many of them possible too.
        """
        advisor = self._advisor
        if has_value(self._possible_values, value):
            return Answer.YES
        if value in advisor.impossible or self._is_plainly_ruled_out(value):
            return Answer.NO
        if advisor.budget.seconds_left <= 0:
            return Answer.UNKNOWN
        advisor.solver.lean_to(list(literals_in(wanted & ~self._possible_values)))
        answer = self._search([value])
        if answer is Answer.NO and not self._chosen:
            advisor.impossible.add(value)
        return answer

    def _search(self, further_values: list[Lit]) -> Answer:
        solver = self._advisor.solver
        answer = solver.possible([*self._chosen, *further_values])
        if answer is Answer.YES:
            self._possible_values |= self._advisor.admitted.samples.add(solver.model())
        return answer

    def _is_plainly_ruled_out(self, value: Lit) -> bool:
        solver = self._advisor.solver
        return solver.plainly_implies(-solver.circuit.all([value, *self._chosen]))
