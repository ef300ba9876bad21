"""Gives a knowledge base a new vocabulary, and updates everything that names a variable or value.

That means its rules, examples, counter-examples, suggestions and orders. A rule's `meaning` depends on the
names and the values, so it is worked out again, which may split or join ideas.

Throughout, `names` are the names of the variables and attributes that have changed. Only the rules that may
be affected by them are parsed.
"""

from collections.abc import Collection, Iterator, Mapping

from analysis import InputError
from analysis.language.formulas import variables_of
from analysis.language.parser import parse_rule
from analysis.language.quantities import Attributes
from analysis.language.renaming import Rename
from analysis.sat.meaning import meaning_of
from analysis.vocabulary import Choice, Vocabulary
from community_kb.knowledge.changes import Change
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import formula_in, new_version, vocabulary_of
from community_kb.merging.status_sentences import rules_named
from community_kb.orders.renaming import carry_orders
from community_kb.proposals.headlines import words_to_search
from community_kb.proposals.models import UNREADABLE, EditKind, Objection, Rule, mentions_of
from community_kb.proposals.rereading import renamed_reading
from community_kb.runtime.database.queries import in_batches
from community_kb.runtime.refusals import InvalidError
from community_kb.variables.keeping_in_force import rename_changed_values
from community_kb.variables.models import Answer
from community_kb.voting.regrouping import regroup

#: Searching each rule's text for more names than this would be slower than parsing every rule.
_MOST_NAMES_SEARCHED = 20


def install(change: Change, new: Vocabulary, names: Collection[str], rename: Rename | None = None) -> None:
    """Makes `new` the vocabulary, and refuses if a live rule or an example would break."""
    kb = change.kb
    old = vocabulary_of(kb)
    if rename is None:
        require_rules_fit(kb, new, names)
        require_examples_fit(kb, new)
    meanings = _carry_rules(change, old, new, names, rename)
    if rename:
        _rename_in_readings(kb, rename, old, new)
        _rename_in_examples(kb, rename)
        _rename_in_counter_examples(kb, rename)
        rename_changed_values(kb, rename)
    _carry_suggestions(kb, old, new, rename)
    carry_orders(kb, old, new, rename)
    kb.vocabulary = new_version(new, kb.vocabulary_id, rename)
    regroup(change, meanings)


def install_without_logic(change: Change, new: Vocabulary) -> None:
    """Makes `new` the vocabulary, if only its sections, its defaults and its order differ. No rule is read.

    Unlike a description, this is not noted as `same_logic_as`. A warm solver keeps its vocabulary, whose
    defaults complete a configuration. An order lists options by their section. And of several values that a
    rule would rule out, a merge names the first.
    """
    kb = change.kb
    carry_orders(kb, vocabulary_of(kb), new, None)
    kb.vocabulary = new_version(new, kb.vocabulary_id)


def require_rules_fit(
    kb: KnowledgeBase,
    new: Vocabulary,
    names: Collection[str],
    *,
    apart_from: Collection[int] = (),
    texts: Mapping[int, str] | None = None,
) -> None:
    """Refuses if a live rule would no longer read as it does now. Only `names` may differ in `new`.

    The same change may withdraw the rules in `apart_from`, and give others new `texts`.
    """
    new_texts = texts or {}
    old = vocabulary_of(kb)
    faults = {}
    for rule in rules_affected_by(kb, names):
        if not rule.is_live or rule.number in apart_from:
            continue
        fault = _fault_in(new_texts.get(rule.number, rule.text), old, new)
        if not fault:
            continue
        if rule.is_retirement:
            raise InvalidError(
                f"This would break rule {rule.number}, which retires a value. Bring the value back first.",
                rules=[rule.number],
            )
        faults[rule.number] = fault
    if faults:
        broken = list(faults)
        first_fault = f"In rule {broken[0]}: {faults[broken[0]]}"
        them = "it" if len(broken) == 1 else "them"
        advice = f"Reword or reject {them} first."
        raise InvalidError(f"This would break {rules_named(broken)}. {first_fault} {advice}", rules=broken)


def _fault_in(text: str, old: Vocabulary, new: Vocabulary) -> str | None:
    """Says why the rule does not read the same under the new vocabulary, if it does not."""
    try:
        if parse_rule(text, new) == parse_rule(text, old):
            return None
    except InputError as error:
        # The rule has no typing mistake, so the parser's guess at one is cut off.
        fault, _, _ = error.problems[0].message.partition(" Did you mean")
        return fault
    return "It would be read differently."


def require_examples_fit(kb: KnowledgeBase, new: Vocabulary) -> None:
    for example in kb.examples.all():
        if not all(new.has(choice) for choice in example.for_merge().choices):
            raise InvalidError(f"The example “{example.name}” depends on this. Remove the example first.")


def rules_affected_by(kb: KnowledgeBase, names: Collection[str]) -> Iterator[Rule]:
    """Gives each rule that could read differently once `names` have changed, and maybe some more.

    It searches the texts as well as `mentions`, as a new name can give an old word another meaning.
    """
    words = {name.casefold() for name in names}
    # A rule with `total(price)` depends on every variable that has a price, or gets one, without naming it.
    words.add("total")
    # And `weight(Frame)` can only be read while any variable has a weight.
    for attribute, by_variable in vocabulary_of(kb).derived(Attributes).amounts.items():
        if any(name in by_variable for name in names):
            words.add(attribute.casefold())
    numbers = []
    for number, mentions, text in kb.rules.values_list("number", "mentions", "text"):
        if len(words) > _MOST_NAMES_SEARCHED or _has_any(words, mentions.casefold(), text.casefold()):
            numbers.append(number)
    for batch in in_batches(numbers):
        yield from kb.rules.filter(number__in=batch)


def _has_any(words: Collection[str], mentions: str, text: str) -> bool:
    return any(f"\n{word}\n" in mentions or word in text for word in words)


def _carry_rules(
    change: Change, old: Vocabulary, new: Vocabulary, names: Collection[str], rename: Rename | None
) -> set[str]:
    """Updates the affected rules. Gives the old and new meanings of those that have changed."""
    meanings = set()
    for rule in rules_affected_by(change.kb, names):
        old_text = rule.text
        old_meaning = rule.meaning
        old_english = rule.english
        old_mentions = rule.mentions
        if rename:
            rule.text = _renamed_text(rule, rename, old, new)
        _update_meaning(rule, new)
        if rule.text != old_text or rule.meaning != old_meaning:
            _save_rule(change, rule, old_text)
            meanings |= {old_meaning, rule.meaning}
        elif rule.english != old_english or rule.mentions != old_mentions:
            # A new condition on an amount may change nothing now, but will once its variable gets a value.
            rule.save(update_fields=["english", "mentions"])
    return meanings


def _renamed_text(rule: Rule, rename: Rename, old: Vocabulary, new: Vocabulary) -> str:
    if formula_in(rule.text, old) is None:
        # The rule names something that was removed, so it cannot be parsed. Its words can still be swapped.
        return rename.swapped(rename.making_way().swapped(rule.text))
    try:
        return rename.text(rule.text, old, new)
    except InputError as error:
        if not rule.is_live:
            return rule.text
        fault = f"This would change what rule {rule.number} means. {error.problems[0].message}"
        advice = "Add the new value, and retire the old one."
        raise InvalidError(f"{fault} {advice}", rules=[rule.number]) from None


def _update_meaning(rule: Rule, vocabulary: Vocabulary) -> None:
    formula = formula_in(rule.text, vocabulary)
    rule.english = words_to_search(rule.text, vocabulary, formula)
    if formula is None:
        # A rejected or withdrawn rule may outlive its variables. It then gets a meaning of its own.
        rule.meaning = f"{UNREADABLE} {rule.number}"
    else:
        rule.meaning = meaning_of(formula, vocabulary)
        rule.mentions = mentions_of(variables_of(formula))


def _save_rule(change: Change, rule: Rule, old_text: str) -> None:
    if rule.text != old_text:
        rule.edits.create(
            revision=change.revision,
            editor=change.actor,
            kind=EditKind.RENAMED,
            old_text=old_text,
            new_text=rule.text,
        )
    rule.revision = change.revision
    rule.save(update_fields=["text", "meaning", "mentions", "english", "revision"])


def _rename_in_readings(kb: KnowledgeBase, rename: Rename, old: Vocabulary, new: Vocabulary) -> None:
    for rule in kb.rules.filter(readings__isnull=False):
        rule.readings = [renamed_reading(text, rename, old, new) for text in rule.readings or []]
        rule.save(update_fields=["readings"])


def _rename_in_examples(kb: KnowledgeBase, rename: Rename) -> None:
    for example in kb.examples.all():
        example.choices = [list(rename.choice(choice)) for choice in example.for_merge().choices]
        example.save()


def _rename_in_counter_examples(kb: KnowledgeBase, rename: Rename) -> None:
    # A counter-example may name a value that was removed. If red is renamed to blue, an earlier blue first
    # becomes "blue (removed)", so that the two are not mixed up. `making_way` is that first rename.
    making_way = rename.making_way()
    for objection in Objection.objects.filter(vote__kb=kb):
        before = [Choice(*pair) for pair in objection.counter_example]
        after = [rename.choice(making_way.choice(choice)) for choice in before]
        if after != before:
            objection.first_counter_example = objection.first_counter_example or before
            objection.counter_example = after
            objection.save(update_fields=["counter_example", "first_counter_example"])


def _carry_suggestions(kb: KnowledgeBase, old: Vocabulary, new: Vocabulary, rename: Rename | None) -> None:
    """Lets an open suggestion follow its variable if that is renamed, and declines it if that is removed."""
    for suggestion in kb.suggestions.filter(answer=Answer.OPEN):
        name_is_gone = suggestion.variable in old and suggestion.variable not in new
        if not name_is_gone:
            continue
        if rename:
            suggestion.first_name = suggestion.first_name or suggestion.variable
            suggestion.variable = rename.to
        else:
            suggestion.answer = Answer.DECLINED
            suggestion.reason = "The variable was removed."
        suggestion.save()
