"""The values that are retired, each by a locked rule of its own."""

from analysis.language.formulas import Formula, Is, Not
from analysis.vocabulary import Choice
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import formula_in, vocabulary_of
from community_kb.proposals.models import Rule, Status


def retirements_in(kb: KnowledgeBase) -> dict[Choice, Rule]:
    """Each retired value, with the rule that retires it."""
    rules = kb.rules.filter(status=Status.LOCKED, is_retirement=True).order_by()
    vocabulary = vocabulary_of(kb)
    retirements = {}
    for rule in rules:
        formula = formula_in(rule.text, vocabulary)
        if choice := retired_by(formula):
            retirements[choice] = rule
    return retirements


def retired_by(formula: Formula | None) -> Choice | None:
    """The value that a formula of the form `variable != value` rules out. Any other formula gives `None`."""
    if isinstance(formula, Not) and isinstance(formula.operand, Is):
        return Choice(formula.operand.variable, formula.operand.value)
    return None
