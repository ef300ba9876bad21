"""The real product of a simulation: a model that says what is true, and orders that say what matters."""

import csv
import io
import random
from collections.abc import Iterable, Sequence
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from analysis import Budget, analyze, read_document, write_document
from analysis.formats.document import Document
from analysis.formats.reading import read_orders
from analysis.language.parser import parse_rule
from analysis.orders import Legend, OrderStatus
from analysis.questions.advisor import Advisor
from analysis.questions.merged import Merged
from analysis.questions.orders import judge_cells
from analysis.sat.solver import Answer
from analysis.vocabulary import Choice


class SplitOrders(NamedTuple):
    #: The orders that the app may be given.
    past: list[str]
    #: The orders that it never sees, by which its core is judged.
    future: list[str]


class RealProduct:
    """A model with its sales history. An order is a string with one character for each of its cells."""

    def __init__(self, model: Path, orders: Path) -> None:
        document = read_document(model.read_bytes(), model.name)
        self.vocabulary = document.vocabulary
        #: Answers questions by the model's own rules.
        self.truth = Advisor(analyze(document).merged, Budget())
        self._file = read_orders(orders.read_bytes(), self.vocabulary)
        self.legend = Legend(self._file.columns, self.vocabulary)
        #: The variables that the orders speak of.
        self.variables = [column.variable for column in self._file.columns]

    @cached_property
    def sold(self) -> list[str]:
        """The orders that the model allows, each as many times as it was placed."""
        statuses = judge_cells(self.truth, self.legend, list(self._file.distinct()))
        orders = []
        for row in self._file.rows:
            if statuses[row.cells] is OrderStatus.POSSIBLE:
                orders += [row.cells] * row.weight
        return orders

    def split_orders(self, seed: int) -> SplitOrders:
        """Deals the sold orders into two random halves."""
        shuffled = random.Random(seed).sample(self.sold, len(self.sold))
        half = len(shuffled) // 2
        return SplitOrders(past=shuffled[:half], future=shuffled[half:])

    def variables_file(self) -> bytes:
        """A .kb file with the model's variables and none of its rules."""
        return write_document(Document(self.vocabulary), "kb").data

    def orders_file(self, orders: Iterable[str]) -> bytes:
        """A CSV file with a row for each of these orders."""
        text = io.StringIO()
        writer = csv.DictWriter(text, self.variables)
        writer.writeheader()
        for cells in orders:
            writer.writerow(dict(self.legend.choices(cells)))
        return text.getvalue().encode()

    def allows(self, choices: Sequence[Choice]) -> bool:
        assumptions = self.truth.encoding.chosen(choices)
        return self.truth.solver.possible(assumptions) is Answer.YES

    def advisor_for(self, rule_texts: Iterable[str]) -> Advisor:
        """An advisor that answers questions about the product by these rules, in place of the model's."""
        formulas = {number: parse_rule(text, self.vocabulary) for number, text in enumerate(rule_texts)}
        return Advisor(Merged.of(self.vocabulary, formulas), Budget())


def implies(advisor: Advisor, rule_text: str) -> bool:
    """Whether the rule follows from the advisor's rules."""
    formula = parse_rule(rule_text, advisor.vocabulary)
    return advisor.solver.implies(advisor.encoding.of(formula)) is Answer.YES
