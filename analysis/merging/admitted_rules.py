"""The rules that are admitted so far, and the harm that one more would do to them.

To ask the solver, for each new rule, whether every value is still possible would be far too slow. So valid
configurations are kept as samples. A sample that obeys the new rule proves that all its values survive, and
the solver is asked only about the values that no such sample has.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from analysis.merging.inputs import Example
from analysis.merging.lookahead import Lookahead
from analysis.merging.refutations import Refutations
from analysis.merging.results import UNDECIDED, ImpossibleBackgroundError, Status, Verdict
from analysis.sat.circuit import TRUE, Lit
from analysis.sat.encoding import Encoding
from analysis.sat.samples import Samples
from analysis.sat.solver import Answer, Solver
from analysis.sat.value_sets import has_value, literals_in, value_set


class Goal(NamedTuple):
    """An example's choices, which must stay possible. The goal with no choices asks for any configuration."""

    example: Example | None
    choices: list[Lit]


class AdmittedRules:
    """`solver` requires the background and the admitted rules, and every sample obeys them all.

    Each test gives the verdict on a rule that fails it, `UNDECIDED` if time runs out, and otherwise `None`.
    `Screening` puts the tests in order.
    """

    def __init__(
        self, encoding: Encoding, solver: Solver, examples: Sequence[Example], refuted: Mapping[int, Lit]
    ) -> None:
        self.encoding = encoding
        self.solver = solver
        self.refuted = refuted
        self.samples = Samples(encoding.circuit)
        self.lookahead = Lookahead(solver)
        self.goals = [Goal(None, [])]
        self.goals += [Goal(example, encoding.chosen(example.choices)) for example in examples]
        self._examples = examples
        self._refutations = Refutations(refuted, solver)
        #: A value is *protected* if no unapproved rule may rule it out. These values, as a bit set, are not:
        #: they are impossible already, or time ran out on whether they are.
        self._unprotected = 0
        self._has_undecided_values = False

    @property
    def has_doubts(self) -> bool:
        """Whether a value or a refuted rule has gone unprotected because time ran out on it."""
        return self._has_undecided_values or self._refutations.has_doubts

    def subset_on(self, solver: Solver) -> "AdmittedRules":
        """A copy for a solver that requires only some of these rules.

        The copy keeps the samples and the unprotected values. So by the time that it tests a rule for lost
        values, the solver must rule out the same values as all these rules do.
        """
        subset = AdmittedRules(self.encoding, solver, self._examples, self.refuted)
        subset.samples = self.samples.copy()
        subset._unprotected = self._unprotected
        return subset

    def add(self, rule: Lit) -> None:
        self._refutations.admit(rule)
        self.solver.require([rule])
        self.samples.keep(self.samples.satisfying([rule]))

    def check_background(self) -> bool:
        """Raises `ImpossibleBackgroundError` if the rules so far conflict. Gives `False` if time ran out."""
        verdict = self.conflict(TRUE)
        if verdict and not verdict.undecided:
            raise ImpossibleBackgroundError(verdict.example)
        return verdict is None

    def conflict(self, rule: Lit) -> Verdict | None:
        """Tests whether `rule` leaves no configuration, or rules out an example."""
        is_undecided = False
        for goal in self.goals:
            answer = self._possible([rule, *goal.choices])
            if answer is Answer.NO:
                return Verdict(Status.CONFLICT, example=goal.example)
            if answer is Answer.UNKNOWN:
                is_undecided = True
        return UNDECIDED if is_undecided else None

    def lost_value(self, rule: Lit) -> Verdict | None:
        """Tests whether `rule` makes a value impossible that is possible so far."""
        for value in self._values_without_a_sample(rule):
            with_rule = self._possible([rule, value])
            if with_rule is Answer.YES:
                continue
            without_rule = self._possible([value])
            if without_rule is Answer.YES:
                lost = Verdict(Status.HELD, value=self.encoding.choices[value])
                return lost if with_rule is Answer.NO else UNDECIDED
            if without_rule is Answer.UNKNOWN:
                if self.solver.budget.seconds_left <= 0:
                    return UNDECIDED
                # The solver cannot decide this value even without the rule. If the value stayed protected,
                # this rule and all the rules after it would be undecided.
                self._has_undecided_values = True
            self._unprotected |= value_set([value])
        return None

    def revival(self, rule: Lit) -> Verdict | None:
        """Tests whether, with `rule`, a refuted rule would be implied that is not implied so far."""
        return self._refutations.revived_by(rule, self.lookahead.possible)

    def values_named_by(self, rule: Lit) -> list[Lit]:
        """All the values of the variables in the rule."""
        values: list[Lit] = []
        for variable in self.encoding.variables_in(rule):
            values += self.encoding.values[variable].values()
        return values

    def _values_without_a_sample(self, rule: Lit) -> Iterator[Lit]:
        """Yields the protected values that are in no sample which obeys `rule`.

        The caller searches for each value, which may add a sample. The values in that sample are then
        skipped. The values of the variables that the rule names come first, as a person understands the loss
        of one of those most easily.
        """
        missing = self._protected & ~self._values_sampled_with(rule, first_sample=0)
        if not missing:
            return
        for value in [*self.values_named_by(rule), *literals_in(missing)]:
            if not has_value(missing, value):
                continue
            samples_before = len(self.samples)
            # The next sample should have as many of the missing values as it can.
            self.solver.lean_to(list(literals_in(missing)))
            yield value
            missing &= self._protected & ~self._values_sampled_with(rule, first_sample=samples_before)

    def _values_sampled_with(self, rule: Lit, first_sample: int) -> int:
        """The set of values in the samples that obey `rule`, from the position `first_sample` on."""
        obeying = self.samples.satisfying([rule])
        return self.samples.values_in(self.samples.from_position(obeying, first_sample))

    @property
    def _protected(self) -> int:
        return self._all_values ^ self._unprotected

    @cached_property
    def _all_values(self) -> int:
        return value_set(self.encoding.choices)

    def _possible(self, assuming: list[Lit]) -> Answer:
        """Asks the samples, and failing them the solver, whose configuration becomes a sample."""
        if self.samples.satisfying(assuming):
            return Answer.YES
        answer = self.lookahead.possible(assuming)
        if answer is Answer.YES:
            self.samples.add(self.solver.model())
        return answer
