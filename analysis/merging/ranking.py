"""Puts the rules in a strict order by their votes.

Rules that mean the same are wordings of one idea. The idea's *support* counts people, whichever wording they
voted on, and ranks it among the ideas. A wording's *score* ranks it among the wordings of its idea.

An idea can split when the variables change, so every vote is kept on a wording. Say that `size` is small or
large, Ann and Ben each propose a wording, and Cy disagrees with the idea. Then `medium` is added:

                                                             as one idea       after the split
                         votes                               support  score    support  score
    #1  size != small    Ann PREFERS, Cy OPPOSES                1       0         0       0
    #2  size = large     Ben PREFERS, Cy OPPOSES_ALONG          1       1         0       0
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from operator import attrgetter

from analysis.merging.inputs import Proposal, Stance, Standing

#: The fields of `Rank` by which rules are sorted. A minus puts the greater value first, as in Django.
ORDER = ("-support", "idea", "-score", "rule")
#: What a vote adds to the score of the wording that it is on.
_POINTS: dict[int, int] = {
    Stance.PREFERS: 1,
    Stance.AGREES: 0,
    Stance.DISLIKES: -1,
    Stance.OPPOSES: -1,
    Stance.OPPOSES_ALONG: 0,
}
# Opposing an idea costs its oldest wording a point. After a split, the oldest wording of a part may have only
# the copy of that vote, and then the copy costs the point.
_POINTS_ON_THE_OLDEST = _POINTS | {Stance.OPPOSES_ALONG: -1}


@dataclass(frozen=True, slots=True)
class Rank:
    """The figures that decide a rule's place."""

    rule: int
    #: The oldest rule with the same meaning, whose number stands for the idea.
    idea: int
    #: The people who back the idea, less those who oppose it.
    support: int
    #: The points of this wording, which rank it among the wordings of its idea.
    score: int
    #: The part of `score` that comes from people who agree with the idea and prefer no wording.
    agreed: int = 0

    @property
    def key(self) -> tuple[int, int, int, int]:
        """Sorts ranks as `ORDER` says, the highest first."""
        return -self.support, self.idea, -self.score, self.rule


def rank(proposals: Iterable[Proposal]) -> list[Rank]:
    """The ranks of the rules that are not rejected, the highest first."""
    ideas: dict[str, list[Proposal]] = {}
    for proposal in proposals:
        if proposal.standing is not Standing.REJECTED:
            ideas.setdefault(proposal.meaning, []).append(proposal)
    ranks = []
    for wordings in ideas.values():
        ranks += _ranks_within(wordings)
    return sorted(ranks, key=attrgetter("key"))


def _ranks_within(wordings: Sequence[Proposal]) -> list[Rank]:
    """The ranks of one idea's wordings. A person counts once for the idea, however many they voted on."""
    idea = min(wording.id for wording in wordings)
    people: defaultdict[int, set[Hashable]] = defaultdict(set)
    scores = {}
    for wording in wordings:
        points = _POINTS_ON_THE_OLDEST if wording.id == idea else _POINTS
        score = 0
        for voter, stance in wording.votes.items():
            people[stance].add(voter)
            score += points[stance]
        scores[wording.id] = score

    backers = people[Stance.PREFERS] | people[Stance.AGREES]
    opponents = (people[Stance.OPPOSES] | people[Stance.OPPOSES_ALONG]) - backers
    support = len(backers) - len(opponents)

    # Someone who only agrees gives a point to the wording that has the best score anyway, so agreeing never
    # changes which wording leads. Among equal scores, the oldest wording leads.
    only_agreeing = len(backers - people[Stance.PREFERS])
    leader = max(sorted(scores), key=scores.__getitem__)
    ranks = []
    for rule, score in scores.items():
        agreed = only_agreeing if rule == leader else 0
        ranks.append(Rank(rule, idea, support, score + agreed, agreed))
    return ranks
