"""Takes a rule apart into cases, each with its conditions and what follows from them. The meaning stays.

First the formula is tidied: each `not` moves inwards, and the values of one variable join into one list.
Then each `and` at the top gives cases of its own, and whatever an `or` denies becomes a condition. So
`(not a or b) and (a -> top != Oak and top != Ash)` is one case: given `a`, `b and top not in {Oak, Ash}`.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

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
    Table,
    all_of,
    any_of,
    atoms_of,
    negated_if,
)
from analysis.sentences.lexicon import nothing_of
from analysis.vocabulary import Vocabulary

TRUE = Constant(True)
FALSE = Constant(False)
#: What follows from "A, or B with C" is said once for each of the two, unless it has more atoms than this.
_MOST_ATOMS_REPEATED = 4


@dataclass(frozen=True)
class Case:
    """If all the conditions hold, so does the consequence. If that is `FALSE`, they never all hold."""

    conditions: tuple[Formula, ...]
    consequence: Formula
    #: The conditions that only say where the rule applies, as `c` does in `c -> (a -> b)`.
    setting: tuple[Formula, ...] = field(default=(), compare=False)


def conjuncts(formula: Formula) -> tuple[Formula, ...]:
    return formula.operands if isinstance(formula, And) else (formula,)


def disjuncts(formula: Formula) -> tuple[Formula, ...]:
    return formula.operands if isinstance(formula, Or) else (formula,)


def values_in(atom: Is | In) -> tuple[str, ...]:
    return (atom.value,) if isinstance(atom, Is) else atom.values


def alternatives_in(disjunction: Or) -> list[Formula]:
    """Its parts, with a list of values as one part for each."""
    alternatives: list[Formula] = []
    for part in disjunction.operands:
        if isinstance(part, In):
            alternatives += [Is(part.variable, value) for value in part.values]
        else:
            alternatives.append(part)
    return alternatives


class Outliner:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary

    def cases(self, formula: Formula) -> list[Case]:
        """The cases of a rule in the order in which it has them, except that those without a condition lead.

        After "A requires B.", the sentence "C must be chosen." might be taken to be about A.
        """
        consequences: dict[tuple[Formula, ...], list[Formula]] = {(): []}
        for case in self._cases((), self.tidied(formula)):
            consequences.setdefault(case.conditions, []).append(case.consequence)
        setting = self._setting_of(formula)
        cases = []
        for conditions, parts in consequences.items():
            consequence = self._joined(And, parts)
            if consequence != TRUE:
                cases.append(Case(conditions, consequence, setting))
        return cases or [Case((), TRUE)]

    def _setting_of(self, formula: Formula) -> tuple[Formula, ...]:
        if isinstance(formula, Implies) and isinstance(formula.right, Implies):
            return conjuncts(self.tidied(formula.left))
        return ()

    def _cases(self, conditions: tuple[Formula, ...], consequence: Formula) -> Iterator[Case]:
        for part in conjuncts(consequence):
            if isinstance(part, Implies):
                for premise in self._premises(part):
                    yield from self._cases_with(conditions, [premise], part.right)
            elif isinstance(part, Or):
                yield from self._cases_of_disjunction(conditions, part)
            else:
                yield Case(conditions, part)

    def _cases_with(
        self, conditions: tuple[Formula, ...], further: Sequence[Formula], consequence: Formula
    ) -> Iterator[Case]:
        condition = self._joined(And, [*conditions, *further])
        return self._cases(conjuncts(condition), consequence)

    def _premises(self, implication: Implies) -> Sequence[Formula]:
        """The left side, in parts if its `or` would need brackets: `a and b or c -> d` is two cases."""
        parts = disjuncts(self._joined(Or, [implication.left]))
        is_list = not any(isinstance(part, And) or self.is_denial(part) for part in parts)
        is_long = len(list(atoms_of(implication.right))) > _MOST_ATOMS_REPEATED
        return [implication.left] if is_list or is_long else parts

    def _cases_of_disjunction(self, conditions: tuple[Formula, ...], disjunction: Or) -> Iterator[Case]:
        """`not a or b` is "given a, b". `a or (b and c)` is "without a, b and c"."""
        parts = disjunction.operands
        moved = [part for part in parts if self.is_denial(part)]
        compounds = [part for part in parts if isinstance(part, And | Iff)]
        if not moved and len(compounds) == 1:
            moved = [part for part in parts if part not in compounds]
        if not moved:
            yield Case(conditions, disjunction)
            return
        kept = [part for part in parts if part not in moved]
        further = [self.opposite(part) for part in moved]
        if conditions and not kept:
            # The author's `a -> not b or not c` still has a consequence.
            kept = [moved[-1]]
            further.pop()
        yield from self._cases_with(conditions, further, any_of(kept))

    def is_denial(self, formula: Formula) -> bool:
        """Whether a tidy formula only says what is not there, as `not a` and `rack = none` do."""
        if isinstance(formula, And | Or):
            return all(self.is_denial(part) for part in formula.operands)
        if isinstance(formula, Not):
            return not self.is_denial(formula.operand)
        return isinstance(formula, Is) and formula == nothing_of(self._vocabulary[formula.variable])

    def opposite(self, formula: Formula) -> Formula:
        return self.tidied(formula, negated=True)

    def tidied(self, formula: Formula, *, negated: bool = False) -> Formula:
        """The formula or its negation, with `not` only before atoms and counts, and with its lists joined."""
        match formula:
            case Not():
                return self.tidied(formula.operand, negated=not negated)
            case Constant():
                return Constant(formula.value != negated)
            case Is() | In():
                return self._values(formula.variable, values_in(formula), negated=negated)
            case And() | Or():
                parts = [self.tidied(part, negated=negated) for part in formula.operands]
                is_conjunction = isinstance(formula, And) != negated
                return self._joined(And if is_conjunction else Or, parts)
            case Implies():
                return self._implication(formula, negated=negated)
            case Iff():
                return Iff(self.tidied(formula.left), self.tidied(formula.right, negated=negated))
            case Count():
                return self._count(formula, negated=negated)
            case Table() if len(formula.rows) == 1:
                cells = zip(formula.variables, formula.rows[0], strict=True)
                choices = [Is(name, value) for name, value in cells if value is not None]
                return self.tidied(all_of(choices), negated=negated)
            case Compare() | Equal() | Table() | Linear():
                return negated_if(negated, formula)

    def _implication(self, implication: Implies, *, negated: bool) -> Formula:
        left = self.tidied(implication.left)
        right = self.tidied(implication.right, negated=negated)
        if negated:
            return self._joined(And, [left, right])
        if isinstance(left, Constant):
            return right if left.value else TRUE
        return Implies(left, right)

    def _count(self, count: Count, *, negated: bool) -> Formula:
        parts = tuple([self.tidied(part) for part in count.operands])
        if negated and count.bound == "atmost":
            return Count("atleast", count.number + 1, parts)
        if negated and count.bound == "atleast" and count.number > 0:
            return Count("atmost", count.number - 1, parts)
        return negated_if(negated, Count(count.bound, count.number, parts))

    def _values(self, name: str, values: Sequence[str], *, negated: bool) -> Formula:
        """That the variable has one of the values, or none of them. `a = no` becomes `not a`."""
        distinct = tuple(dict.fromkeys(values))
        yes = self._vocabulary[name].yes
        if not distinct:
            return Constant(negated)
        if len(distinct) > 1:
            return negated_if(negated, In(name, distinct))
        if yes is not None and distinct[0] != yes:
            return negated_if(not negated, Is(name, yes))
        return negated_if(negated, Is(name, distinct[0]))

    def _joined(self, kind: type[And] | type[Or], parts: Sequence[Formula]) -> Formula:
        """Tidy formulas as one flat `and` or `or`, without constants."""
        is_conjunction = kind is And
        flat: list[Formula] = []
        for part in parts:
            flat += conjuncts(part) if is_conjunction else self._disjuncts(part)
        deciding = Constant(not is_conjunction)
        if deciding in flat:
            return deciding
        telling = [part for part in flat if not isinstance(part, Constant)]
        gathered = self._with_values_gathered(telling, negated=is_conjunction)
        return all_of(gathered) if is_conjunction else any_of(gathered)

    def _disjuncts(self, formula: Formula) -> tuple[Formula, ...]:
        """The parts of an `or`, where `a -> b` counts as `not a or b`."""
        if isinstance(formula, Implies):
            return (*disjuncts(self.opposite(formula.left)), *self._disjuncts(formula.right))
        return disjuncts(formula)

    def _with_values_gathered(self, parts: Sequence[Formula], *, negated: bool) -> list[Formula]:
        """Makes one list of `a = x` and `a = y`, or if `negated` of `a != x` and `a != y`."""
        # Each place in the result has a variable's name, or else a part that stays as it is.
        places: dict[str | Formula, list[str]] = {}
        for part in parts:
            atom = part.operand if isinstance(part, Not) else part
            has_polarity = isinstance(part, Not) == negated
            if has_polarity and isinstance(atom, Is | In):
                places.setdefault(atom.variable, []).extend(values_in(atom))
            else:
                places[part] = []
        gathered = []
        for place, values in places.items():
            part = self._values(place, values, negated=negated) if isinstance(place, str) else place
            gathered.append(part)
        return gathered
