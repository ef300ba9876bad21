"""Finds rules by their numbers. Nearly every request does that."""

from collections.abc import Collection, Sequence

from django.db.models import QuerySet

from community_kb.knowledge.models import KnowledgeBase
from community_kb.proposals.models import LARGEST_NUMBER, Rule
from community_kb.runtime.database.prepared import prepared
from community_kb.runtime.database.queries import copy_fields, in_batches
from community_kb.runtime.refusals import MissingError


@prepared
def _rules(kb: int, numbers: Collection[int]) -> QuerySet[Rule]:
    rules = Rule.objects.filter(kb=kb, number__in=numbers).order_by().select_related("author", "asked_by")
    return rules.only(
        *(field.name for field in Rule._meta.concrete_fields), "author__username", "asked_by__username"
    )


def rules_numbered(kb: KnowledgeBase, numbers: Sequence[int]) -> list[Rule]:
    """In the order given. A long list is quickest to page as numbers, which then come here."""
    possible = (number for number in numbers if number <= LARGEST_NUMBER)
    found = {rule.number: rule for batch in in_batches(possible) for rule in _rules(kb.id, batch)}
    for number in numbers:
        if number not in found:
            raise MissingError(f"There is no rule {number}.")
        found[number].kb = kb
    return [found[number] for number in numbers]


def rule_numbered(kb: KnowledgeBase, number: int) -> Rule:
    return rules_numbered(kb, [number])[0]


def reload(rule: Rule) -> None:
    copy_fields(_rules(rule.kb_id, [rule.number])[0], rule)


@prepared
def _wordings(kb: int, idea: int) -> QuerySet[Rule, tuple[int, int]]:
    return Rule.objects.filter(kb=kb, idea=idea).values_list("number", "id")


def wordings_of(rule: Rule) -> dict[int, int]:
    """The primary key of each wording of the rule's idea, by its number."""
    return dict(_wordings(rule.kb_id, rule.idea))
