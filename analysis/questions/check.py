"""The live check: what a rule would do if it were proposed now.

The rule goes through the same `Screening` as in a merge, as an unapproved rule that ranks below all those in
force. On top of that, the check tells apart three ways in which a rule can add nothing: it is always true,
another rule has the same meaning, or the rules in force imply it.
"""

from dataclasses import dataclass, field, replace
from enum import StrEnum

from analysis.language.formulas import Formula, variables_of
from analysis.merging.completions import Completions
from analysis.merging.inputs import Example
from analysis.merging.results import Status, Verdict
from analysis.merging.screening import Screening
from analysis.questions.advisor import Advisor
from analysis.sat.circuit import Lit
from analysis.sat.solver import Answer
from analysis.vocabulary import Choice


class Outcome(StrEnum):
    """What the live check can say of a rule. The first of these that applies is the outcome."""

    ALWAYS_TRUE = "always-true"
    SAME_MEANING = "same-meaning"
    CONFLICT = "conflict"
    IMPLIED = "implied"
    KILLS_VALUE = "kills-value"
    REVIVES_REFUTED = "revives-refuted"
    FORBIDS_ORDERS = "forbids-orders"
    NEW = "new"
    UNDECIDED = "undecided"


@dataclass(frozen=True)
class Finding:
    outcome: Outcome
    #: The rules in force that are responsible. `None` if the outcome is certain, but time ran out on them.
    because: list[int] | None = field(default_factory=list)
    #: The example or the value that the rule would make impossible.
    example: Example | None = None
    value: Choice | None = None
    #: Values for the rule's variables that it forbids, and that are valid so far.
    witness: dict[str, str] | None = None
    #: The refuted rule, one that was rejected as false, which the new rule would make hold.
    revives: int | None = None
    #: How many possible orders the rule would forbid. `None` if there are no orders, or time ran out on them.
    orders_forbidden: int | None = None


@dataclass(frozen=True)
class Displaced:
    """The core rules that a new rule would make redundant. There may be more unless `complete`."""

    rules: list[int]
    complete: bool


def check(
    advisor: Advisor, formula: Formula, *, has_twin: bool, orders: Completions | None = None
) -> Finding:
    """Finds the first outcome that applies to the rule, and counts the orders that it would forbid.

    `has_twin` says whether another rule with the same meaning exists, which only the caller can know.
    """
    no_orders = Completions([], advisor.encoding, advisor.solver)
    live_check = _LiveCheck(advisor, formula, orders or no_orders)
    finding = live_check.finding(has_twin=has_twin)
    if orders is None or finding.outcome is Outcome.UNDECIDED:
        return finding
    return replace(finding, orders_forbidden=live_check.screening.orders_forbidden)


class _LiveCheck:
    def __init__(self, advisor: Advisor, formula: Formula, orders: Completions) -> None:
        self._advisor = advisor
        self._formula = formula
        self._rule = advisor.encoding.of(formula)
        self._batches = orders.batches
        self.screening = Screening(self._rule, advisor.admitted, orders)

    def finding(self, *, has_twin: bool) -> Finding:
        advisor = self._advisor
        always_true = advisor.explainer.solver().implies(self._rule)
        if always_true is Answer.YES:
            return Finding(Outcome.ALWAYS_TRUE)
        if has_twin:
            return Finding(Outcome.SAME_MEANING)
        if always_true is Answer.UNKNOWN:
            return Finding(Outcome.UNDECIDED)

        if conflict := self.screening.conflict():
            return self._set_aside(conflict)

        implied = advisor.solver.implies(self._rule)
        if implied is Answer.UNKNOWN:
            return Finding(Outcome.UNDECIDED)
        if implied is Answer.YES:
            reasons = advisor.explainer.implying(self._rule)
            return Finding(Outcome.IMPLIED, reasons.members if reasons else None)
        # The rule is not implied, so the solver has just found a valid configuration that breaks it.
        witness = advisor.encoding.values_in(advisor.solver.model(), variables_of(self._formula))

        held = self.screening.hold()
        if held is None:
            return Finding(Outcome.NEW, witness=witness)
        finding = self._set_aside(held)
        # A rule that only the orders speak against is new as far as the rules go, so it has a witness too.
        return replace(finding, witness=witness) if finding.outcome is Outcome.FORBIDS_ORDERS else finding

    def _set_aside(self, verdict: Verdict) -> Finding:
        """The finding for a rule that admission would set aside, with the rules that cause that."""
        if verdict.undecided:
            return Finding(Outcome.UNDECIDED)
        explainer = self._advisor.explainer
        goal = [self._rule, *explainer.at_stake(verdict, self._batches)]
        reasons = explainer.ruling_out(goal, self._advisor.merged.in_force)
        because = reasons.members if reasons else None
        return Finding(_outcome_of(verdict), because, verdict.example, verdict.value, revives=verdict.revives)


def _outcome_of(verdict: Verdict) -> Outcome:
    if verdict.status is Status.CONFLICT:
        return Outcome.CONFLICT
    if verdict.value:
        return Outcome.KILLS_VALUE
    if verdict.revives is not None:
        return Outcome.REVIVES_REFUTED
    return Outcome.FORBIDS_ORDERS


def displaced_by(advisor: Advisor, formula: Formula) -> Displaced:
    """Finds the core rules that a new rule would make redundant, until the budget's deadline.

    For a core rule that stays needed, it leaves a witness with the advisor, which can spare later checks.
    """
    new_rule = advisor.encoding.of(formula)
    solver = advisor.explainer.solver()
    in_force = advisor.merged.in_force
    literals = advisor.literals(in_force)
    displaced: list[int] = []
    complete = True
    for rule in _perhaps_displaced(advisor, formula, new_rule):
        if advisor.budget.seconds_left <= 0:
            complete = False
            break
        position = in_force.index(rule)
        others = literals[:position] + literals[position + 1 :]
        implied = solver.implies(literals[position], [new_rule, *others])
        if implied is Answer.YES:
            displaced.append(rule)
        elif implied is Answer.UNKNOWN:
            complete = False
        elif not advisor.witnesses.is_full:
            advisor.witnesses.add(solver.model())
            advisor.witnessed.append(rule)
    return Displaced(sorted(displaced), complete)


def _perhaps_displaced(advisor: Advisor, formula: Formula, new_rule: Lit) -> list[int]:
    """The core rules that need a check, starting with those that share a variable with the new one."""
    # A core rule stays needed as long as one of its witnesses obeys the new rule.
    obeying = advisor.witnesses.satisfying([new_rule])
    still_needed = {advisor.witnessed[position] for position in advisor.witnesses.positions(obeying)}
    doubtful = set(advisor.core) - still_needed

    near: set[int] = set()
    for variable in variables_of(formula):
        near.update(advisor.mentions.get(variable, ()))
    return sorted(doubtful & near) + sorted(doubtful - near)
