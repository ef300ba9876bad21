"""Keeps each rule's idea, support and score in step with the votes, by the merge's own ranking."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable
from itertools import groupby
from typing import Any

from django.db.models import Case, IntegerField, QuerySet, When

from analysis.merging.ranking import rank
from analysis.merging.terms import Proposal, Stance
from community_kb.knowledge.models import KnowledgeBase, Suspension
from community_kb.proposals.models import GONE, NO_VOTE, Rule, Standing, Vote
from community_kb.runtime.database.prepared import prepared
from community_kb.runtime.database.queries import in_batches

_Figures = tuple[int, int, int, bool]


_Cast = tuple[int, int, int]

# Disliking a wording and opposing it come to the same as opposing it. Backing outweighs opposition.
_STANCE = Case(
    When(value=NO_VOTE, then=Stance.OPPOSES_ALONG.value),
    When(value=Stance.DISLIKES.value, opposes=True, then=Stance.OPPOSES.value),
    default="value",
    output_field=IntegerField(),
)


def counted_votes(kb: int, rules: QuerySet[Rule]) -> QuerySet[Vote, _Cast]:
    """Each as its rule's primary key, its voter and its stance. Those of suspended people are left out."""
    suspended = Suspension.objects.filter(kb=kb).values("user")
    votes = Vote.objects.filter(rule__in=rules.values("id")).exclude(voter__in=suspended)
    return votes.values_list("rule", "voter", _STANCE)


def by_rule(votes: Iterable[_Cast]) -> defaultdict[int, dict[Hashable, int]]:
    found: defaultdict[int, dict[Hashable, int]] = defaultdict(dict)
    for rule, voter, value in votes:
        found[rule][voter] = value
    return found


@prepared
def votes_on_ideas(kb: int, meanings: Collection[str]) -> QuerySet[Vote, _Cast]:
    return counted_votes(kb, Rule.objects.filter(kb=kb, meaning__in=meanings))


@prepared
def _rules(kb: int, meanings: Collection[str]) -> QuerySet[Rule, tuple[Any, ...]]:
    rules = Rule.objects.filter(kb=kb, meaning__in=meanings).order_by()
    return rules.values_list("id", "number", "meaning", "standing", "idea", "support", "score", "is_close")


def tally(kb: KnowledgeBase, meanings: Iterable[str]) -> None:
    """Call it inside a change, for every meaning whose rules or votes it touched."""
    for batch in in_batches(set(meanings)):
        votes = by_rule(votes_on_ideas(kb.id, batch))
        stored = {row[1]: row for row in _rules(kb.id, batch)}
        proposals = (
            Proposal(number, _group(number, meaning, standing), votes=votes[key])
            for key, number, meaning, standing, *_ in stored.values()
        )
        changed: dict[_Figures, list[int]] = {}
        for number, figures in figures_of(proposals).items():
            if figures != stored[number][4:]:
                changed.setdefault(figures, []).append(stored[number][0])
        for (idea, support, score, is_close), keys in changed.items():
            for some in in_batches(keys):
                Rule.objects.filter(id__in=some).update(
                    idea=idea, support=support, score=score, is_close=is_close
                )


def figures_of(proposals: Iterable[Proposal]) -> dict[int, _Figures]:
    """Each rule's `idea`, `support`, `score` and `is_close`."""
    figures: dict[int, _Figures] = {}
    for _, group in groupby(rank(proposals), lambda ranked: ranked.idea):
        wordings = list(group)
        is_close = len(wordings) > 1 and wordings[0].score - wordings[0].agreed - wordings[1].score <= 1
        figures |= {ranked.rule: (ranked.idea, ranked.support, ranked.score, is_close) for ranked in wordings}
    return figures


def _group(number: int, meaning: str, standing: str) -> str:
    """Rejected wordings are shown together, but apart from live ones. A withdrawn rule stands alone."""
    if standing not in GONE:
        return meaning
    return f"rejected {meaning}" if standing == Standing.REJECTED else f"withdrawn {number}"
