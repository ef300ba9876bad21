"""The values that are retired, each by a locked rule of its own."""

from analysis.language.formulas import Formula, Is, Not
from analysis.vocabulary import Choice
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import formula_in, vocabulary_of
from community_kb.proposals.models import Rule, Status


def retirements_in(kb: KnowledgeBase) -> dict[Choice, Rule]:
    rules = kb.rules.filter(status=Status.LOCKED, is_retirement=True).order_by()
    vocabulary = vocabulary_of(kb)
    return {choice: rule for rule in rules if (choice := retired_by(formula_in(rule.text, vocabulary)))}


def retired_by(formula: Formula | None) -> Choice | None:
    atom = formula.operand if isinstance(formula, Not) else None
    return Choice(atom.variable, atom.value) if isinstance(atom, Is) else None
