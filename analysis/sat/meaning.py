"""A rule's meaning: a short digest that two rules share only if they are true in the same configurations.

For a rule over a few variables it is a digest of the truth table, so all rules that say the same share it,
as `a -> b` and `not b -> not a` do. For a rule whose table would be too large, it is a digest of the circuit
(structural hashing). Two such rules can get different meanings although they say the same.

Meanings are stored with rules, so the texts that are digested here must not change. They depend on names and
on the order of values, and never on how inputs and gates are numbered.
"""

from hashlib import blake2b
from math import prod
from typing import NamedTuple

from analysis.caching import sized_cache
from analysis.language.formulas import (
    And,
    Constant,
    Formula,
    Is,
    Linear,
    Not,
    map_atoms,
    sums_in,
    variables_of,
)
from analysis.sat.circuit import TRUE, Lit
from analysis.sat.encoding import Encoding
from analysis.sat.sums.inequalities import SumRange, Terms, highest_sum
from analysis.vocabulary import YES, Variable, Vocabulary

#: The most rows that a truth table may have.
EXACT_UP_TO = 4096
_CACHED_MEGABYTES = 8
_BYTES_AN_INTEGER = 40


def meaning_of(formula: Formula, vocabulary: Vocabulary) -> str:
    variables = [vocabulary[name] for name in variables_of(formula)]
    combinations = prod(len(variable.values) for variable in variables)
    if combinations > EXACT_UP_TO and sums_in(formula):
        formula, variables = _with_sums_as_variables(formula, vocabulary)
    encoding = Encoding(Vocabulary(variables))
    return Meanings(encoding).of(encoding.of(formula))


def _with_sums_as_variables(formula: Formula, vocabulary: Vocabulary) -> tuple[Formula, list[Variable]]:
    """Replaces each bound on a sum by a yes/no variable that is named for the bound's normal form.

    That keeps the sum's own gates out of the digest, so the meaning does not depend on how sums are encoded.
    Gives the new formula and its variables.
    """
    stand_ins: dict[str, Variable] = {}

    def at_least(terms: Terms, bound: int) -> Formula:
        if bound <= 0:
            return Constant(True)
        if bound > highest_sum(terms):
            return Constant(False)
        # No real name has a line break in it.
        name = "\n" + _digest(ascii((terms, bound)))
        stand_ins[name] = Variable(name)
        return Is(name, YES)

    def replace_sum(atom: Formula) -> Formula:
        if not isinstance(atom, Linear):
            return atom
        wanted = SumRange.of(atom, vocabulary)
        if wanted.low > wanted.high:
            return Constant(False)
        high_enough = at_least(wanted.terms, wanted.low)
        too_high = at_least(wanted.terms, wanted.high + 1)
        return And((high_enough, Not(too_high)))

    formula = map_atoms(formula, replace_sum)
    variables = [stand_ins[name] if name in stand_ins else vocabulary[name] for name in variables_of(formula)]
    return formula, variables


class _Rows(NamedTuple):
    """The rows of a truth table, one for each combination of values. A set of rows has one bit for each."""

    everything: int
    #: For each value of each variable, the rows that have it.
    by_value: tuple[tuple[int, ...], ...]


class Meanings:
    """Gives the meanings of many rules that share an encoding. A rule with a sum needs `meaning_of`."""

    def __init__(self, encoding: Encoding) -> None:
        self._encoding = encoding
        self._known: dict[Lit, str] = {}

    def of(self, rule: Lit) -> str:
        if rule not in self._known:
            self._known[rule] = self._work_out(rule)
        return self._known[rule]

    def _work_out(self, rule: Lit) -> str:
        choices = self._encoding.choices
        cone = self._encoding.circuit.cone(rule)  # All the inputs and gates that the rule depends on.
        variables = sorted({choices[node].variable for node in cone if node in choices})
        combinations = 1
        for variable in variables:
            combinations *= len(self._encoding.values[variable])
            if combinations > EXACT_UP_TO:
                return self._digest_of_circuit(rule, cone)
        return self._digest_of_truth_table(rule, cone, variables)

    def _digest_of_truth_table(self, rule: Lit, cone: list[int], variables: list[str]) -> str:
        """Leaves out the variables that make no difference, so that `a and (b or not b)` means `a`."""
        true_rows, rows = self._truth_table(rule, cone, variables)
        relevant = []
        for variable, rows_by_value in zip(variables, rows.by_value, strict=True):
            if _depends_on(true_rows, rows_by_value):
                relevant.append(variable)
        if relevant != variables:
            true_rows, _ = self._truth_table(rule, cone, relevant)
        return _digest(f"table {relevant!a} {true_rows:x}")

    def _truth_table(self, rule: Lit, cone: list[int], variables: list[str]) -> tuple[int, _Rows]:
        """Gives the rows in which the rule holds, and all the rows of the table over `variables`.

        Any other variable that the rule names is fixed at its first value.
        """
        choices = self._encoding.choices
        values = self._encoding.values
        rows = _rows_for(tuple([len(values[variable]) for variable in variables]))
        columns: dict[Lit, int] = {}
        for variable, rows_by_value in zip(variables, rows.by_value, strict=True):
            columns.update(zip(values[variable].values(), rows_by_value, strict=True))
        for node in cone:
            if node in choices and node not in columns:
                first_value, *_ = values[choices[node].variable].values()
                columns[node] = rows.everything if node == first_value else 0
        return self._encoding.circuit.evaluate(rule, columns.__getitem__, rows.everything), rows

    def _digest_of_circuit(self, rule: Lit, cone: list[int]) -> str:
        """Digests each gate from its operands. That evens out order, brackets and De Morgan's laws."""
        gates = self._encoding.circuit.gates
        choices = self._encoding.choices
        digests: dict[Lit, str] = {}
        for node in cone:
            if node in gates:
                operands = sorted([digests[operand] for operand in gates[node]])
                text = "all " + " ".join(operands)
            elif node == TRUE:
                text = "None"
            else:
                text = ascii(tuple(choices[node]))
            digests[node] = _digest(text)
            digests[-node] = "-" + digests[node]
        return _digest("shape " + digests[rule])


def _bytes_held(rows: _Rows, sizes: tuple[int, ...]) -> int:
    return sum(sizes) * (_BYTES_AN_INTEGER + rows.everything.bit_length() // 8)


@sized_cache(_CACHED_MEGABYTES, _bytes_held)
def _rows_for(sizes: tuple[int, ...]) -> _Rows:
    """The rows of a table whose variables have so many values each. The first variable changes fastest.

    The sizes (2, 3) give six rows. The first variable's values are in the rows 0b010101 and 0b101010, and the
    second variable's in 0b000011, 0b001100 and 0b110000.
    """
    everything = (1 << prod(sizes)) - 1
    by_value = []
    run = 1  # The variable keeps a value for this many rows on end.
    for size in sizes:
        period = run * size
        # The division gives a 1 at the start of each period, and the product widens each to a run.
        period_starts = everything // ((1 << period) - 1)
        first_value = period_starts * ((1 << run) - 1)
        by_value.append(tuple(first_value << (position * run) for position in range(size)))
        run = period
    return _Rows(everything, tuple(by_value))


def _depends_on(true_rows: int, rows_by_value: tuple[int, ...]) -> bool:
    """Whether the table differs between a variable's first value and any other.

    The rows of each value are those of the value before, shifted by one run. So shifting the table back lays
    the results for any value over those for the first.
    """
    first_value = rows_by_value[0]
    run = rows_by_value[1].bit_length() - first_value.bit_length()
    with_first_value = true_rows & first_value
    for position in range(1, len(rows_by_value)):
        with_this_value = (true_rows >> (position * run)) & first_value
        if with_this_value != with_first_value:
            return True
    return False


def _digest(text: str) -> str:
    return blake2b(text.encode(), digest_size=16).hexdigest()
