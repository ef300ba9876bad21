"""The real product of a simulation: a model that says what is true, and orders that say what matters."""

import csv
import io
import random
from collections.abc import Iterable, Sequence
from functools import cached_property
from pathlib import Path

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


class RealProduct:
    def __init__(self, model: Path, orders: Path) -> None:
        document = read_document(model.read_bytes(), model.name)
        self.vocabulary = document.vocabulary
        self.truth = Advisor(analyze(document).merged, Budget())
        self._file = read_orders(orders.read_bytes(), self.vocabulary)
        self.legend = Legend(self._file.columns, self.vocabulary)
        #: The variables that the orders speak of.
        self.variables = [column.variable for column in self._file.columns]

    @cached_property
    def sold(self) -> list[str]:
        """The cells of each possible order."""
        statuses = judge_cells(self.truth, self.legend, list(self._file.distinct()))
        possible = (row for row in self._file.rows if statuses[row.cells] is OrderStatus.POSSIBLE)
        return [row.cells for row in possible for _ in range(row.weight)]

    def past_and_future(self, seed: int) -> tuple[list[str], list[str]]:
        orders = random.Random(seed).sample(self.sold, len(self.sold))
        return orders[: len(orders) // 2], orders[len(orders) // 2 :]

    def variables_file(self) -> bytes:
        return write_document(Document(self.vocabulary), "kb").data

    def sheet(self, orders: Iterable[str]) -> bytes:
        text = io.StringIO()
        writer = csv.DictWriter(text, self.variables)
        writer.writeheader()
        writer.writerows(dict(self.legend.choices(cells)) for cells in orders)
        return text.getvalue().encode()

    def allows(self, choices: Sequence[Choice]) -> bool:
        return self.truth.solver.possible(self.truth.encoding.chosen(choices)) is Answer.YES

    def by_rules(self, texts: Iterable[str]) -> Advisor:
        formulas = {at: parse_rule(text, self.vocabulary) for at, text in enumerate(texts)}
        return Advisor(Merged.of(self.vocabulary, formulas), Budget())


def implies(rules: Advisor, text: str) -> bool:
    return rules.solver.implies(rules.encoding.of(parse_rule(text, rules.vocabulary))) is Answer.YES
