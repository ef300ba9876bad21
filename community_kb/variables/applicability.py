"""“Applies only when”: ties a variable to a condition, by an ordinary locked rule.

    Cable colour: black, white    gets the value `none`, and    "Cable colour" != none <-> condition
    Cable tray: yes, no           stays as it is, with          "Cable tray" -> condition

A yes/no variable is an option, which the condition allows and does not force. Many locked rules have its
shape, so that rule is also marked, by its note. Nothing else is stored: the condition is read off the rule.

A change withdraws the old rule and adds a new one. `plan_applicability` works out all that would change.
"""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

from analysis.language import arranging, editing
from analysis.language.formulas import (
    Atom,
    Compare,
    Constant,
    Formula,
    Iff,
    Implies,
    In,
    Is,
    Not,
    map_atoms,
    variables_of,
)
from analysis.language.printer import print_rule
from analysis.names import shown
from analysis.sentences.english.clauses import Clauses
from analysis.sentences.english.spelling import lightly_quoted
from analysis.vocabulary import NONE, Choice, Variable, Vocabulary
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import formula_in, formula_of, vocabulary_of
from community_kb.proposals.models import Rule, Standing, Status, mentioning
from community_kb.runtime.refusals import InvalidError
from community_kb.variables.conditions import read_condition
from community_kb.variables.refusing import refusing_input_errors, variable_named

NOTE = "Set as “Applies only when”."
_NOTE_OF_OWN_NONE = f"{NOTE} The variable had the value “none” before."


class Applicability(NamedTuple):
    """The condition under which a variable applies, and the locked rule that says so."""

    rule: Rule
    condition: Formula

    @property
    def has_own_none(self) -> bool:
        """Whether `none` is older than the condition, so that lifting that does not remove it."""
        return self.rule.note == _NOTE_OF_OWN_NONE


@dataclass(frozen=True)
class WantedCondition:
    """What a moderator asks for. An empty `condition` lifts the one that is there."""

    name: str
    condition: str
    #: Whether lifting leaves the value `none` as an ordinary one.
    keeps_none: bool = False
    #: The variable, if it is to be added too, and the feature that it is then a part of.
    new_variable: Variable | None = None
    parent: str = ""


@dataclass(frozen=True)
class ConditionPlan:
    name: str
    vocabulary: Vocabulary
    #: The new condition and the rule to lock for it. Both are `None` if the condition is lifted.
    condition: Formula | None = None
    lock: Formula | None = None
    #: The numbers of the locked rules to withdraw.
    withdrawn: list[int] = field(default_factory=list)
    #: By number, the new texts of rules that compare the variable with a number, which `none` is not.
    reworded: dict[int, str] = field(default_factory=dict)
    #: The note of the rule to lock.
    note: str = NOTE

    @property
    def absent(self) -> Choice:
        """What is chosen where the variable does not apply."""
        variable = self.vocabulary[self.name]
        return Choice(self.name, variable.no or none_of(variable) or NONE)


def none_of(variable: Variable) -> str | None:
    """Its value `none`, in any letter case."""
    return variable.value_names.find(NONE)


def conditions_in(kb: KnowledgeBase) -> dict[str, Applicability]:
    """The condition of each variable that has one, by the variable's name."""
    vocabulary = vocabulary_of(kb)
    locked = kb.rules.filter(status=Status.LOCKED, standing=Standing.LOCKED)
    with_none = locked.filter(text__icontains=NONE, text__contains="<->")
    conditions: dict[str, Applicability] = {}
    for rule in (with_none | locked.filter(note=NOTE)).order_by():
        formula = formula_of(rule.text, kb.vocabulary_id)
        if not isinstance(formula, Iff | Implies):
            continue
        name = _subject_of(formula, vocabulary, is_marked=rule.note == NOTE)
        if name and (name not in conditions or rule.number > conditions[name].rule.number):
            conditions[name] = Applicability(rule, formula.right)
    return conditions


def _subject_of(formula: Iff | Implies, vocabulary: Vocabulary, *, is_marked: bool) -> str | None:
    """The variable that the formula ties to a condition, if it has that shape."""
    choice = formula.left.operand if isinstance(formula.left, Not) else formula.left
    if not isinstance(choice, Is):
        return None
    variable = vocabulary[choice.variable]
    may_be_lock = is_marked if variable.yes else none_of(variable) is not None
    return variable.name if may_be_lock and formula == _lock_for(variable, formula.right) else None


def _lock_for(variable: Variable, condition: Formula) -> Formula:
    if variable.yes:
        return Implies(Is(variable.name, variable.yes), condition)
    return Iff(Not(Is(variable.name, none_of(variable) or NONE)), condition)


def condition_in_english(condition: Formula, vocabulary: Vocabulary) -> str:
    """The condition as it follows "only when", such as "Frame is Motor"."""
    return Clauses(vocabulary, lightly_quoted).of(condition)


def plan_applicability(kb: KnowledgeBase, wanted: WantedCondition) -> ConditionPlan | None:
    """What would have to change. It is `None` if all is as wanted already."""
    old = vocabulary_of(kb)
    vocabulary = old
    if wanted.new_variable:
        with refusing_input_errors():
            vocabulary = arranging.with_variable_in_section(old, wanted.new_variable, wanted.parent)
    variable = variable_named(vocabulary, wanted.name)
    present = conditions_in(kb).get(variable.name)
    withdrawn = _with_those_it_replaces(present.rule) if present else []
    has_own_none = present.has_own_none if present else none_of(variable) is not None
    if not wanted.condition.strip():
        keeps_none = wanted.keeps_none or has_own_none
        return _lifting(variable, vocabulary, withdrawn, keeps_none=keeps_none) if present else None

    condition = read_condition(wanted.condition, old, "condition")
    if variable.name in variables_of(condition):
        fault = f"The condition cannot depend on {shown(variable.name)} itself."
        raise InvalidError(f"{fault} Name only what must hold for it to apply.", "condition")
    if present and present.condition == condition:
        return None
    plan = ConditionPlan(variable.name, vocabulary, condition, _lock_for(variable, condition), withdrawn)
    if has_own_none:
        return replace(plan, note=_NOTE_OF_OWN_NONE)
    if variable.yes or none_of(variable):
        return plan
    with refusing_input_errors():
        widened = editing.with_values(vocabulary, variable.name, [NONE])
    return replace(plan, vocabulary=widened, reworded=_without_comparisons(kb, variable))


def _with_those_it_replaces(rule: Rule) -> list[int]:
    """If the rule corrects an earlier condition, withdrawing it alone would bring that one back."""
    earlier = rule.replacements.filter(wording__standing=Standing.LOCKED)
    return [rule.number, *earlier.values_list("wording__number", flat=True)]


def _lifting(
    variable: Variable, vocabulary: Vocabulary, withdrawn: list[int], *, keeps_none: bool
) -> ConditionPlan:
    none = none_of(variable)
    if none and not keeps_none:
        with refusing_input_errors():
            vocabulary = editing.without_value(vocabulary, variable.name, none)
    return ConditionPlan(variable.name, vocabulary, withdrawn=withdrawn)


def _without_comparisons(kb: KnowledgeBase, variable: Variable) -> dict[int, str]:
    """New texts in which `Width >= 150` is `Width in {150, 180}`. They mean the same, and survive `none`."""
    if not variable.numbers:
        return {}
    vocabulary = vocabulary_of(kb)

    def as_list(atom: Atom) -> Formula:
        if not isinstance(atom, Compare) or atom.variable != variable.name:
            return atom
        values = atom.matching(variable)
        if len(values) == 1:
            return Is(variable.name, values[0])
        return In(variable.name, tuple(values)) if values else Constant(False)

    texts = {}
    for number, text in kb.rules.filter(mentioning(variable.name)).values_list("number", "text"):
        formula = formula_in(text, vocabulary)
        if formula is None:
            continue
        listed = map_atoms(formula, as_list)
        if listed != formula:
            texts[number] = print_rule(listed, vocabulary)
    return texts
