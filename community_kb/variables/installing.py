"""Installs a new vocabulary, and carries the rules, votes, examples and orders over to it."""

from collections.abc import Collection, Iterator

from analysis import InputError
from analysis.language.formulas import variables_of
from analysis.language.parser import parse_rule
from analysis.language.renaming import Rename
from analysis.sat.meaning import meaning_of
from analysis.vocabulary import Choice, Vocabulary
from community_kb.knowledge.changes import Change
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import formula_in, new_version, vocabulary_of
from community_kb.merging.status_sentences import rules_named
from community_kb.orders.renaming import carry_orders
from community_kb.proposals.models import UNREADABLE, EditKind, Objection, Rule, mentions_of
from community_kb.proposals.writing import record_edit
from community_kb.runtime.database.queries import in_batches
from community_kb.runtime.refusals import InvalidError
from community_kb.variables.keeping_in_force import rename_changed_values
from community_kb.variables.models import Answer
from community_kb.voting.regrouping import regroup


def require_rules_fit(kb: KnowledgeBase, new: Vocabulary, names: Collection[str]) -> None:
    """Refuses if a live rule would no longer read as it does now. Only `names` may differ in `new`."""
    old, broken, first_fault = vocabulary_of(kb), [], ""
    for rule in rules_near(kb, names):
        if not rule.is_live:
            continue
        try:
            fault = (
                ""
                if parse_rule(rule.text, new) == parse_rule(rule.text, old)
                else "It would be read differently."
            )
        except InputError as error:
            fault = error.problems[0].message.partition(" Did you mean")[0]
        if fault and rule.is_retirement:
            raise InvalidError(
                f"This would break rule {rule.number}, which retires a value. Bring the value back first.",
                rules=[rule.number],
            )
        if fault:
            broken.append(rule.number)
            first_fault = first_fault or f"In rule {rule.number}: {fault}"
    if broken:
        them = "it" if len(broken) == 1 else "them"
        advice = f"Reword or reject {them} first."
        raise InvalidError(f"This would break {rules_named(broken)}. {first_fault} {advice}", rules=broken)


def require_examples_fit(kb: KnowledgeBase, new: Vocabulary) -> None:
    for example in kb.examples.all():
        if not all(map(new.has, example.for_merge().choices)):
            raise InvalidError(f"The example “{example.name}” depends on this. Remove the example first.")


def install(change: Change, new: Vocabulary, names: Collection[str], rename: Rename | None = None) -> None:
    """Stored meanings depend on names and values, so those of the rules near `names` are worked out again."""
    kb = change.kb
    old, meanings = vocabulary_of(kb), set()
    if rename is None:
        require_rules_fit(kb, new, names)
        require_examples_fit(kb, new)
    for rule in rules_near(kb, names):
        before = rule.text, rule.meaning
        if rename and formula_in(rule.text, old):
            rule.text = _renamed(rule, rename, old, new)
        elif rename:
            rule.text = rename.swapped(rename.making_way().swapped(rule.text))
        formula = formula_in(rule.text, new)
        # A rejected or withdrawn rule may outlive its variables. It then means the same as nothing else.
        rule.meaning = meaning_of(formula, new) if formula else f"{UNREADABLE} {rule.number}"
        rule.mentions = mentions_of(variables_of(formula)) if formula else rule.mentions
        if (rule.text, rule.meaning) != before:
            _save(change, rule, old_text=before[0])
            meanings |= {before[1], rule.meaning}
    for example in kb.examples.all() if rename else ():
        example.choices = [list(rename.choice(choice)) for choice in example.for_merge().choices if rename]
        example.save()
    if rename:
        _rename_counter_examples(kb, rename)
        rename_changed_values(kb, rename)
    _carry_suggestions(kb, old, new, rename)
    carry_orders(kb, old, new, rename)
    kb.vocabulary = new_version(new, kb.vocabulary_id, rename)
    regroup(change, meanings)


def _renamed(rule: Rule, rename: Rename, old: Vocabulary, new: Vocabulary) -> str:
    try:
        return rename.text(rule.text, old, new)
    except InputError as error:
        if not rule.is_live:
            return rule.text
        fault = f"This would change what rule {rule.number} means. {error.problems[0].message}"
        raise InvalidError(
            f"{fault} Add the new value, and retire the old one.", rules=[rule.number]
        ) from None


def _rename_counter_examples(kb: KnowledgeBase, rename: Rename) -> None:
    for objection in Objection.objects.filter(vote__kb=kb):
        before = [Choice(*pair) for pair in objection.counter_example]
        after = [rename.choice(rename.making_way().choice(choice)) for choice in before]
        if after != before:
            objection.first_counter_example = objection.first_counter_example or before
            objection.counter_example = after
            objection.save(update_fields=["counter_example", "first_counter_example"])


def _carry_suggestions(kb: KnowledgeBase, old: Vocabulary, new: Vocabulary, rename: Rename | None) -> None:
    for suggestion in kb.suggestions.filter(answer=Answer.OPEN):
        if suggestion.variable not in old or suggestion.variable in new:
            continue
        if rename:
            suggestion.first_name, suggestion.variable = (
                suggestion.first_name or suggestion.variable,
                rename.to,
            )
        else:
            suggestion.answer, suggestion.reason = Answer.DECLINED, "The variable was removed."
        suggestion.save()


def _save(change: Change, rule: Rule, old_text: str) -> None:
    if rule.text != old_text:
        record_edit(change, rule, EditKind.RENAMED, old_text, rule.text)
    rule.revision = change.revision
    rule.save(update_fields=["text", "meaning", "mentions", "revision"])


def rules_near(kb: KnowledgeBase, names: Collection[str]) -> Iterator[Rule]:
    """Those that name one of the variables, or hold a word that could now be taken for one."""
    # A total takes in any variable that comes to have its attribute.
    wanted = {"total", *(name.casefold() for name in names)}
    # Searching the text once for each of many new names would be slower than parsing every rule.
    few = len(wanted) <= 20
    numbers = [
        number
        for number, mentions, text in kb.rules.values_list("number", "mentions", "text")
        if not few or any(f"\n{name}\n" in mentions.casefold() or name in text.casefold() for name in wanted)
    ]
    for batch in in_batches(numbers):
        yield from kb.rules.filter(number__in=batch)
