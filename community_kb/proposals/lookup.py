"""Rules by their numbers, and a visitor's votes on them. Nearly every request asks for these."""

from collections.abc import Collection, Sequence

from django.db.models import QuerySet

from community_kb.accounts.models import User
from community_kb.database.prepared import prepared
from community_kb.database.queries import copy_fields, in_batches
from community_kb.knowledge.access import Visitor
from community_kb.knowledge.models import KnowledgeBase
from community_kb.proposals.models import LARGEST_NUMBER, Rule, Vote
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
def _votes(voter: int, rules: Collection[int]) -> QuerySet[Vote, tuple[int, int]]:
    return Vote.objects.filter(voter=voter, rule__in=rules).values_list("rule", "value")


def votes_of(visitor: Visitor, rule_keys: Collection[int]) -> dict[int, int]:
    """The visitor's own stances, by the rule's primary key."""
    if not isinstance(visitor, User):
        return {}
    return {key: value for batch in in_batches(rule_keys) for key, value in _votes(visitor.id, batch)}
