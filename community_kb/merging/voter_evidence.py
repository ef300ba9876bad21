"""What a voter can judge a rule by: something that it rules out, and what the orders say."""

from dataclasses import dataclass

from analysis.language.formulas import Formula, variables_of
from analysis.merging.completions import Completions, Forbidden
from analysis.questions.advisor import Advisor
from analysis.questions.orders import forbidden_in_force
from analysis.questions.reasons import reasons_against
from analysis.sat.solver import Answer
from analysis.vocabulary import Choice
from community_kb.knowledge.vocabularies import formula_in, vocabulary_at
from community_kb.merging.judged_orders import orders_at
from community_kb.merging.models import Merge, latest_merge
from community_kb.merging.warm_solvers import advisor_on
from community_kb.proposals.models import Rule, Standing, Status

SECONDS = 3.0
ADMITTED = (Status.LOCKED, Status.CORE, Status.REDUNDANT)


@dataclass(frozen=True)
class OrderCount:
    """`forbidden` is `None` if time ran out.

    Unless the rule forbids them `already`, it is of the `possible`.
    """

    forbidden: int | None
    possible: int
    already: bool = False

    def __str__(self) -> str:
        if self.forbidden is None:
            return "Time ran out while trying it on the orders."
        if self.forbidden and self.already:
            return f"It forbids {self.forbidden:,} order{'s' * (self.forbidden != 1)}."
        if self.possible <= 1:
            only = "It would forbid" if self.forbidden else "It does not forbid"
            return (
                f"{only} the one order that is possible."
                if self.possible
                else "No order is possible to try it on."
            )
        if self.forbidden:
            return f"It would forbid {self.forbidden:,} of the {self.possible:,} possible orders."
        return f"None of the {self.possible:,} possible orders breaks it."


def stored_count(rule: Rule, in_verdict: int | None) -> int | None:
    """A rule that was admitted with no help from a moderator forbids no order."""
    return 0 if in_verdict is None and rule.status in ADMITTED and not rule.is_moderated else in_verdict


def order_count(rule: Rule, stored: int | None) -> OrderCount | None:
    """`stored` is the count in its verdict.

    `None` if there are no orders, or the rule is newer than the merge.
    """
    merge = latest_merge(rule.kb)
    if merge is None or not merge.order_counts:
        return None
    possible = merge.order_counts["possible"]
    if (count := stored_count(rule, stored)) is not None:
        return OrderCount(count, possible)
    found = orders_forbidden_by(rule, merge)
    return OrderCount(found.count if found.is_complete else None, possible, _is_law(rule)) if found else None


def orders_forbidden_by(rule: Rule, merge: Merge) -> Forbidden | None:
    formula = formula_in(rule.text, vocabulary_at(merge.vocabulary_id))
    with advisor_on(merge, SECONDS) as advisor:
        orders = orders_at(advisor, merge)
        return _forbidden(advisor, orders, rule, formula) if orders and formula else None


def _forbidden(advisor: Advisor, orders: Completions, rule: Rule, formula: Formula) -> Forbidden:
    if _is_law(rule):
        return forbidden_in_force(advisor, orders, rule.number, formula)
    return orders.forbidden_by(advisor.encoding.of(formula))


def _is_law(rule: Rule) -> bool:
    """Whether it is in force whatever the orders say."""
    return rule.status in ADMITTED and rule.standing != Standing.OPEN


@dataclass(frozen=True)
class Witness:
    """Values that the rule rules out, with none to spare. They `are_at_stake` if no other rule does."""

    choices: list[Choice]
    are_at_stake: bool


def witness_of(rule: Rule) -> Witness | None:
    """`None` if it rules out nothing, is newer than the merge, or time ran out."""
    merge = latest_merge(rule.kb)
    formula = formula_in(rule.text, vocabulary_at(merge.vocabulary_id)) if merge else None
    if merge is None or formula is None:
        return None
    with advisor_on(merge, SECONDS) as advisor:
        explainer, lit, names = advisor.explainer, advisor.encoding.of(formula), variables_of(formula)
        values = explainer.witness(rule.number, names) if rule.number in advisor.core else None
        if values is None and advisor.solver.implies(lit) is Answer.NO:
            values = advisor.encoding.values_in(advisor.solver.model(), names)
        are_at_stake = values is not None
        if values is None and explainer.solver().implies(lit) is Answer.NO:
            values = advisor.encoding.values_in(explainer.solver().model(), names)
        choices = [Choice(*pair) for pair in (values or {}).items()]
        keyed = zip(choices, advisor.encoding.chosen(choices), strict=True)
        fewest = reasons_against([lit], keyed, explainer.treeless_solver())
    return (
        Witness(fewest.members if fewest and fewest.members else choices, are_at_stake) if choices else None
    )
