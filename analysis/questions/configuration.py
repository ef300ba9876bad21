"""The paper's configuration task: given some choices, what is still possible, and why not."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from analysis.questions.advisor import Advisor
from analysis.questions.reasons import reasons_against
from analysis.sat.circuit import Lit
from analysis.sat.samples import holds_value, value_set, values_in
from analysis.sat.solver import Answer
from analysis.vocabulary import Choice


@dataclass(frozen=True)
class Obstacle:
    """The choices, rules and sentences of the feature tree that together make something impossible."""

    choices: list[Choice]
    rules: list[int]
    tree: list[str]


def obstacle_to(advisor: Advisor, goal: Sequence[Lit]) -> Obstacle | None:
    """`None` if `goal` is possible, or time ran out."""
    explainer, in_force = advisor.explainer, advisor.merged.in_force
    rules = reasons_against(goal, zip(in_force, advisor.literals(in_force), strict=True), explainer.solver())
    tree = explainer.tree_parts_against(goal, rules.members) if rules else None
    return None if rules is None or tree is None else Obstacle([], rules.members, tree)


class Configuration:
    def __init__(self, advisor: Advisor, choices: Sequence[Choice] = ()) -> None:
        self._advisor = advisor
        self._choices = choices
        self._chosen = advisor.encoding.chosen(choices)
        self._positions = {choice.variable: at for at, choice in enumerate(choices)}
        samples = advisor.gate.samples
        self._shown = samples.shown_by(samples.satisfying(self._chosen))
        #: Whether the choices are part of some valid configuration.
        self.is_possible = Answer.YES if self._shown else self._search([])

    def options(self, variables: Iterable[str]) -> dict[str, dict[str, Answer]]:
        """For each value of each variable, whether it can be added to the choices."""
        values = self._advisor.encoding.values
        asked = {variable: values[variable] for variable in variables}
        if self.is_possible is Answer.NO:
            return {variable: dict.fromkeys(own, Answer.NO) for variable, own in asked.items()}
        wanted = value_set(lit for own in asked.values() for lit in own.values())
        answers = {lit: self._option(lit, wanted) for lit in values_in(wanted & ~self._shown)}
        return {
            variable: {value: answers.get(lit, Answer.YES) for value, lit in own.items()}
            for variable, own in asked.items()
        }

    def alternatives(self, variable: str) -> dict[str, Answer]:
        """For each value of a chosen variable, whether it can take the place of the chosen one."""
        solver, at = self._advisor.solver, self._positions[variable]
        others = self._chosen[:at] + self._chosen[at + 1 :]
        return {
            value: self.is_possible if lit == self._chosen[at] else solver.possible([lit, *others])
            for value, lit in self._advisor.encoding.values[variable].items()
        }

    def completed(self) -> dict[str, str] | None:
        """A valid configuration with the choices in it. A fresh solver gives the same one every time."""
        advisor = self._advisor
        solver = advisor.solver.given(self._chosen)
        if solver.possible() is not Answer.YES:
            return None
        return advisor.encoding.values_in(solver.model(), advisor.encoding.values)

    def why_not(self, wish: Choice | None = None) -> Obstacle | None:
        """What stands in the way of adding `wish`, or without one, of the choices themselves."""
        advisor = self._advisor
        goal = advisor.encoding.chosen([wish] if wish else [])
        # The fewest choices first, since those are what the person can change.
        choices = reasons_against(
            goal, zip(self._choices, self._chosen, strict=True), advisor.solver, preferred=True
        )
        if choices is None:
            return None
        obstacle = obstacle_to(advisor, goal + advisor.encoding.chosen(choices.members))
        return obstacle and replace(obstacle, choices=choices.members)

    def _option(self, value: Lit, wanted: int) -> Answer:
        advisor = self._advisor
        if holds_value(self._shown, value):
            return Answer.YES
        if value in advisor.impossible or self._plainly_out(value):
            return Answer.NO
        if advisor.budget.seconds_left <= 0:
            return Answer.UNKNOWN
        advisor.solver.lean_to(list(values_in(wanted & ~self._shown)))
        answer = self._search([value])
        if answer is Answer.NO and not self._chosen:
            advisor.impossible.add(value)
        return answer

    def _search(self, more: list[Lit]) -> Answer:
        solver = self._advisor.solver
        answer = solver.possible([*self._chosen, *more])
        if answer is Answer.YES:
            self._shown |= self._advisor.gate.samples.add(solver.model())
        return answer

    def _plainly_out(self, value: Lit) -> bool:
        solver = self._advisor.solver
        return solver.plainly_implies(-solver.circuit.all([value, *self._chosen]))
