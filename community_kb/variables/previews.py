"""What new values, or new prices, would do to the core."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from analysis.language.formulas import Is, Not
from analysis.merging.terms import Proposal, Snapshot, Standing
from analysis.names import shown
from analysis.questions.advisor import Advisor
from analysis.sat.meaning import meaning_of
from analysis.sat.solver import Answer
from analysis.vocabulary import Choice, Vocabulary
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import Formulas, formula_in, vocabulary_of
from community_kb.merging.snapshots import Taken
from community_kb.merging.status_sentences import rules_named
from community_kb.moderation.trials import NEW_RULE, Preview, Trial
from community_kb.orders.order_book import read_book
from community_kb.runtime.database.connections import consistent_read
from community_kb.variables.installing import rules_near


def trial_of(
    kb: KnowledgeBase,
    vocabulary: Vocabulary,
    names: Collection[str],
    *,
    has_new_values: bool,
    retiring: Collection[Choice] = (),
) -> Trial:
    """`vocabulary` differs only in these variables, and every live rule still reads under it."""
    naming = {rule.number: rule.text for rule in rules_near(kb, names)}
    affected = {number for number, text in naming.items() if formula_in(text, vocabulary)}

    def changed(taken: Taken) -> Snapshot:
        formulas = Formulas(taken.texts, vocabulary)
        proposals = {}
        for rule in taken.snapshot.proposals:
            meaning = meaning_of(formulas[rule.id], vocabulary) if rule.id in affected else rule.meaning
            has_formula = rule.id in affected or (rule.has_formula and rule.id not in naming)
            proposals[rule.id] = replace(rule, meaning=meaning, has_formula=has_formula)
        for number, choice in enumerate(retiring, NEW_RULE + 1):
            formulas[number] = Not(Is(*choice))
            proposals[number] = Proposal(number, meaning_of(formulas[number], vocabulary), Standing.LOCKED)
        with consistent_read():
            orders = read_book(kb, vocabulary).batches if has_new_values else taken.snapshot.orders
        return replace(
            taken.snapshot,
            vocabulary=vocabulary,
            formulas=formulas,
            proposals=list(proposals.values()),
            orders=orders,
        )

    return Trial(kb, changed)


def preview_vocabulary(
    kb: KnowledgeBase, vocabulary: Vocabulary, names: Collection[str], retiring: Collection[Choice] = ()
) -> Preview:
    """With new values or attributes for these variables."""
    old, trial = vocabulary_of(kb), trial_of(kb, vocabulary, names, has_new_values=True, retiring=retiring)
    trial.keep_in_force()
    choices = (Choice(name, value) for name in names if name in old for value in vocabulary[name].values)
    new = [choice for choice in choices if not old.has(choice)]
    blocking = {
        choice: [rule for rule in _blocking(trial.advisor, choice) if rule < NEW_RULE]
        for choice in new
        if trial.is_known
    }
    rules = sorted({rule for some in blocking.values() for rule in some})
    # Otherwise extending one of them would leave the next one to be held.
    if trial.approve(rules):
        trial.keep_in_force()

    def notes(*_: object) -> Iterator[str]:
        for choice, some in blocking.items():
            if some:
                yield f"{shown(choice.value)} would be impossible, because of {rules_named(some)}."

    return replace(trial.preview(notes), blocking=rules)


def _blocking(advisor: Advisor, choice: Choice) -> list[int]:
    """Rules in force that make the value impossible, until the rest would allow it."""
    goal, left, found = advisor.encoding.chosen([choice]), list(advisor.merged.in_force), list[int]()
    is_impossible = advisor.solver.possible(goal) is Answer.NO
    while is_impossible and (reasons := advisor.explainer.against(goal, left)) and reasons.members:
        found += reasons.members
        left = [rule for rule in left if rule not in reasons.members]
    return sorted(found)
