"""Keeps each rule's idea, support and score in step with the votes.

These figures are stored on the rule, so that lists need not count votes. They are worked out by `rank`, the
function that ranks the rules in a merge, so a list and a merge agree.
"""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Sequence
from itertools import groupby
from typing import Any, NamedTuple

from django.db.models import Case, IntegerField, QuerySet, When

from analysis.merging.inputs import Proposal, Stance
from analysis.merging.ranking import Rank, rank
from community_kb.knowledge.models import KnowledgeBase, Suspension
from community_kb.proposals.models import GONE, NO_VOTE, Rule, Standing, Vote
from community_kb.runtime.database.prepared import prepared
from community_kb.runtime.database.queries import in_batches

#: The primary keys of a rule and of a voter, and the voter's `Stance` on the rule.
_CountedVote = tuple[int, int, int]

# Turns a vote's two columns into one `Stance`. `value` is the vote on this very wording, and `opposes` says
# that the voter is against its idea. A row with `NO_VOTE` exists only to record such opposition.
#
#   value               opposes   stance
#   PREFERS or AGREES   either    the same as the value
#   DISLIKES            false     DISLIKES
#   DISLIKES            true      OPPOSES
#   OPPOSES             true      OPPOSES
#   NO_VOTE             true      OPPOSES_ALONG, as the vote against the idea was cast on another wording
_STANCE = Case(
    When(value=NO_VOTE, then=Stance.OPPOSES_ALONG.value),
    When(value=Stance.DISLIKES.value, opposes=True, then=Stance.OPPOSES.value),
    default="value",
    output_field=IntegerField(),
)


class Figures(NamedTuple):
    """The columns of a `Rule` that follow from the votes."""

    #: The number of the idea's oldest wording, by which the idea is known.
    idea: int
    #: How many people back the idea, less those who oppose it.
    support: int
    #: The points of this wording, which rank it among the wordings of its idea.
    score: int
    #: Whether one vote could change which of the idea's wordings leads.
    is_close: bool


def counted_votes(kb: int, rules: QuerySet[Rule]) -> QuerySet[Vote, _CountedVote]:
    """The votes that count on these rules, which are all but those of suspended people."""
    suspended = Suspension.objects.filter(kb=kb).values("user")
    votes = Vote.objects.filter(rule__in=rules.values("id")).exclude(voter__in=suspended)
    return votes.values_list("rule", "voter", _STANCE)


@prepared
def votes_on_ideas(kb: int, meanings: Collection[str]) -> QuerySet[Vote, _CountedVote]:
    return counted_votes(kb, Rule.objects.filter(kb=kb, meaning__in=meanings))


def by_rule(votes: Iterable[_CountedVote]) -> defaultdict[int, dict[Hashable, int]]:
    """Groups votes by their rule's primary key. Each group has the stance of each voter."""
    stances: defaultdict[int, dict[Hashable, int]] = defaultdict(dict)
    for rule_key, voter, stance in votes:
        stances[rule_key][voter] = stance
    return stances


def tally(kb: KnowledgeBase, meanings: Iterable[str]) -> None:
    """Counts the votes on the rules with these meanings, and stores the figures that have changed.

    Call it inside a change, with every meaning whose rules or votes the change has touched.
    """
    for batch in in_batches(set(meanings)):
        for figures, rule_keys in _changed_figures(kb, batch).items():
            for keys in in_batches(rule_keys):
                Rule.objects.filter(id__in=keys).update(**figures._asdict())


@prepared
def _rules(kb: int, meanings: Collection[str]) -> QuerySet[Rule, tuple[Any, ...]]:
    rules = Rule.objects.filter(kb=kb, meaning__in=meanings).order_by()
    return rules.values_list("id", "number", "meaning", "standing", *Figures._fields)


def _changed_figures(kb: KnowledgeBase, meanings: Collection[str]) -> dict[Figures, list[int]]:
    """The primary keys of the rules whose figures are out of date, grouped by the figures that they need."""
    votes = by_rule(votes_on_ideas(kb.id, meanings))
    proposals = []
    key_of = {}
    stored_figures = {}
    for key, number, meaning, standing, *stored in _rules(kb.id, meanings):
        # `rank` skips a rule that it knows to be rejected, but every rule needs figures. So it is not told
        # the standing. Instead, a made-up meaning keeps a rejected or withdrawn rule out of the live idea.
        group = _group_of(number, meaning, standing)
        proposals.append(Proposal(number, meaning=group, votes=votes[key]))
        key_of[number] = key
        stored_figures[number] = tuple(stored)

    changed = defaultdict(list)
    for number, figures in figures_of(proposals).items():
        if figures != stored_figures[number]:
            changed[figures].append(key_of[number])
    return changed


def _group_of(number: int, meaning: str, standing: str) -> str:
    """A text that is the same for the rules that are shown as one idea.

    Rejected wordings are shown together, but apart from live ones. A withdrawn rule stands alone.
    """
    if standing not in GONE:
        return meaning
    if standing == Standing.REJECTED:
        return f"rejected {meaning}"
    return f"withdrawn {number}"


def figures_of(proposals: Iterable[Proposal]) -> dict[int, Figures]:
    """Ranks the proposals, and gives the figures of each by its number."""
    figures = {}
    for idea, ranks in groupby(rank(proposals), lambda ranked: ranked.idea):
        wordings = list(ranks)
        is_close = _is_close(wordings)
        for wording in wordings:
            figures[wording.rule] = Figures(idea, wording.support, wording.score, is_close)
    return figures


def _is_close(wordings: Sequence[Rank]) -> bool:
    """Whether one vote could change which wording leads. They must be given best first."""
    if len(wordings) == 1:
        return False
    leader, runner_up = wordings[:2]
    # `agreed` counts the people who back the idea and prefer no wording. Their points go to whichever wording
    # leads, so they are no part of the margin.
    margin = leader.score - leader.agreed - runner_up.score
    return margin <= 1
