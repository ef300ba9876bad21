"""What a rule would do if it were proposed now."""

from dataclasses import dataclass, field
from enum import StrEnum

from analysis.language.formulas import Formula, variables_of
from analysis.merging.terms import Example, Status, Verdict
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


@dataclass(frozen=True)
class Displaced:
    """Core rules that the others would imply, given a new one. There may be more unless `complete`."""

    rules: list[int]
    complete: bool


def check(advisor: Advisor, formula: Formula, *, has_twin: bool) -> Finding:
    """`has_twin` says whether a rule with the same meaning exists, which only the caller can know."""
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
    if verdict := advisor.gate.lost_value(rule):
        return _objection(advisor, rule, verdict)
    return Finding(Outcome.NEW, witness=witness)


def _objection(advisor: Advisor, rule: Lit, verdict: Verdict) -> Finding:
    if verdict.undecided:
        return Finding(Outcome.UNDECIDED)
    goal = [rule, *advisor.encoding.chosen(verdict.at_stake)]
    reasons = advisor.explainer.against(goal, advisor.merged.in_force)
    outcome = Outcome.CONFLICT if verdict.status is Status.CONFLICT else Outcome.KILLS_VALUE
    return Finding(outcome, reasons.members if reasons else None, verdict.example, verdict.value)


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
