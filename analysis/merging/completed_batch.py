"""One batch of orders with their completions, in the circuit's terms.

An order *gives* the values that the customer chose, and leaves the other variables *open*. Its *completion*
is a whole configuration that has all the given values. A set of orders is an integer with one bit for each.
The completions are stored as one such set for each input of the circuit, which is called its *column*.
"""

from collections.abc import Collection, Iterable
from dataclasses import replace

from analysis.orders import Batch
from analysis.sat.circuit import TRUE, Lit
from analysis.sat.configurations import Configurations
from analysis.sat.encoding import Encoding
from analysis.sat.solver import Model


class CompletedBatch:
    def __init__(self, batch: Batch, encoding: Encoding) -> None:
        #: Its statuses are kept up to date. Its completions are not: `exported` has the present ones.
        self.batch = batch
        self.completions = Configurations(encoding.circuit, len(batch.weights))
        self._encoding = encoding
        #: For each value, the orders that give it themselves.
        self._giving: dict[Lit, int] = {}
        #: For each variable, the orders that came with a value for it, given or completed.
        self._has_value: dict[str, int] = {}
        for choice, orders in batch.values.items():
            lit = encoding.values[choice.variable][choice.value]
            self._has_value[choice.variable] = self._has_value.get(choice.variable, 0) | orders
            if lit > TRUE:
                self.completions.columns[lit] = orders
            giving = batch.ordered(choice)
            if giving and lit != TRUE:
                self._giving[lit] = giving

    def exported(self) -> Batch:
        """The batch with the completions among its values, so that they can be stored and used again."""
        values = dict(self.batch.values)
        for lit, choice in self._encoding.choices.items():
            values[choice] = self.completions.having(lit)
        return replace(self.batch, values=values)

    def values_given_by(self, order: int) -> list[Lit]:
        """The values that an order gives. `order` is a set with just that order's bit."""
        return [lit for lit, giving in self._giving.items() if giving & order]

    def giving_values(self, values: Iterable[Lit], orders: int) -> int:
        """Those of the orders that give all these values."""
        for value in values:
            orders &= self._giving[value]
        return orders

    def giving_variables(self, variables: Iterable[str], orders: int) -> int:
        """Those of the orders that give a value for each of these variables."""
        for variable in variables:
            orders &= self.batch.given.get(variable, 0)
        return orders

    def fill_in(self, model: Model) -> None:
        """Copies the model's values into the completions, wherever they have none yet."""
        for variable in self._encoding.values:
            lacking = self.completions.everything & ~self._has_value.get(variable, 0)
            self._copy(model, variable, lacking)

    def try_copying(self, model: Model, variables: Iterable[str], orders: int, rules: Collection[Lit]) -> int:
        """Copies the model's values for the variables into the orders that leave them open.

        Gives the orders whose completions then obey the rules. For the others the copy is undone.
        """
        before = self.completions.columns.copy()
        for variable in variables:
            self._copy(model, variable, orders & ~self.batch.given.get(variable, 0))
        mended = orders & self.completions.satisfying(rules)
        others = self.completions.everything ^ mended
        columns = zip(before, self.completions.columns, strict=True)
        self.completions.columns = [(old & others) | (new & mended) for old, new in columns]
        return mended

    def _copy(self, model: Model, variable: str, orders: int) -> None:
        if not orders:
            return
        columns = self.completions.columns
        for lit in self._encoding.values[variable].values():
            if lit <= TRUE:
                continue  # Only an input has a column of its own.
            if model[lit]:
                columns[lit] |= orders
            else:
                columns[lit] &= ~orders
