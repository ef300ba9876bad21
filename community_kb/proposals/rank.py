"""Finds a rule's place among all the rules, by counting those that are ahead of it."""

from collections.abc import Sequence
from typing import NamedTuple

from django.db.models import Q, QuerySet

from community_kb.knowledge.models import KnowledgeBase
from community_kb.proposals.models import GONE, RANK_ORDER, Rule
from community_kb.runtime.database.prepared import prepared
from community_kb.runtime.database.queries import RowCount


class Ranking(NamedTuple):
    #: The best rule has place 1.
    place: int
    #: How many rules are ranked. Rejected and withdrawn ones are not.
    total: int


def rank_of(rule: Rule) -> Ranking:
    """The rule's place by the votes as they stand."""
    figures = [getattr(rule, term.removeprefix("-")) for term in RANK_ORDER]
    [counts] = _counts_for_rank(rule.kb_id, *figures)
    all_rules, gone, gone_ahead, *ahead_by_field = counts
    live_ahead = sum(ahead_by_field) - gone_ahead
    return Ranking(place=live_ahead + 1, total=all_rules - gone)


@prepared
def _counts_for_rank(kb: int, *figures: int) -> QuerySet[KnowledgeBase, tuple[int, ...]]:
    """Counts all rules, those that are gone, those that are gone and ahead, and those ahead by each field.

    `figures` are one rule's values in the fields of `RANK_ORDER`. Rules that are gone (rejected or withdrawn)
    are counted apart for the caller to subtract, as excluding them would defeat the index.
    """
    ahead_by_field = _conditions_for_being_ahead(figures)
    rules = Rule.objects.filter(kb=kb)
    gone = rules.filter(status__in=GONE)
    gone_ahead = gone.filter(Q(*ahead_by_field, _connector=Q.OR))
    counts = [RowCount(gone), RowCount(gone_ahead)]
    counts += [RowCount(rules.filter(is_ahead)) for is_ahead in ahead_by_field]
    # Rules are numbered from 1 and never deleted, so the last number is the count of all rules.
    return KnowledgeBase.objects.filter(id=kb).order_by().values_list("last_rule_number", *counts)


def _conditions_for_being_ahead(figures: Sequence[int]) -> list[Q]:
    """One condition for each field of `RANK_ORDER`, given a rule's value in each.

    A condition matches the rules that are better in its field and tie in all earlier fields. For a rule with
    support 5 and idea 20, the first two are `support > 5` and `support = 5 and idea < 20`. No rule matches
    two conditions, and each is one range of an index.
    """
    conditions = []
    ties_so_far = Q()
    for term, figure in zip(RANK_ORDER, figures, strict=True):
        name = term.removeprefix("-")
        better = f"{name}__gt" if term.startswith("-") else f"{name}__lt"
        conditions.append(ties_so_far & Q((better, figure)))
        ties_so_far &= Q((name, figure))
    return conditions
