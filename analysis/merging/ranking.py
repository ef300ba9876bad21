"""From votes to a strict order. Rules that mean the same are one idea, and pool their votes."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from operator import attrgetter

from analysis.merging.terms import Proposal, Stance, Standing

#: The fields of `Rank` that decide, in turn. After a minus, the higher value ranks higher.
ORDER = ("-support", "idea", "-score", "rule")
#: What a vote adds to the score of the wording that it is on.
_POINTS: dict[int, int] = {
    Stance.PREFERS: 1,
    Stance.AGREES: 0,
    Stance.DISLIKES: -1,
    Stance.OPPOSES: -1,
    Stance.OPPOSES_ALONG: 0,
}
# Opposition is cast on an idea's oldest wording. When the idea splits, each part has an oldest of its own.
_POINTS_ON_THE_OLDEST = _POINTS | {Stance.OPPOSES_ALONG: -1}


@dataclass(frozen=True, slots=True)
class Rank:
    """`idea` is the oldest rule with the same meaning.

    `agreed` is the part of `score` from plain agreement.
    """

    rule: int
    idea: int
    support: int
    score: int
    agreed: int = 0

    @property
    def key(self) -> tuple[int, int, int, int]:
        """By `ORDER`. The lower one ranks higher."""
        return -self.support, self.idea, -self.score, self.rule


def rank(proposals: Iterable[Proposal]) -> list[Rank]:
    """Highest first. Rejected rules take no part."""
    ideas: dict[str, list[Proposal]] = {}
    for proposal in proposals:
        if proposal.standing is not Standing.REJECTED:
            ideas.setdefault(proposal.meaning, []).append(proposal)
    return sorted(
        (ranked for wordings in ideas.values() for ranked in _ranks_within(wordings)), key=attrgetter("key")
    )


def _ranks_within(wordings: Sequence[Proposal]) -> list[Rank]:
    """Each person counts once for the idea.

    Agreeing adds to the wording that leads, so it changes no lead.
    """
    idea = min(wording.id for wording in wordings)
    people: defaultdict[int, set[Hashable]] = defaultdict(set)
    scores = {}
    for wording in wordings:
        points = _POINTS_ON_THE_OLDEST if wording.id == idea else _POINTS
        scores[wording.id] = sum(map(points.__getitem__, wording.votes.values()))
        for voter, stance in wording.votes.items():
            people[stance].add(voter)
    backers = people[Stance.PREFERS] | people[Stance.AGREES]
    opponents = (people[Stance.OPPOSES] | people[Stance.OPPOSES_ALONG]) - backers
    support = len(backers) - len(opponents)
    agreed = len(backers - people[Stance.PREFERS])
    lead = max(sorted(scores), key=scores.__getitem__)
    return [
        Rank(rule, idea, support, score + agreed, agreed)
        if rule == lead
        else Rank(rule, idea, support, score)
        for rule, score in scores.items()
    ]
