"""From votes to a strict order. Rules that mean the same are one idea, and pool their votes."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from operator import attrgetter

from analysis.merging.terms import Proposal, Stance, Standing

#: The fields of `Rank` that decide, in turn. After a minus, the higher value ranks higher.
ORDER = ("-support", "idea", "-score", "rule")
_SCORES: dict[int, int] = {Stance.PREFERS: 1, Stance.AGREES: 0, Stance.DISLIKES: -1, Stance.OPPOSES: -1}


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
    people: defaultdict[int, set[Hashable]] = defaultdict(set)
    scores = {}
    for wording in wordings:
        scores[wording.id] = sum(map(_SCORES.__getitem__, wording.votes.values()))
        for voter, stance in wording.votes.items():
            people[stance].add(voter)
    backers = people[Stance.PREFERS] | people[Stance.AGREES]
    support, agreed = (
        len(backers) - len(people[Stance.OPPOSES] - backers),
        len(backers - people[Stance.PREFERS]),
    )
    idea, lead = min(scores), max(sorted(scores), key=scores.__getitem__)
    return [
        Rank(rule, idea, support, score + agreed, agreed)
        if rule == lead
        else Rank(rule, idea, support, score)
        for rule, score in scores.items()
    ]


def spread_opposition(wordings: Sequence[Proposal]) -> Iterator[tuple[Hashable, int, int]]:
    """For the rules of one idea, whose meanings may have come apart: so that opposition goes with each part.

    Gives each voter, the rule that has their opposition, and the oldest rule of a part that must get it too.
    """
    parts: dict[str, list[Proposal]] = {}
    for wording in sorted(wordings, key=attrgetter("id")):
        parts.setdefault(wording.meaning, []).append(wording)
    opposed = {
        voter: wording.id
        for wording in wordings
        for voter, stance in wording.votes.items()
        if stance == Stance.OPPOSES
    }
    for part, (voter, source) in product(parts.values(), opposed.items()):
        if part[0].votes.get(voter, 0) <= 0 and all(rule.votes.get(voter) != Stance.OPPOSES for rule in part):
            yield voter, source, part[0].id
