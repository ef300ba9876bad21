"""The tests that a rule must pass to be admitted. The first test that it fails gives the verdict.

Any rule is in *conflict* if, with the background and the rules admitted before it,

1. no configuration is valid, or
2. an example is impossible.

An unapproved rule is *held* if it

3. means the same as a rejected rule, which is called its *twin*,
4. makes a value impossible,
5. *revives* a refuted rule: with it, a rule that a moderator rejected as false would be implied, or
6. makes a customer's order impossible.

With `a -> b` admitted, `a and not b` fails test 1, and `a -> not b` fails test 4, as it rules out `a = yes`.

A whole merge, the short way and the live check all judge a rule through this module.
"""

from dataclasses import replace
from functools import cached_property

from analysis.merging.admitted_rules import AdmittedRules
from analysis.merging.completions import Completions, Forbidden
from analysis.merging.results import UNDECIDED, Status, Verdict
from analysis.sat.circuit import Lit
from analysis.sat.solver import Model


class Screening:
    """Tests one rule against the admitted rules as they stand. A test gives `None` if the rule passes."""

    def __init__(
        self, rule: Lit, admitted: AdmittedRules, orders: Completions, twin: int | None = None
    ) -> None:
        self._rule = rule
        self._admitted = admitted
        self._orders = orders
        self._twin = twin

    def verdict(self, *, is_approved: bool) -> Verdict | None:
        """The verdict that sets the rule aside, or `None` if it is to be admitted.

        A held rule's verdict also says how many orders the rule would forbid, whichever test it failed.
        """
        if conflict := self.conflict():
            return conflict
        if is_approved:
            return None
        held = self.hold()
        if held is None or held.undecided or not self._orders.batches:
            return held
        return replace(held, orders_forbidden=self.orders_forbidden)

    def conflict(self) -> Verdict | None:
        """Runs tests 1 and 2."""
        return self._admitted.conflict(self._rule)

    def hold(self) -> Verdict | None:
        """Runs tests 3 to 6, on a rule that is not in conflict. Gives the verdict if the rule is held."""
        if self._twin is not None:
            return Verdict(Status.HELD, twin=self._twin)
        if lost_value := self._admitted.lost_value(self._rule):
            return lost_value
        if revival := self._admitted.revival(self._rule):
            return revival
        return self._lost_order()

    @property
    def orders_forbidden(self) -> int | None:
        """How many possible orders the rule would make impossible. `None` if time ran out on that."""
        return self._forbidden.count if self._forbidden.is_complete else None

    def evidence(self, verdict: Verdict) -> list[Model] | None:
        """Configurations which show that the rule passed every test up to the one that gave `verdict`.

        For a rule that is held for a value, these are a valid configuration, one for each example, and one
        for each value that was tested before the lost one. They are picked from the samples that obey the
        rule. While they obey each newly admitted rule too, the short way need not test this rule again.

        Gives `None` if the samples cannot show it all.
        """
        admitted = self._admitted
        if verdict.undecided:
            return None
        was_tested_for_revival = verdict.revives is not None or verdict.order is not None
        if was_tested_for_revival and admitted.refuted:
            return None  # The samples do not show that a refuted rule can still be broken.

        samples = admitted.samples
        obeying = samples.satisfying([self._rule])
        goals = self._goals_passed(verdict)
        selection = 0  # A bit set of samples, as `obeying` is.
        was_tested_for_values = verdict.status is Status.HELD and verdict.twin is None
        if was_tested_for_values:
            earlier_values = self._named_values_before(verdict)
            if earlier_values is None:
                selection = samples.covering(obeying)
            else:
                goals += [[value] for value in earlier_values]

        # A goal is a list of choices. Select a sample that has them all, unless a selected sample does.
        for goal in goals:
            showing = obeying & samples.satisfying(goal)
            if not showing & selection:
                selection |= samples.first(showing)
        return samples.models(selection)

    def _goals_passed(self, verdict: Verdict) -> list[list[Lit]]:
        """What tests 1 and 2 found possible with the rule: no choices at all, then each example's."""
        passed = []
        for goal in self._admitted.goals:
            if verdict.status is Status.CONFLICT and goal.example == verdict.example:
                break
            passed.append(goal.choices)
        return passed

    def _named_values_before(self, verdict: Verdict) -> list[Lit] | None:
        """The values that test 4 found possible before it came to the value that the rule rules out.

        The test starts with the variables that the rule names. If the lost value belongs to another variable,
        or no value was lost, this gives `None`, and the evidence must show all the values that it can.
        """
        if verdict.value is None:
            return None
        named = self._admitted.values_named_by(self._rule)
        [lost] = self._admitted.encoding.chosen([verdict.value])
        return named[: named.index(lost)] if lost in named else None

    def _lost_order(self) -> Verdict | None:
        if not self._orders.batches:
            return None
        forbidden = self._forbidden
        if forbidden.first is not None:
            return Verdict(Status.HELD, order=forbidden.first)
        return None if forbidden.is_complete else UNDECIDED

    @cached_property
    def _forbidden(self) -> Forbidden:
        return self._orders.forbidden_by(self._rule, self._admitted.lookahead.possible)
