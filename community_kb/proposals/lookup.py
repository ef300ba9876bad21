"""Rules by their numbers, and a visitor's votes on them. Nearly every request asks for these."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from django.db.models import QuerySet

from analysis.merging.terms import Stance
from community_kb.accounts.models import User
from community_kb.knowledge.access import Visitor
from community_kb.knowledge.models import KnowledgeBase
from community_kb.proposals.models import LARGEST_NUMBER, NO_VOTE, Rule, Vote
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


class OwnVote(NamedTuple):
    """What a `Vote` holds."""

    value: int
    opposes: bool

    def stance(self, *, is_on_oldest: bool) -> int:
        """Opposition shows as a vote on an idea's oldest wording, also if it was cast before a split."""
        if self.value == NO_VOTE and self.opposes and is_on_oldest:
            return Stance.OPPOSES
        return self.value


NOT_VOTED = OwnVote(NO_VOTE, opposes=False)


@prepared
def _votes(voter: int, rules: Collection[int]) -> QuerySet[Vote, tuple[int, int, bool]]:
    return Vote.objects.filter(voter=voter, rule__in=rules).values_list("rule", "value", "opposes")


def votes_of(visitor: Visitor, rule_keys: Collection[int]) -> dict[int, OwnVote]:
    """The visitor's own votes, by the rule's primary key."""
    if not isinstance(visitor, User):
        return {}
    found = {}
    for batch in in_batches(rule_keys):
        for key, value, opposes in _votes(visitor.id, batch):
            found[key] = OwnVote(value, opposes)
    return found


def stances_of(visitor: Visitor, rules: Collection[Rule]) -> dict[int, int]:
    """The visitor's `Stance` on each rule, or `NO_VOTE`, by the rule's number."""
    votes = votes_of(visitor, [rule.id for rule in rules])
    return {
        rule.number: votes.get(rule.id, NOT_VOTED).stance(is_on_oldest=rule.number == rule.idea)
        for rule in rules
    }
