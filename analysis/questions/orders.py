"""Which orders are possible, which a rule in force forbids, and why."""

from collections.abc import Sequence
from dataclasses import replace

from analysis.language.formulas import Formula
from analysis.merging.completions import Completions, Forbidden
from analysis.orders import Legend, OrderStatus, batches_of, statuses_of
from analysis.questions.advisor import Advisor
from analysis.questions.configuration import Obstacle
from analysis.questions.reasons import reasons_against
from analysis.vocabulary import Choice


def forbidden_in_force(advisor: Advisor, orders: Completions, number: int, formula: Formula) -> Forbidden:
    """The forbidden orders that an admitted rule is to blame for.

    These are the orders that the rule forbids all by itself, even without the tree, and the orders that would
    be possible without the rule. `number` is the rule's id, and `formula` what it says.
    """
    explainer = advisor.explainer
    forbidden = [batch.forbidden for batch in orders.batches]
    by_it_alone = orders.ruled_out(forbidden, explainer.treeless_solver(), [advisor.encoding.of(formula)])
    if number not in advisor.merged.in_force:
        return by_it_alone  # It is redundant, so leaving it out would make no order possible.

    other_rules = advisor.literals(rule for rule in advisor.merged.in_force if rule != number)
    forbidden_anyway = orders.ruled_out(_without(forbidden, by_it_alone), explainer.solver(), other_rules)
    if not (by_it_alone.is_complete and forbidden_anyway.is_complete):
        return replace(by_it_alone, is_complete=False)
    return Forbidden.of(orders.batches, _without(forbidden, forbidden_anyway), is_complete=True)


def _without(sets: Sequence[int], excluded: Forbidden) -> list[int]:
    return [orders & ~removed for orders, removed in zip(sets, excluded.sets, strict=True)]


def obstacle_to_order(
    advisor: Advisor, choices: Sequence[Choice], draft: Formula | None = None
) -> Obstacle | None:
    """Why an order is forbidden: the rules in force that are to blame, and the order's values that matter.

    A `draft` rule is taken as given, and is not listed. The rules are narrowed down before the values, so
    none of the rules is spare even given the whole order.
    Gives `None` if the order is possible, or time ran out.
    """
    explainer = advisor.explainer
    chosen = advisor.encoding.chosen(choices)
    drafts = [advisor.encoding.of(draft)] if draft else []
    in_force = explainer.with_literals(advisor.merged.in_force)
    rules = reasons_against([*drafts, *chosen], in_force, explainer.solver())
    if rules is None:
        return None

    forbidding = [*drafts, *advisor.literals(rules.members)]
    values = reasons_against(forbidding, zip(choices, chosen, strict=True), explainer.solver())
    if values is None:
        return None

    at_fault = advisor.encoding.chosen(values.members)
    tree = explainer.tree_parts_against([*drafts, *at_fault], rules.members)
    return Obstacle(values.members, rules.members, tree or [])


def judge_cells(advisor: Advisor, legend: Legend, orders: Sequence[str]) -> dict[str, OrderStatus]:
    """The status of each order. An order is given as its cells, which `legend` can read."""
    with_known_values = [cells for cells in orders if not legend.unknown_among(legend.order(cells).choices)]
    batches = batches_of(map(legend.order, with_known_values))
    completions = Completions(batches, advisor.encoding, advisor.solver)
    completions.judge()
    statuses = dict.fromkeys(orders, OrderStatus.UNKNOWN)
    statuses.update(zip(with_known_values, statuses_of(completions.batches), strict=True))
    return statuses
