"""Works out what new values, or new prices, would do to the core.

It does so by a `Trial`, which runs the real merge on a snapshot that is given the new vocabulary.
"""

from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import chain

from analysis.language.formulas import Is, Not
from analysis.merging.inputs import Proposal, Snapshot, Standing
from analysis.names import shown
from analysis.questions.advisor import Advisor
from analysis.sat.meaning import meaning_of
from analysis.sat.solver import Answer
from analysis.vocabulary import Choice, Vocabulary
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import Formulas, formula_in, vocabulary_of
from community_kb.merging.snapshots import FullRead
from community_kb.merging.status_sentences import rules_named
from community_kb.moderation.trials import NEW_RULE, Preview, Trial
from community_kb.orders.order_book import read_book
from community_kb.runtime.database.connections import consistent_read
from community_kb.variables.installing import rules_affected_by


def trial_of(
    kb: KnowledgeBase,
    vocabulary: Vocabulary,
    names: Collection[str],
    *,
    has_new_values: bool,
    retiring: Collection[Choice] = (),
    leaving: Collection[int] = (),
) -> Trial:
    """Merges the rules under a new vocabulary, with `retiring` retired and the `leaving` rules rejected.

    The vocabulary may differ only in `names`, and every live rule must still read under it.
    """

    def changed_snapshot(full_read: FullRead) -> Snapshot:
        formulas = Formulas(full_read.texts, vocabulary)
        snapshot = under_vocabulary(kb, full_read.snapshot, vocabulary, formulas, names)
        proposals = []
        for rule in snapshot.proposals:
            if rule.id in leaving:
                rule = replace(rule, standing=Standing.REJECTED, has_formula=False)
            proposals.append(rule)
        # Each retirement is a locked rule. Numbers from `NEW_RULE` on are free for rules that are not stored.
        for number, choice in enumerate(retiring, start=NEW_RULE + 1):
            formulas[number] = Not(Is(choice.variable, choice.value))
            proposals.append(Proposal(number, meaning_of(formulas[number], vocabulary), Standing.LOCKED))
        # Orders with a value that was unknown may take part once it is added, so they are read again.
        with consistent_read():
            orders = read_book(kb, vocabulary).batches if has_new_values else snapshot.orders
        return replace(snapshot, proposals=proposals, orders=orders)

    return Trial(kb, changed_snapshot)


def under_vocabulary(
    kb: KnowledgeBase, snapshot: Snapshot, vocabulary: Vocabulary, formulas: Formulas, names: Collection[str]
) -> Snapshot:
    """The snapshot with a vocabulary that differs only in `names`, and with the `formulas` read under it."""
    affected = {rule.number for rule in rules_affected_by(kb, names)}
    proposals = []
    for rule in snapshot.proposals:
        if rule.id not in affected:
            proposals.append(rule)
        # A rejected rule may name a removed value, so it can become unreadable, or readable again.
        elif formula := formula_in(formulas.texts[rule.id], vocabulary):
            formulas[rule.id] = formula
            proposals.append(replace(rule, meaning=meaning_of(formula, vocabulary), has_formula=True))
        else:
            proposals.append(replace(rule, has_formula=False))
    return replace(snapshot, vocabulary=vocabulary, formulas=formulas, proposals=proposals)


def preview_vocabulary(
    kb: KnowledgeBase,
    vocabulary: Vocabulary,
    names: Collection[str],
    retiring: Collection[Choice] = (),
    leaving: Collection[int] = (),
) -> Preview:
    """Shows what new values or attributes of the variables in `names` would do.

    The preview names the rules to approve so that they stay in force, and those that rule out a new value.
    """
    old = vocabulary_of(kb)
    trial = trial_of(kb, vocabulary, names, has_new_values=True, retiring=retiring, leaving=leaving)
    trial.keep_in_force()

    blockers_of = {}
    for choice in _new_values(old, vocabulary, names):
        if trial.is_known:
            blockers_of[choice] = _rules_blocking(trial.advisor, choice)
    blockers = sorted(set(chain.from_iterable(blockers_of.values())))
    # Every rule that rules out a new value is approved, not only those that the trial has held. Otherwise, as
    # soon as someone corrected one of them to allow the value, a merge would hold the next.
    if trial.approve(blockers):
        trial.keep_in_force()

    def notes(*_: object) -> Iterator[str]:
        for choice, rules in blockers_of.items():
            if rules:
                yield f"{shown(choice.value)} would be impossible, because of {rules_named(rules)}."

    return replace(trial.preview(notes), blocking=blockers)


def _new_values(old: Vocabulary, new: Vocabulary, names: Collection[str]) -> list[Choice]:
    """The values that `new` adds to the variables in `names`. Those of wholly new variables are left out."""
    choices = []
    for name in names:
        if name in old:
            choices += [Choice(name, value) for value in new[name].values]
    return [choice for choice in choices if not old.has(choice)]


def _rules_blocking(advisor: Advisor, choice: Choice) -> list[int]:
    """Finds the stored rules in force that make a value impossible.

    Several sets of rules may each rule the value out. So the search is repeated without the rules found so
    far, until the remaining rules allow the value.
    """
    goal = advisor.encoding.chosen([choice])
    if advisor.solver.possible(goal) is not Answer.NO:
        return []
    blocking = []
    remaining = list(advisor.merged.in_force)
    while True:
        reasons = advisor.explainer.ruling_out(goal, remaining)
        if not reasons or not reasons.members:
            break
        blocking += reasons.members
        remaining = [rule for rule in remaining if rule not in reasons.members]
    return sorted(rule for rule in blocking if rule < NEW_RULE)
