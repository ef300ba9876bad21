"""Whether two sets of rules allow the same configurations, even if their variables differ.

If only the new side has the variable `rack`, the old side counts as allowing any value of it. But if only the
new side has the colour `green`, the old side counts as forbidding that value.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from analysis.language.formulas import Compare, Equal, Formula, In, map_atoms, variables_of
from analysis.language.renaming import spelled_out
from analysis.language.tree_rules import tree_rules
from analysis.sat.circuit import Lit
from analysis.sat.encoding import Encoding
from analysis.sat.solver import Answer, Budget, Solver
from analysis.vocabulary import Variable, Vocabulary


class Change(StrEnum):
    """How the new side differs from the old one."""

    SAME = "same"
    STRICTER = "stricter"
    LOOSER = "looser"
    BOTH = "both"
    UNDECIDED = "undecided"


#: The change, by the answers to two questions: is some configuration lost, and is some configuration gained?
_CHANGES = {
    (Answer.NO, Answer.NO): Change.SAME,
    (Answer.YES, Answer.NO): Change.STRICTER,
    (Answer.NO, Answer.YES): Change.LOOSER,
    (Answer.YES, Answer.YES): Change.BOTH,
}


@dataclass(frozen=True)
class Side:
    vocabulary: Vocabulary
    formulas: Sequence[Formula]


@dataclass(frozen=True)
class Difference:
    """A configuration that only one side allows."""

    configuration: dict[str, str]
    #: The configuration breaks a rule of the other side. These are that rule's variables.
    decisive: list[str]


@dataclass(frozen=True)
class Comparison:
    change: Change
    #: A configuration that only the old side allows, and one that only the new side does.
    lost: Difference | None
    gained: Difference | None


def compare(old: Side, new: Side, budget: Budget) -> Comparison:
    joint = _joint_vocabulary(old, new)
    encoding = Encoding(joint)
    before = _constraints(old, joint)
    after = _constraints(new, joint)
    shared_values = [encoding.of(domain) for domain in _domains(old, joint) + _domains(new, joint)]
    is_stricter, lost = _difference(before, after, shared_values, encoding, budget)
    is_looser, gained = _difference(after, before, shared_values, encoding, budget)
    change = _CHANGES.get((is_stricter, is_looser), Change.UNDECIDED)
    return Comparison(change, lost, gained)


def compare_rules(old: Formula, new: Formula, vocabulary: Vocabulary, budget: Budget) -> Comparison:
    """Compares two rules on their own, over just the variables that they name."""
    names = dict.fromkeys([*variables_of(old), *variables_of(new)])
    named = Vocabulary(vocabulary[name] for name in names)
    return compare(Side(named, [old]), Side(named, [new]), budget)


def _joint_vocabulary(old: Side, new: Side) -> Vocabulary:
    """All the variables and values of both sides, in the new side's order. It has no tree."""
    values: dict[str, list[str]] = {}
    for variable in (*new.vocabulary, *old.vocabulary):
        values.setdefault(variable.name, []).extend(variable.values)
    return Vocabulary(Variable(name, tuple(dict.fromkeys(values[name]))) for name in values)


def _constraints(side: Side, joint: Vocabulary) -> list[Formula]:
    """The side's domains, tree and rules, as formulas over the joint variables."""

    def pinned(atom: Formula) -> Formula:
        # What `size < 3` or `a = b` says depends on which values exist. So it is replaced by a list of the
        # values that it matches on this side, before the other side's values can change that.
        return spelled_out(atom, side.vocabulary) if isinstance(atom, Compare | Equal) else atom

    tree = [rule.formula for rule in tree_rules(side.vocabulary)]
    rules = [map_atoms(formula, pinned) for formula in side.formulas]
    return [*_domains(side, joint), *tree, *rules]


def _domains(side: Side, joint: Vocabulary) -> list[Formula]:
    """Formulas that rule out the values which only the other side has."""
    return [
        In(variable.name, variable.values)
        for variable in side.vocabulary
        if len(variable.values) < len(joint[variable.name].values)
    ]


def _difference(
    allowing: list[Formula],
    objecting: list[Formula],
    shared_values: list[Lit],
    encoding: Encoding,
    budget: Budget,
) -> tuple[Answer, Difference | None]:
    """Whether some configuration obeys all of `allowing` and breaks one of `objecting`, and if so which."""
    solver = Solver.over(encoding, budget)
    solver.require(encoding.of(formula) for formula in allowing)

    def search(assuming: list[Lit]) -> tuple[Answer, Difference | None]:
        exists = Answer.NO
        for formula in objecting:
            implied = solver.implies(encoding.of(formula), assuming)
            if implied is Answer.NO:
                configuration = encoding.values_in(solver.model(), encoding.values)
                return Answer.YES, Difference(configuration, variables_of(formula))
            if implied is Answer.UNKNOWN:
                exists = Answer.UNKNOWN
        return exists, None

    # It looks first among the values that both sides have, so that a new value hides no other change.
    if shared_values:
        exists, difference = search(shared_values)
        if difference:
            return exists, difference
    return search([])
