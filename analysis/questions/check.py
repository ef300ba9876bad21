"""What a rule would do if it were proposed now."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum

from analysis.language.formulas import Formula, variables_of
from analysis.merging.completions import Completions
from analysis.merging.terms import Example, Status, Verdict
from analysis.orders import Batch
from analysis.questions.advisor import Advisor
from analysis.sat.circuit import Lit
from analysis.sat.solver import Answer
from analysis.vocabulary import Choice


class Outcome(StrEnum):
    """In the order in which they are tried."""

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
    """`because` is `None` if the outcome is certain, but time ran out while looking for its reasons."""

    outcome: Outcome
    because: list[int] | None = field(default_factory=list)
    example: Example | None = None
    value: Choice | None = None
    witness: dict[str, str] | None = None
    revives: int | None = None
    #: `None` if there are no orders, or time ran out on them.
    orders_forbidden: int | None = None


@dataclass(frozen=True)
class Displaced:
    """Core rules that the others would imply, given a new one. There may be more unless `complete`."""

    rules: list[int]
    complete: bool


def check(
    advisor: Advisor, formula: Formula, *, has_twin: bool, orders: Completions | None = None
) -> Finding:
    """`has_twin` says whether a rule with the same meaning exists, which only the caller can know."""
    finding = _by_the_rules(advisor, formula, has_twin=has_twin)
    if orders is None or finding.outcome is Outcome.UNDECIDED:
        return finding
    rule = advisor.encoding.of(formula)
    found = orders.forbidden_by(rule)
    if finding.outcome is Outcome.NEW and found.first is not None:
        held = _objection(advisor, rule, Verdict(Status.HELD, order=found.first), orders.batches)
        finding = replace(held, witness=finding.witness)
    elif finding.outcome is Outcome.NEW and not found.is_complete:
        return Finding(Outcome.UNDECIDED)
    return replace(finding, orders_forbidden=found.count if found.is_complete else None)


def _by_the_rules(advisor: Advisor, formula: Formula, *, has_twin: bool) -> Finding:
    rule, explainer = advisor.encoding.of(formula), advisor.explainer
    always = explainer.solver().implies(rule)
    if always is Answer.YES:
        return Finding(Outcome.ALWAYS_TRUE)
    if has_twin:
        return Finding(Outcome.SAME_MEANING)
    if always is Answer.UNKNOWN:
        return Finding(Outcome.UNDECIDED)
    if verdict := advisor.gate.clash(rule):
        return _objection(advisor, rule, verdict)
    implied = advisor.solver.implies(rule)
    if implied is Answer.UNKNOWN:
        return Finding(Outcome.UNDECIDED)
    if implied is Answer.YES:
        reasons = explainer.covering(rule)
        return Finding(Outcome.IMPLIED, reasons.members if reasons else None)
    witness = advisor.encoding.values_in(advisor.solver.model(), variables_of(formula))
    if verdict := advisor.gate.lost_value(rule) or advisor.gate.revival(rule):
        return _objection(advisor, rule, verdict)
    return Finding(Outcome.NEW, witness=witness)


def _objection(advisor: Advisor, rule: Lit, verdict: Verdict, orders: Sequence[Batch] = ()) -> Finding:
    if verdict.undecided:
        return Finding(Outcome.UNDECIDED)
    goal = [rule, *advisor.explainer.at_stake(verdict, orders)]
    reasons = advisor.explainer.against(goal, advisor.merged.in_force)
    because = reasons.members if reasons else None
    return Finding(_outcome_of(verdict), because, verdict.example, verdict.value, revives=verdict.revives)


def _outcome_of(verdict: Verdict) -> Outcome:
    if verdict.status is Status.CONFLICT:
        return Outcome.CONFLICT
    if verdict.value:
        return Outcome.KILLS_VALUE
    return Outcome.FORBIDS_ORDERS if verdict.revives is None else Outcome.REVIVES_REFUTED


def displaced_by(advisor: Advisor, formula: Formula) -> Displaced:
    """Goes on until the budget's deadline, starting with the rules that share a variable with the new one."""
    new, solver = advisor.encoding.of(formula), advisor.explainer.solver()
    # A core rule stays needed as long as one of its witnesses obeys the new rule.
    alive = advisor.witnesses.satisfying([new]).to_bytes(len(advisor.witnessed), "little")
    needed = {rule for rule, survives in zip(advisor.witnessed, alive, strict=True) if survives}
    near = {rule for variable in variables_of(formula) for rule in advisor.mentions.get(variable, ())}
    in_force = advisor.merged.in_force
    literals, complete = advisor.literals(in_force), True
    displaced: list[int] = []
    for rule in sorted(set(advisor.core) - needed, key=lambda rule: (rule not in near, rule)):
        if advisor.budget.seconds_left <= 0:
            return Displaced(sorted(displaced), complete=False)
        at = in_force.index(rule)
        implied = solver.implies(literals[at], [new, *literals[:at], *literals[at + 1 :]])
        if implied is Answer.YES:
            displaced.append(rule)
        elif implied is Answer.UNKNOWN:
            complete = False
        elif len(advisor.witnessed) < 3 * len(in_force):
            advisor.witnesses.add(solver.model())
            advisor.witnessed.append(rule)
    return Displaced(sorted(displaced), complete)
