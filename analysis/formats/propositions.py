"""Rules as plain logic over features: no sets, tables, comparisons or counting, and no helper features."""

from collections.abc import Iterable, Sequence
from functools import cache, lru_cache

from analysis import limits
from analysis.errors import InputError, Problem
from analysis.formats.document import Document
from analysis.formats.features import FeatureModel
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
)
from analysis.language.renaming import spelled_out
from analysis.names import shown
from analysis.sat.sums.inequalities import Range, largest
from analysis.vocabulary import YES, Choice

#: How many more mentions of features spelling out may add to one file.
MOST_ADDED = 2_000_000


class Propositions:
    """A result has only `Is`, `Not`, `And`, `Or`, `Implies` and `Iff`, and perhaps sums."""

    def __init__(
        self,
        document: Document,
        model: FeatureModel,
        *,
        keeps_sums: bool = False,
    ) -> None:
        self._document = document
        self._keeps_sums = keeps_sums
        self._true = Is(model.tree.root, YES)
        self._atoms: dict[tuple[str, str], Formula] = {
            choice: Is(name, YES) for choice, name in model.names.of_choice.items()
        }
        for variable in document.vocabulary:
            if variable.yes is not None:
                [no] = (value for value in variable.values if value != variable.yes)
                self._atoms[Choice(variable.name, no)] = Not(self._atoms[variable.name, variable.yes])
        self._mentions = self._added = 0
        self._subject, self._line = "", 1

    def of_rules(self) -> list[Formula]:
        found = []
        for name, rule in zip(self._document.rule_ids(), self._document.rules, strict=True):
            self._subject, self._line = f"The rule {shown(name)}", rule.line
            found.append(self._plain(rule.formula))
        return found

    def of_bounds(self, parent: str, children: Sequence[str], low: int, high: int) -> Formula:
        """A group of the model's own features, whose children already imply their parent."""
        self._subject, self._line = f"The group under {shown(parent)}", 1
        operands: list[Formula] = [Is(child, YES) for child in children]
        parts: list[Formula] = [Implies(Is(parent, YES), self._at_least(low, operands, 1))] if low else []
        return self._all(parts + ([self._at_most(high, operands, 1)] if high < len(children) else []))

    def _plain(self, formula: Formula) -> Formula:
        match formula:
            case Is():
                self._mentions += 1
                return self._atoms[formula.variable, formula.value]
            case Not(Not()):
                return Not(self._plain(formula.operand))
            case Not():
                return _negated(self._plain(formula.operand))
            case And() | Or():
                return type(formula)(tuple([self._plain(part) for part in formula.operands]))
            case Implies() | Iff():
                return type(formula)(self._plain(formula.left), self._plain(formula.right))
            case Constant():
                self._mentions += 1
                return self._true if formula.value else Not(self._true)
            case In():
                self._mentions += len(formula.values) + 1
                return self._any([self._atoms[formula.variable, value] for value in formula.values])
            case Table():
                self._mentions += len(formula.rows) * len(formula.variables) + 1
                return self._any([self._row(formula.variables, row) for row in formula.rows])
            case Compare() | Equal():
                before, listed = self._mentions, self._plain(spelled_out(formula, self._document.vocabulary))
                self._grow(self._mentions - before)
                return listed
            case Count():
                return self._count(formula)
            case Linear():
                return (
                    formula if self._keeps_sums else self._cases(Range.of(formula, self._document.vocabulary))
                )

    def _cases(self, wanted: Range) -> Formula:
        """Goes through the values of one variable after another, until the rest can change nothing."""
        shape = sorted(wanted.shape, key=lambda item: -max(item[1]))
        if len(shape) > limits.NESTING // 3:
            self._grow(MOST_ADDED + 1)
        most = [largest(tuple(shape[at:])) for at in range(len(shape) + 1)]

        @cache
        def rest(at: int, low: int, high: int) -> tuple[Formula, int]:
            """With the number of its mentions."""
            if low > high or high - low == most[at]:
                return Not(self._true) if low > high else self._true, 0
            ways: dict[tuple[int, int], list[Formula]] = {}
            for value, amount in zip(
                self._document.vocabulary[shape[at][0]].values, shape[at][1], strict=True
            ):
                left = max(low - amount, 0), min(high - amount, most[at + 1])
                if left[0] <= left[1]:
                    ways.setdefault(left, []).append(self._atoms[shape[at][0], value])
            parts, mentions = [], 0
            for left, values in ways.items():
                further, size = rest(at + 1, *left)
                parts.append(self._all([self._any(values), *([] if further is self._true else [further])]))
                mentions += len(values) + size
            if self._added + mentions > MOST_ADDED or rest.cache_info().currsize > MOST_ADDED // 100:
                self._grow(MOST_ADDED + 1)
            return self._any(parts), mentions

        formula, mentions = rest(0, wanted.low, wanted.high)
        self._mentions += mentions + 1
        self._grow(mentions)
        return formula

    def _row(self, variables: Iterable[str], row: Row) -> Formula:
        cells = zip(variables, row, strict=True)
        return self._all([self._atoms[variable, value] for variable, value in cells if value is not None])

    def _count(self, count: Count) -> Formula:
        before = self._mentions
        operands = [self._plain(part) for part in count.operands]
        weight = (self._mentions - before) // len(operands)
        enough = [] if count.bound == "atmost" else [self._at_least(count.number, operands, weight)]
        few = [] if count.bound == "atleast" else [self._at_most(count.number, operands, weight)]
        return self._all(enough + few)

    def _at_most(self, number: int, operands: list[Formula], weight: int) -> Formula:
        return _negated(self._at_least(number + 1, operands, weight))

    def _at_least(self, number: int, operands: list[Formula], weight: int) -> Formula:
        """Some from one half, and the rest from the other. Listing all subsets grows far faster."""
        if not 0 < number <= len(operands):
            return self._true if number <= 0 else Not(self._true)
        mentions = _mentions_in_count(number, len(operands)) * weight
        self._mentions += mentions
        self._grow(mentions)

        @cache
        def among(wanted: int, start: int, size: int) -> Formula:
            if wanted in (1, size):
                return (self._all if wanted == size else self._any)(operands[start : start + size])
            ways = _ways(wanted, size)
            return self._any([self._all([among(n, start + at, part) for n, at, part in way]) for way in ways])

        return among(number, 0, len(operands))

    def _grow(self, mentions: int) -> None:
        self._added += mentions
        if self._added > MOST_ADDED:
            fault = f"{self._subject} grows too large when spelled out with “and” and “or”."
            raise InputError(Problem(f"{fault} DIMACS and .kb can hold it.", self._line))

    def _all(self, parts: list[Formula]) -> Formula:
        return And(tuple(parts)) if len(parts) > 1 else parts[0] if parts else self._true

    def _any(self, parts: list[Formula]) -> Formula:
        return Or(tuple(parts)) if len(parts) > 1 else parts[0] if parts else Not(self._true)


def _negated(formula: Formula) -> Formula:
    return formula.operand if isinstance(formula, Not) else Not(formula)


def _ways(wanted: int, size: int) -> Iterable[list[tuple[int, int, int]]]:
    """Each way to share `wanted` between two halves: how many, from which offset, among how many."""
    left, right = size // 2, size - size // 2
    for first in range(max(0, wanted - right), min(wanted, left) + 1):
        yield [share for share in ((first, 0, left), (wanted - first, left, right)) if share[0]]


@lru_cache(maxsize=100_000)
def _mentions_in_count(wanted: int, size: int) -> int:
    """It stops counting beyond `MOST_ADDED`."""
    if wanted in (1, size):
        return size
    total = 0
    for way in _ways(wanted, size):
        total += sum(_mentions_in_count(number, part) for number, _, part in way)
        if total > MOST_ADDED:
            break
    return total
