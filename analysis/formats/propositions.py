"""Spells rules out as plain logic over features, for UVL and FeatureIDE.

These formats have no sets, tables, comparisons or counting. Helper features would change what a configuration
is, so each of those is written with "and" and "or" alone:

- A set or a table lists its cases.
- A count is split into halves, by divide and conquer. `atleast(2, a, b, c, d)` takes none, one or two from
  the first half, and becomes `(c and d) or ((a or b) and (c or d)) or (a and b)`.
- A sum becomes a decision tree over its variables (Shannon expansion), except in UVL, which has sums. If x is
  0 or 5, y is 0 or 3, and z is 0 or 1, then `x + y + z <= 5` becomes `x_0 or (x_5 and y_0 and z_0)`.
  A variable whose amounts depend on other choices branches on its cases, and not on its values.

This can make a formula far larger. Size is measured in mentions, which are the times that any feature is
named: the count above has 8. A file that would grow too much is refused before the text is built.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from typing import NamedTuple, NoReturn

from analysis import limits
from analysis.errors import InputError, Problem
from analysis.formats.conditions import formulas_of
from analysis.formats.document import Document
from analysis.formats.features import FeatureModel
from analysis.language.cases import Cases
from analysis.language.formulas import (
    And,
    Compare,
    Constant,
    Count,
    Equal,
    Formula,
    Iff,
    Implies,
    In,
    Is,
    Linear,
    Not,
    Or,
    Row,
    Table,
    all_of,
    any_of,
    count_conditions,
    opposite_of,
)
from analysis.language.renaming import spelled_out
from analysis.names import shown
from analysis.sat.sums.inequalities import Subject, SumRange
from analysis.vocabulary import YES, Choice

#: How many mentions of features spelling out may add to one file.
MOST_ADDED = 2_000_000
#: Each variable of a sum nests its decision tree up to three levels deeper, and the file must read back.
_MOST_VARIABLES_IN_A_SUM = limits.NESTING // 3
_MOST_SUBTREES_OF_A_SUM = MOST_ADDED // 100


class _Subtree(NamedTuple):
    formula: Formula
    mentions: int


class Propositions:
    """Gives formulas that have only `Is`, `Not`, `And`, `Or`, `Implies` and `Iff`.

    With `keeps_sums`, they may have `Linear` too. Use one instance for each file, as the limit on growth is
    for all of a file's formulas together.
    """

    def __init__(self, document: Document, model: FeatureModel, *, keeps_sums: bool = False) -> None:
        self._document = document
        self._vocabulary = document.vocabulary
        self._keeps_sums = keeps_sums
        # The formats have no constants, but the root is always chosen.
        self._true = Is(model.tree.root, YES)
        self._false = Not(self._true)
        self._literals = _literals_of_choices(document, model)
        #: A running total of mentions. How much it rises while a part is spelled out is that part's size.
        self._mentions = 0
        #: The mentions that come from comparisons, counts and sums. Only these count against `MOST_ADDED`.
        self._added = 0
        # What is being spelled out, for a refusal to name.
        self._subject = ""
        self._line = 1

    def of_rules(self) -> list[Formula]:
        """A formula for each rule of the document. Raises `InputError` if they grow too large."""
        formulas = []
        for rule_id, rule in zip(self._document.rule_ids(), self._document.rules, strict=True):
            self._subject = f"The rule {shown(rule_id)}"
            self._line = rule.line
            formulas.append(self._plain(rule.formula))
        return formulas

    def of_bounds(self, parent: str, children: Sequence[str], low: int, high: int) -> Formula:
        """Says that a group has from `low` to `high` children. They must already imply their parent."""
        self._subject = f"The group under {shown(parent)}"
        self._line = 1
        operands: list[Formula] = [Is(child, YES) for child in children]
        bounds: list[Formula] = []
        if low:
            bounds.append(Implies(Is(parent, YES), self._at_least(low, operands, operand_size=1)))
        if high < len(children):
            bounds.append(self._at_most(high, operands, operand_size=1))
        return self._all(bounds)

    def of_condition(self, condition: Formula) -> Formula:
        """The same in terms of features, for a formula that only joins choices, and so does not grow."""
        return self._plain(condition)

    def _plain(self, formula: Formula) -> Formula:
        match formula:
            case Is():
                self._mentions += 1
                return self._literals[formula.variable, formula.value]
            case Not(Not()):  # A double negation that the author wrote stays.
                return Not(self._plain(formula.operand))
            case Not():
                return opposite_of(self._plain(formula.operand))
            case And() | Or():
                operands = [self._plain(operand) for operand in formula.operands]
                return type(formula)(tuple(operands))
            case Implies() | Iff():
                return type(formula)(self._plain(formula.left), self._plain(formula.right))
            case Constant():
                self._mentions += 1
                return self._true if formula.value else self._false
            case In():
                self._mentions += len(formula.values) + 1
                return self._any([self._literals[formula.variable, value] for value in formula.values])
            case Table():
                self._mentions += len(formula.rows) * len(formula.variables) + 1
                return self._any([self._row(formula.variables, row) for row in formula.rows])
            case Compare() | Equal():
                return self._comparison(formula)
            case Count():
                return self._count(formula)
            case Linear():
                return formula if self._keeps_sums else self._sum(formula)

    def _row(self, variables: Iterable[str], row: Row) -> Formula:
        cells = zip(variables, row, strict=True)
        return self._all([self._literals[variable, value] for variable, value in cells if value is not None])

    def _comparison(self, comparison: Compare | Equal) -> Formula:
        before = self._mentions
        formula = self._plain(spelled_out(comparison, self._vocabulary))
        self._grow(self._mentions - before)
        return formula

    def _sum(self, comparison: Linear) -> Formula:
        """Branches on the values of one variable after another, until the rest can change nothing."""
        wanted = SumRange.of(comparison, self._vocabulary)
        if len(wanted.terms) > _MOST_VARIABLES_IN_A_SUM:
            self._refuse()
        # `SumRange` has shifted the amounts, so that the least of each variable is 0.
        amounts = dict(wanted.terms)
        # The largest amounts come first, as they settle the comparison soonest.
        variables = sorted(amounts, key=lambda name: -max(amounts[name]))
        largest = [max(amounts[name]) for name in variables]
        options = {name: self._options(name) for name in variables}
        # For each position, the most that the variables from there on can add up to.
        most_from = [sum(largest[start:]) for start in range(len(variables) + 1)]

        @cache
        def subtree(start: int, low: int, high: int) -> _Subtree:
            """Says that the variables from `start` on add up to something from `low` to `high`."""
            if low > high:
                return _Subtree(self._false, 0)
            if high - low == most_from[start]:  # The range covers every sum that is still possible.
                return _Subtree(self._true, 0)
            name = variables[start]
            by_remainder = _by_remainder(options[name], amounts[name], low, high, most_from[start + 1])
            branches = []
            mentions = 0
            for (rest_low, rest_high), alike in by_remainder.items():
                rest = subtree(start + 1, rest_low, rest_high)
                values = self._any([option.formula for option in alike])
                branches.append(values if rest.formula is self._true else And((values, rest.formula)))
                mentions += sum(option.mentions for option in alike) + rest.mentions
            if self._added + mentions > MOST_ADDED or subtree.cache_info().currsize > _MOST_SUBTREES_OF_A_SUM:
                self._refuse()
            return _Subtree(self._any(branches), mentions)

        tree = subtree(0, wanted.low, wanted.high)
        self._mentions += tree.mentions + 1
        self._grow(tree.mentions)
        return tree.formula

    def _options(self, subject: Subject) -> list[_Subtree]:
        """The formula for each value or case of a sum's term."""
        if isinstance(subject, Cases):
            formulas = formulas_of(subject)
        else:
            formulas = [Is(subject, value) for value in self._vocabulary[subject].values]
        before = self._mentions
        options = [_Subtree(self._plain(formula), count_conditions(formula)) for formula in formulas]
        self._mentions = before  # They count where the tree uses them.
        return options

    def _count(self, count: Count) -> Formula:
        before = self._mentions
        operands = [self._plain(operand) for operand in count.operands]
        operand_size = (self._mentions - before) // len(operands)
        bounds = []
        if count.bound != "atmost":
            bounds.append(self._at_least(count.number, operands, operand_size))
        if count.bound != "atleast":
            bounds.append(self._at_most(count.number, operands, operand_size))
        return self._all(bounds)

    def _at_most(self, number: int, operands: list[Formula], operand_size: int) -> Formula:
        return opposite_of(self._at_least(number + 1, operands, operand_size))

    def _at_least(self, number: int, operands: list[Formula], operand_size: int) -> Formula:
        """Says that at least `number` operands hold, by each way to divide that number between two halves.

        Listing all subsets would grow far faster. `operand_size` is the mentions in an average operand.
        """
        if number <= 0:
            return self._true
        if number > len(operands):
            return self._false
        mentions = _mentions_in_count(number, len(operands)) * operand_size
        self._mentions += mentions
        self._grow(mentions)

        @cache
        def formula_of(demand: _AtLeast) -> Formula:
            among = operands[demand.start : demand.start + demand.size]
            if demand.wanted == demand.size:
                return self._all(among)
            if demand.wanted == 1:
                return self._any(among)
            alternatives = []
            for halves in _splits(demand):
                alternatives.append(self._all([formula_of(half) for half in halves]))
            return self._any(alternatives)

        return formula_of(_AtLeast(number, 0, len(operands)))

    def _grow(self, mentions: int) -> None:
        self._added += mentions
        if self._added > MOST_ADDED:
            self._refuse()

    def _refuse(self) -> NoReturn:
        fault = f"{self._subject} grows too large when spelled out with “and” and “or”."
        raise InputError(Problem(f"{fault} DIMACS and .kb can hold it.", self._line))

    def _all(self, operands: list[Formula]) -> Formula:
        return all_of(operands) if operands else self._true

    def _any(self, operands: list[Formula]) -> Formula:
        return any_of(operands) if operands else self._false


def _by_remainder(
    options: Sequence[_Subtree], amounts: Sequence[int], low: int, high: int, most_of_rest: int
) -> dict[tuple[int, int], list[_Subtree]]:
    """Groups a term's options by the range in which the rest of the sum must then lie.

    An option is left out if no choice of the remaining variables can bring the sum into range.
    """
    groups: dict[tuple[int, int], list[_Subtree]] = {}
    for option, amount in zip(options, amounts, strict=True):
        rest_low = max(low - amount, 0)
        rest_high = min(high - amount, most_of_rest)
        if rest_low <= rest_high:
            groups.setdefault((rest_low, rest_high), []).append(option)
    return groups


def _literals_of_choices(document: Document, model: FeatureModel) -> dict[tuple[str, str], Formula]:
    """For each variable and value, the feature that stands for it. For a "no" it is a negated feature."""
    literals: dict[tuple[str, str], Formula] = {
        choice: Is(name, YES) for choice, name in model.names.of_choice.items()
    }
    for variable in document.vocabulary:
        if variable.yes and variable.no:
            literals[Choice(variable.name, variable.no)] = Not(literals[variable.name, variable.yes])
    return literals


class _AtLeast(NamedTuple):
    """A demand that at least `wanted` operands hold, among the `size` operands from position `start` on."""

    wanted: int
    start: int
    size: int


def _splits(demand: _AtLeast) -> Iterator[list[_AtLeast]]:
    """Each way to divide what is wanted between two halves. A half of which nothing is wanted is left out."""
    left_size = demand.size // 2
    right_size = demand.size - left_size
    fewest_left = max(0, demand.wanted - right_size)
    most_left = min(demand.wanted, left_size)
    for wanted_left in range(fewest_left, most_left + 1):
        left = _AtLeast(wanted_left, demand.start, left_size)
        right = _AtLeast(demand.wanted - wanted_left, demand.start + left_size, right_size)
        yield [half for half in (left, right) if half.wanted]


@lru_cache(maxsize=100_000)
def _mentions_in_count(wanted: int, size: int) -> int:
    """How often "at least `wanted` of `size`" mentions an operand. It stops counting beyond `MOST_ADDED`."""
    if wanted in (1, size):
        return size
    total = 0
    for halves in _splits(_AtLeast(wanted, 0, size)):
        total += sum(_mentions_in_count(half.wanted, half.size) for half in halves)
        if total > MOST_ADDED:
            break
    return total
