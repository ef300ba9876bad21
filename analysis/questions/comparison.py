"""Whether two sets of rules allow the same configurations, even if their variables differ.

A variable that one side lacks is free there. A value that one side lacks is impossible there.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from itertools import product

from analysis.language.formulas import Compare, Equal, Formula, In, map_atoms, variables_of
from analysis.language.renaming import spelled_out
from analysis.language.tree_rules import tree_rules
from analysis.sat.circuit import Lit
from analysis.sat.encoding import Encoding
from analysis.sat.solver import Answer, Budget, Solver
from analysis.vocabulary import Variable, Vocabulary


class Change(StrEnum):
    SAME = "same"
    STRICTER = "stricter"
    LOOSER = "looser"
    BOTH = "both"
    UNDECIDED = "undecided"


@dataclass(frozen=True)
class Side:
    vocabulary: Vocabulary
    formulas: Sequence[Formula]


@dataclass(frozen=True)
class Difference:
    """A configuration that only one side allows, and the variables at which the other side objects."""

    configuration: dict[str, str]
    decisive: list[str]


@dataclass(frozen=True)
class Comparison:
    change: Change
    lost: Difference | None
    gained: Difference | None


def compare(old: Side, new: Side, budget: Budget) -> Comparison:
    values: dict[str, dict[str, None]] = {}
    for variable in (*new.vocabulary, *old.vocabulary):
        values.setdefault(variable.name, {}).update(dict.fromkeys(variable.values))
    encoding = Encoding(Vocabulary(Variable(name, tuple(own)) for name, own in values.items()))
    before, after = _everything(old, encoding.vocabulary), _everything(new, encoding.vocabulary)
    shared = [encoding.of(domain) for side in (old, new) for domain in _domains(side, encoding.vocabulary)]
    is_stricter, lost = _difference(before, after, shared, encoding, budget)
    is_looser, gained = _difference(after, before, shared, encoding, budget)
    change = {
        (Answer.NO, Answer.NO): Change.SAME,
        (Answer.YES, Answer.NO): Change.STRICTER,
        (Answer.NO, Answer.YES): Change.LOOSER,
        (Answer.YES, Answer.YES): Change.BOTH,
    }.get((is_stricter, is_looser), Change.UNDECIDED)
    return Comparison(change, lost, gained)


def _everything(side: Side, joint: Vocabulary) -> list[Formula]:
    """The side's domains, tree and rules, as formulas over the joint variables."""
    own = side.vocabulary

    def fixed(atom: Formula) -> Formula:
        return spelled_out(atom, own) if isinstance(atom, Compare | Equal) else atom

    rules = [map_atoms(formula, fixed) for formula in side.formulas]
    return [*_domains(side, joint), *(rule.formula for rule in tree_rules(own)), *rules]


def _domains(side: Side, joint: Vocabulary) -> list[Formula]:
    narrower = (own for own in side.vocabulary if len(own.values) < len(joint[own.name].values))
    return [In(variable.name, variable.values) for variable in narrower]


def _difference(
    allowing: list[Formula], objecting: list[Formula], shared: list[Lit], encoding: Encoding, budget: Budget
) -> tuple[Answer, Difference | None]:
    """It looks first among the values that both sides have, so that a new value hides no other change."""
    solver = Solver.over(encoding, budget)
    solver.require(map(encoding.of, allowing))
    exists = Answer.NO
    for assuming, formula in product([shared, []] if shared else [[]], objecting):
        implied = solver.implies(encoding.of(formula), assuming)
        if implied is Answer.NO:
            configuration = encoding.values_in(solver.model(), encoding.values)
            return Answer.YES, Difference(configuration, variables_of(formula))
        if implied is Answer.UNKNOWN and not assuming:
            exists = Answer.UNKNOWN
    return exists, None


def compare_rules(old: Formula, new: Formula, vocabulary: Vocabulary, budget: Budget) -> Comparison:
    """Two rules on their own, over just the variables that they name."""
    named = Vocabulary(vocabulary[name] for name in dict.fromkeys([*variables_of(old), *variables_of(new)]))
    return compare(Side(named, [old]), Side(named, [new]), budget)
