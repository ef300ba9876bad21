"""Made-up sales of the demo's camper van. They obey rules that the crowd knows only in part."""

import csv
import io
import random
from collections.abc import Iterable

from analysis import Budget
from analysis.language.formulas import Formula
from analysis.questions.advisor import Advisor
from analysis.questions.merged import Merged
from analysis.sat.solver import Answer
from analysis.vocabulary import Choice, Vocabulary


def made_up_orders(vocabulary: Vocabulary, truth: Iterable[Formula], count: int) -> list[dict[str, str]]:
    """Makes up orders that obey the rules in `truth`.

    Each customer wishes for random values, and gets a valid configuration that has most of them.
    """
    advisor = Advisor(Merged.of(vocabulary, dict(enumerate(truth))), Budget())
    encoding = advisor.encoding
    solver = advisor.solver
    chance = random.Random(1)
    orders = []
    for _ in range(count):
        choices = [Choice(variable.name, chance.choice(variable.values)) for variable in vocabulary]
        wishes = encoding.chosen(choices)
        solver.lean_to(wishes)
        must_haves = chance.sample(wishes, 3)
        if solver.possible(must_haves) is not Answer.YES:
            solver.possible()  # They give those up, and take whatever can be built.
        orders.append(encoding.values_in(solver.model(), encoding.values))
    return orders


def as_csv(orders: list[dict[str, str]]) -> bytes:
    text = io.StringIO()
    writer = csv.DictWriter(text, ["order", *orders[0]])
    writer.writeheader()
    writer.writerows({"order": f"DEMO-{number:04}", **order} for number, order in enumerate(orders, 1))
    return text.getvalue().encode()
