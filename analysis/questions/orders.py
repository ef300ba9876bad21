"""Which orders are possible, which a rule in force forbids, and why."""

from collections.abc import Sequence

from analysis.language.formulas import Formula
from analysis.merging.completions import Completions, Forbidden
from analysis.orders import Legend, Order, OrderStatus, batches_of, statuses_of
from analysis.questions.advisor import Advisor
from analysis.questions.configuration import Obstacle
from analysis.questions.reasons import reasons_against
from analysis.vocabulary import Choice


def forbidden_in_force(advisor: Advisor, orders: Completions, number: int, formula: Formula) -> Forbidden:
    """For an admitted rule: the orders that break it on their face, or would be possible without it."""
    explainer, forbidden = advisor.explainer, [batch.forbidden for batch in orders.batches]
    alone = orders.ruled_out(forbidden, explainer.treeless_solver(), [advisor.encoding.of(formula)])
    if number not in advisor.merged.in_force:
        return alone
    rest = [every ^ own for every, own in zip(forbidden, alone.sets, strict=True)]
    others = advisor.literals(rule for rule in advisor.merged.in_force if rule != number)
    anyway = orders.ruled_out(rest, explainer.solver(), others)
    if not (alone.is_complete and anyway.is_complete):
        return Forbidden.of(orders.batches, alone.sets, is_complete=False)
    sets = [every ^ own for every, own in zip(forbidden, anyway.sets, strict=True)]
    return Forbidden.of(orders.batches, sets, is_complete=True)


def obstacle_to_order(
    advisor: Advisor, choices: Sequence[Choice], draft: Formula | None = None
) -> Obstacle | None:
    """The rules in force that forbid it, together with any `draft`, and those of its values that matter.

    No rule is spare, even given the whole order. `None` if it is possible, or time ran out.
    """
    explainer, in_force = advisor.explainer, advisor.merged.in_force
    chosen, extra = advisor.encoding.chosen(choices), [advisor.encoding.of(draft)] if draft else []
    rules = reasons_against(
        [*extra, *chosen], zip(in_force, advisor.literals(in_force), strict=True), explainer.solver()
    )
    if rules is None:
        return None
    goal = [*extra, *advisor.literals(rules.members)]
    values = reasons_against(goal, zip(choices, chosen, strict=True), explainer.solver())
    if values is None:
        return None
    tree = explainer.tree_parts_against([*extra, *advisor.encoding.chosen(values.members)], rules.members)
    return Obstacle(values.members, rules.members, tree or [])


def judge_cells(advisor: Advisor, legend: Legend, orders: Sequence[str]) -> dict[str, OrderStatus]:
    """The status of each order, known by its cells."""
    known = [cells for cells in orders if not legend.unknown_among(legend.choices(cells))]
    batches = batches_of(Order(legend.choices(cells)) for cells in known)
    completions = Completions(batches, advisor.encoding, advisor.solver)
    completions.judge()
    return dict.fromkeys(orders, OrderStatus.UNKNOWN) | dict(
        zip(known, statuses_of(completions.batches), strict=True)
    )
