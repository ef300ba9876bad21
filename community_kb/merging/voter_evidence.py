"""What a voter can judge a rule by: something that it rules out, and what the orders say."""

from dataclasses import dataclass

from analysis.language.formulas import Formula, variables_of
from analysis.merging.completions import Forbidden
from analysis.questions.advisor import Advisor
from analysis.questions.orders import forbidden_in_force
from analysis.questions.reasons import reasons_against
from analysis.sat.circuit import Lit
from analysis.sat.solver import Answer, Solver
from analysis.vocabulary import Choice
from community_kb.knowledge.vocabularies import formula_in, vocabulary_at
from community_kb.merging.judged_orders import orders_at
from community_kb.merging.models import Merge, latest_merge
from community_kb.merging.verdicts import ADMITTED
from community_kb.merging.warm_solvers import advisor_on
from community_kb.proposals.models import Rule, Standing

_SECONDS = 3.0


@dataclass(frozen=True)
class OrderCount:
    """How many orders a rule forbids. As a string, it is a sentence for the page."""

    #: `None` if time ran out.
    forbidden: int | None
    #: How many orders the rules in force allow.
    possible: int
    #: Whether the rule forbids these orders already. If not, they are among the possible ones.
    already: bool = False

    def __str__(self) -> str:
        if self.forbidden is None:
            return "Time ran out while trying it on the orders."
        if self.forbidden and self.already:
            orders = "order" if self.forbidden == 1 else "orders"
            return f"It forbids {self.forbidden:,} {orders}."
        if self.possible == 0:
            return "No order is possible to try it on."
        if self.possible == 1:
            claim = "It would forbid" if self.forbidden else "It does not forbid"
            return f"{claim} the one order that is possible."
        if self.forbidden:
            return f"It would forbid {self.forbidden:,} of the {self.possible:,} possible orders."
        return f"None of the {self.possible:,} possible orders breaks it."


def known_order_count(rule: Rule, in_verdict: int | None) -> int | None:
    """Gives how many orders the rule forbids, if that is known without a solver."""
    if in_verdict is not None:
        return in_verdict
    # A rule that forbids an order is held, unless a moderator lets it in.
    if rule.status in ADMITTED and not rule.is_moderated:
        return 0
    return None


def order_count(rule: Rule, in_verdict: int | None) -> OrderCount | None:
    """Counts the orders that the rule forbids. `in_verdict` is its verdict's count, if that has one.

    Gives `None` if there are no orders, or the rule uses a name that is newer than the merge.
    """
    merge = latest_merge(rule.kb)
    if merge is None or not merge.order_counts:
        return None
    possible = merge.order_counts["possible"]
    count = known_order_count(rule, in_verdict)
    if count is not None:
        return OrderCount(count, possible)
    forbidden = orders_forbidden_by(rule, merge)
    if forbidden is None:
        return None
    count = forbidden.count if forbidden.is_complete else None
    return OrderCount(count, possible, already=_overrules_orders(rule))


def orders_forbidden_by(rule: Rule, merge: Merge) -> Forbidden | None:
    """Finds the orders that the rule forbids already, or else the possible ones that it would forbid.

    Gives `None` if the merge's orders are not at hand, or the rule does not fit its variables.
    """
    formula = formula_in(rule.text, vocabulary_at(merge.vocabulary_id))
    with advisor_on(merge, _SECONDS) as advisor:
        orders = orders_at(advisor, merge)
        if orders is None or formula is None:
            return None
        if _overrules_orders(rule):
            return forbidden_in_force(advisor, orders, rule.number, formula)
        return orders.forbidden_by(advisor.encoding.of(formula))


def _overrules_orders(rule: Rule) -> bool:
    """Whether a moderator's approval or lock has let the rule in, whatever the orders say."""
    return rule.status in ADMITTED and rule.standing != Standing.OPEN


@dataclass(frozen=True)
class Witness:
    """Choices that a rule forbids together, each of them needed. For `a -> b`: a = yes and b = no."""

    choices: list[Choice]
    #: Whether the other rules in force allow these choices, so that this rule alone decides on them.
    are_at_stake: bool


def witness_of(rule: Rule) -> Witness | None:
    """Finds something that the rule rules out, and if it can, something that no other rule does.

    Gives `None` if it rules out nothing, uses a name that is newer than the merge, or time ran out.
    """
    merge = latest_merge(rule.kb)
    if merge is None:
        return None
    formula = formula_in(rule.text, vocabulary_at(merge.vocabulary_id))
    if formula is None:
        return None
    with advisor_on(merge, _SECONDS) as advisor:
        return _find_witness(advisor, rule.number, formula)


def _find_witness(advisor: Advisor, number: int, formula: Formula) -> Witness | None:
    literal = advisor.encoding.of(formula)
    variables = variables_of(formula)

    def values_breaking_it(solver: Solver) -> dict[str, str] | None:
        if solver.implies(literal) is not Answer.NO:
            return None
        return advisor.encoding.values_in(solver.model(), variables)

    values = None
    if number in advisor.core:
        values = advisor.explainer.witness(number, variables)
    if values is None:
        values = values_breaking_it(advisor.solver)
    are_at_stake = values is not None
    if values is None:
        # This solver knows no rules, so it may find what other rules forbid too.
        values = values_breaking_it(advisor.explainer.solver())
    if not values:
        return None
    choices = [Choice(variable, value) for variable, value in values.items()]
    return Witness(_fewest_ruled_out(advisor, literal, choices), are_at_stake)


def _fewest_ruled_out(advisor: Advisor, rule: Lit, choices: list[Choice]) -> list[Choice]:
    """Drops the choices that are not needed, as the rule forbids the remaining ones together anyway."""
    with_literals = zip(choices, advisor.encoding.chosen(choices), strict=True)
    needed = reasons_against([rule], with_literals, advisor.explainer.treeless_solver())
    return needed.members if needed and needed.members else choices
