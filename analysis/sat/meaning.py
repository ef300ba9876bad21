"""A short key that two rules share only if they are true in the same configurations.

Keys are stored with rules. They depend on names and on the order of values, never on numbering.
"""

from hashlib import blake2b
from math import prod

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
from analysis.sat.sums.inequalities import Range, Shape, largest
from analysis.vocabulary import YES, Variable, Vocabulary

EXACT_UP_TO = 4096


def meaning_of(formula: Formula, vocabulary: Vocabulary) -> str:
    variables = [vocabulary[name] for name in variables_of(formula)]
    if prod(len(variable.values) for variable in variables) > EXACT_UP_TO and sums_in(formula):
        formula, variables = _with_sums_named(formula, vocabulary)
    encoding = Encoding(Vocabulary(variables))
    return Meanings(encoding).of(encoding.of(formula))


def _with_sums_named(formula: Formula, vocabulary: Vocabulary) -> tuple[Formula, list[Variable]]:
    """Each bound on a sum becomes a yes/no variable, named for its normal form."""
    named: dict[str, Variable] = {}

    def at_least(shape: Shape, bound: int) -> Formula:
        if not 0 < bound <= largest(shape):
            return Constant(bound <= 0)
        name = "\n" + _digest(ascii((shape, bound)))
        named[name] = Variable(name)
        return Is(name, YES)

    def change(atom: Formula) -> Formula:
        if not isinstance(atom, Linear):
            return atom
        wanted = Range.of(atom, vocabulary)
        if wanted.low > wanted.high:
            return Constant(False)
        return And((at_least(wanted.shape, wanted.low), Not(at_least(wanted.shape, wanted.high + 1))))

    formula = map_atoms(formula, change)
    return formula, [named.get(name) or vocabulary[name] for name in variables_of(formula)]


class Meanings:
    """For many rules of one encoding. It does not suit rules with sums."""

    def __init__(self, encoding: Encoding) -> None:
        self._encoding = encoding
        self._known: dict[Lit, str] = {}

    def of(self, rule: Lit) -> str:
        if rule not in self._known:
            self._known[rule] = self._key(rule)
        return self._known[rule]

    def _key(self, rule: Lit) -> str:
        choices, values = self._encoding.choices, self._encoding.values
        cone = self._encoding.circuit.cone(rule)
        variables = sorted({choices[node].variable for node in cone if node in choices})
        combinations = 1
        for variable in variables:
            combinations *= len(values[variable])
            if combinations > EXACT_UP_TO:
                return self._shape(rule, cone)
        table, masks = self._truth_table(rule, cone, variables)
        relevant = [variable for variable, own in zip(variables, masks, strict=True) if _depends(table, own)]
        if relevant != variables:
            table, _ = self._truth_table(rule, cone, relevant)
        return _digest(f"table {relevant!a} {table:x}")

    def _truth_table(
        self, rule: Lit, cone: list[int], variables: list[str]
    ) -> tuple[int, tuple[tuple[int, ...], ...]]:
        """One bit a combination. Any other variable that the rule names is held at its first value."""
        choices, values = self._encoding.choices, self._encoding.values
        everything, masks = _masks(tuple([len(values[variable]) for variable in variables]))
        columns = {
            lit: mask
            for variable, own in zip(variables, masks, strict=True)
            for lit, mask in zip(values[variable].values(), own, strict=True)
        }
        for node in cone:
            if node in choices and node not in columns:
                columns[node] = (
                    everything if node == next(iter(values[choices[node].variable].values())) else 0
                )
        return self._encoding.circuit.evaluate(rule, columns.__getitem__, everything), masks

    def _shape(self, rule: Lit, cone: list[int]) -> str:
        """Too wide for a truth table. The circuit still evens out order, brackets and De Morgan's laws."""
        gates, choices = self._encoding.circuit.gates, self._encoding.choices
        keys: dict[Lit, str] = {}
        for node in cone:
            if node in gates:
                key = _digest("all " + " ".join(sorted([keys[operand] for operand in gates[node]])))
            else:
                key = _digest(ascii(None if node == TRUE else tuple(choices[node])))
            keys[node], keys[-node] = key, "-" + key
        return _digest("shape " + keys[rule])


@sized_cache(8, lambda masks, sizes: sum(sizes) * (40 + masks[0].bit_length() // 8))
def _masks(sizes: tuple[int, ...]) -> tuple[int, tuple[tuple[int, ...], ...]]:
    """All combinations as a bit set, and for each value of each variable those that hold it."""
    total = 1
    for size in sizes:
        total *= size
    everything, stride, masks = (1 << total) - 1, 1, []
    for size in sizes:
        first = everything // ((1 << stride * size) - 1) * ((1 << stride) - 1)
        masks.append(tuple(first << value * stride for value in range(size)))
        stride *= size
    return everything, tuple(masks)


def _depends(table: int, masks: tuple[int, ...]) -> bool:
    stride = masks[1].bit_length() - masks[0].bit_length()
    first = table & masks[0]
    return any((table >> value * stride) & masks[0] != first for value in range(1, len(masks)))


def _digest(text: str) -> str:
    return blake2b(text.encode(), digest_size=16).hexdigest()
