"""Whether two sets of rules allow the same configurations, even if their variables differ.

A variable that one side lacks is free there. A value that one side lacks is impossible there.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from analysis.language.formulas import Compare, Equal, Formula, In, map_atoms, variables_of
from analysis.language.renaming import spelled_out
from analysis.language.tree_rules import tree_rules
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
    is_stricter, lost = _difference(before, after, encoding, budget)
    is_looser, gained = _difference(after, before, encoding, budget)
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
    narrower = [variable for variable in own if len(variable.values) < len(joint[variable.name].values)]
    domains: list[Formula] = [In(variable.name, variable.values) for variable in narrower]

    def fixed(atom: Formula) -> Formula:
        return spelled_out(atom, own) if isinstance(atom, Compare | Equal) else atom

    rules = [map_atoms(formula, fixed) for formula in side.formulas]
    return [*domains, *(rule.formula for rule in tree_rules(own)), *rules]


def _difference(
    allowing: list[Formula], objecting: list[Formula], encoding: Encoding, budget: Budget
) -> tuple[Answer, Difference | None]:
    solver = Solver.over(encoding, budget)
    solver.require(map(encoding.of, allowing))
    exists = Answer.NO
    for formula in objecting:
        implied = solver.implies(encoding.of(formula))
        if implied is Answer.NO:
            configuration = encoding.values_in(solver.model(), encoding.values)
            return Answer.YES, Difference(configuration, variables_of(formula))
        if implied is Answer.UNKNOWN:
            exists = Answer.UNKNOWN
    return exists, None
