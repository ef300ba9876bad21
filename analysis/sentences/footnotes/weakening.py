"""Changes a formula's atoms by their polarity, and folds away the constants that result.

An atom is *positive* where making it true can only help the formula to hold, as B is in `A -> B`, and
*negative* where that can only harm, as A is. So a formula follows from the old one if what is unknown becomes
true where it is positive, and false where it is negative, whatever the unknown things really are.
"""

from collections.abc import Callable

from analysis.language.formulas import (
    And,
    Atom,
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
    map_atoms,
    opposite_of,
)

TRUE = Constant(True)
FALSE = Constant(False)
#: Stands for anything that the product does not have. No variable has an empty name.
UNKNOWN = Is("", "unknown")

#: Gives what takes an atom's place, from the atom and whether it is positive.
Change = Callable[[Atom, bool], Formula]


def without_unknown(formula: Formula) -> Formula:
    """A formula that forbids only what this one does, whether or not each unknown thing is chosen."""

    def known(atom: Atom, is_positive: bool) -> Formula:
        return Constant(is_positive) if atom == UNKNOWN else atom

    return folded(by_polarity(formula, known))


def with_atoms(formula: Formula, change: Callable[[Atom], Formula]) -> Formula:
    return folded(map_atoms(formula, change))


def by_polarity(formula: Formula, change: Change, is_positive: bool = True) -> Formula:
    """An atom under `<->` or "exactly" is both. Those are split in two, if that changes anything."""

    def same(part: Formula) -> Formula:
        return by_polarity(part, change, is_positive)

    def opposite(part: Formula) -> Formula:
        return by_polarity(part, change, not is_positive)

    def as_halves(*halves: Formula) -> Formula:
        changed = same(And(halves))
        return formula if changed == And(halves) else changed

    match formula:
        case Not():
            return Not(opposite(formula.operand))
        case And() | Or():
            return type(formula)(tuple(map(same, formula.operands)))
        case Implies():
            return Implies(opposite(formula.left), same(formula.right))
        case Iff():
            return as_halves(Implies(formula.left, formula.right), Implies(formula.right, formula.left))
        case Count(bound, number, operands):
            if bound == "exactly":
                return as_halves(Count("atleast", number, operands), Count("atmost", number, operands))
            return Count(bound, number, tuple(map(same if bound == "atleast" else opposite, operands)))
        case Constant() | Is() | In() | Compare() | Equal() | Table() | Linear():
            return change(formula, is_positive)


def folded(formula: Formula) -> Formula:
    """The same meaning, as a constant or with no constant in it. Lists within like lists are flattened."""
    match formula:
        case Not():
            return _negated(folded(formula.operand))
        case And() | Or():
            return _folded_list(formula)
        case Implies():
            return _implication(folded(formula.left), folded(formula.right))
        case Iff():
            return _equivalence(folded(formula.left), folded(formula.right))
        case Count():
            return _folded_count(formula)
        case Constant() | Is() | In() | Compare() | Equal() | Table() | Linear():
            return formula


def _negated(formula: Formula) -> Formula:
    if isinstance(formula, Constant):
        return Constant(not formula.value)
    return opposite_of(formula)


def _folded_list(formula: And | Or) -> Formula:
    deciding = Constant(isinstance(formula, Or))
    parts: list[Formula] = []
    for part in map(folded, formula.operands):
        if part == deciding:
            return deciding
        if isinstance(part, And | Or) and type(part) is type(formula):
            parts += part.operands
        elif not isinstance(part, Constant):
            parts.append(part)
    distinct = list(dict.fromkeys(parts))
    return any_of(distinct) if isinstance(formula, Or) else all_of(distinct)


def _implication(condition: Formula, consequence: Formula) -> Formula:
    if condition in (FALSE, consequence) or consequence == TRUE:
        return TRUE
    if condition == TRUE:
        return consequence
    return _negated(condition) if consequence == FALSE else Implies(condition, consequence)


def _equivalence(left: Formula, right: Formula) -> Formula:
    for one, other in ((left, right), (right, left)):
        if isinstance(one, Constant):
            return other if one.value else _negated(other)
    return Iff(left, right)


def _folded_count(count: Count) -> Formula:
    operands = list(map(folded, count.operands))
    number = count.number - operands.count(TRUE)
    open_operands = tuple(operand for operand in operands if not isinstance(operand, Constant))
    least = 0 if count.bound == "atmost" else number
    most = len(open_operands) if count.bound == "atleast" else number
    if most < 0 or least > len(open_operands):
        return FALSE
    if least <= 0 and most >= len(open_operands):
        return TRUE
    return Count(count.bound, number, open_operands)
