"""Judges whether one more rule can join a consistent set. Admission and the live check both ask it."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

from analysis.merging.lookahead import Forecast
from analysis.merging.refutations import Refutations
from analysis.merging.terms import UNDECIDED, Example, ImpossibleBackgroundError, Status, Verdict
from analysis.sat.circuit import TRUE, Lit
from analysis.sat.encoding import Encoding
from analysis.sat.samples import Samples, holds_value, value_set, values_in
from analysis.sat.solver import Answer, Model, Solver


class Gate:
    """Every sample satisfies all the rules admitted. Most questions are settled by one that survives."""

    def __init__(
        self, encoding: Encoding, solver: Solver, examples: Sequence[Example], refuted: Mapping[int, Lit]
    ) -> None:
        self.refutations = Refutations(refuted, solver)
        self.samples = Samples(encoding.circuit)
        #: Whether some value is left unguarded, because it is not known if it is possible at all.
        self.has_doubts = False
        #: The values that are known to be impossible already.
        self.impossible = 0
        self.forecast = Forecast(solver)
        self.solver = solver
        self._encoding = encoding
        self._examples = examples
        self._refuted = refuted
        self._goals: list[tuple[Example | None, list[Lit]]] = [(None, [])]
        self._goals += [(example, encoding.chosen(example.choices)) for example in examples]

    def over(self, solver: Solver) -> "Gate":
        """A gate for some of the rules that this one holds, which leave the same values impossible."""
        gate = Gate(self._encoding, solver, self._examples, self._refuted)
        gate.samples = self.samples.copy()
        gate.impossible = self.impossible
        return gate

    @cached_property
    def _values(self) -> int:
        return value_set(self._encoding.choices)

    @property
    def _guarded(self) -> int:
        return self._values ^ self.impossible

    def check_background(self) -> bool:
        """Whether the rules so far are known to be consistent. Raises if they are known not to be."""
        verdict = self.clash(TRUE)
        if verdict and not verdict.undecided:
            raise ImpossibleBackgroundError(verdict.example)
        return verdict is None

    def clash(self, rule: Lit) -> Verdict | None:
        """The verdict on `rule` if it leaves no configuration, or rules out an example."""
        undecided = False
        for example, choices in self._goals:
            answer = self._possible([rule, *choices])
            if answer is Answer.NO:
                return Verdict(Status.CONFLICT, example=example)
            undecided |= answer is Answer.UNKNOWN
        return UNDECIDED if undecided else None

    def lost_value(self, rule: Lit) -> Verdict | None:
        """The verdict on `rule` if it makes a value impossible that is possible so far."""
        for value in self._values_without_a_sample(rule):
            with_rule = self._possible([rule, value])
            if with_rule is Answer.YES:
                continue
            so_far = self._possible([value])
            if so_far is Answer.YES:
                lost = Verdict(Status.HELD, value=self._encoding.choices[value])
                return lost if with_rule is Answer.NO else UNDECIDED
            if so_far is Answer.UNKNOWN:
                if self.solver.budget.seconds_left <= 0:
                    return UNDECIDED
                self.has_doubts = True
            self.impossible |= value_set([value])
        return None

    def revival(self, rule: Lit) -> Verdict | None:
        """The verdict on `rule` if a refuted rule would come to hold."""
        return self.refutations.revived_by(rule, self.forecast.possible)

    def evidence(self, rule: Lit, verdict: Verdict) -> list[Model] | None:
        """For a verdict just given: configurations which show that no earlier cause applies to the rule.

        `None` where the samples do not show it all.
        """
        if verdict.undecided or (self._refuted and (verdict.revives, verdict.order) != (None, None)):
            return None
        goals, alive, chosen = self._goals, self.samples.satisfying([rule]), 0
        if verdict.status is Status.CONFLICT:
            goals = goals[: [example for example, _ in goals].index(verdict.example)]
        wanted = [choices for _, choices in goals]
        if verdict.status is Status.HELD and verdict.twin is None:
            own, lost = self._own_values(rule), self._encoding.chosen(verdict.at_stake)
            if lost and lost[0] in own:
                wanted += [[value] for value in own[: own.index(lost[0])]]
            else:
                chosen = self.samples.telling(alive)
        for choices in wanted:
            if not (showing := alive & self.samples.satisfying(choices)) & chosen:
                chosen |= showing & -showing
        return self.samples.models(chosen)

    def admit(self, rule: Lit) -> None:
        self.refutations.admit(rule)
        self.solver.require([rule])
        self.samples.keep(self.samples.satisfying([rule]))

    def _values_without_a_sample(self, rule: Lit) -> Iterator[Lit]:
        """The rule's own values come first, as losing one of those is the easiest to understand."""
        missing = self._guarded & ~self._shown_with(rule, 0)
        if not missing:
            return
        for value in [*self._own_values(rule), *values_in(missing)]:
            if holds_value(missing, value):
                known = len(self.samples)
                self.solver.lean_to(list(values_in(missing)))
                yield value
                missing &= self._guarded & ~self._shown_with(rule, known)

    def _own_values(self, rule: Lit) -> list[Lit]:
        values = self._encoding.values
        return [lit for variable in self._encoding.variables_in(rule) for lit in values[variable].values()]

    def _shown_with(self, rule: Lit, first: int) -> int:
        """The values in the samples that obey `rule`, from sample number `first` on."""
        return self.samples.shown_by(self.samples.satisfying([rule]) >> 8 * first << 8 * first)

    def _possible(self, assuming: list[Lit]) -> Answer:
        if self.samples.satisfying(assuming):
            return Answer.YES
        answer = self.forecast.possible(assuming)
        if answer is Answer.YES:
            self.samples.add(self.solver.model())
        return answer
