"""From votes to a strict order. Rules that mean the same are one idea, and pool their votes."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from analysis.merging.terms import Proposal, Standing


@dataclass(frozen=True, slots=True)
class Rank:
    """`idea` is the oldest rule with the same meaning."""

    rule: int
    idea: int
    support: int
    score: int

    @property
    def key(self) -> tuple[int, int, int, int]:
        """The highest rank sorts first."""
        return -self.support, self.idea, -self.score, self.rule


def support_of(wordings: Sequence[Proposal]) -> int:
    """Each person counts once: for, if they back any wording; or else against, if they oppose the oldest."""
    oldest = min(wordings, key=lambda wording: wording.id)
    backers = {voter for wording in wordings for voter, value in wording.votes.items() if value > 0}
    return len(backers) - sum(voter not in backers for voter in oldest.votes)


def rank(proposals: Iterable[Proposal]) -> list[Rank]:
    """Highest first. Rejected rules take no part."""
    ideas: dict[str, list[Proposal]] = {}
    for proposal in proposals:
        if proposal.standing is not Standing.REJECTED:
            ideas.setdefault(proposal.meaning, []).append(proposal)
    ranks = []
    for wordings in ideas.values():
        idea, support = min(wording.id for wording in wordings), support_of(wordings)
        ranks += [Rank(wording.id, idea, support, sum(wording.votes.values())) for wording in wordings]
    return sorted(ranks, key=lambda ranked: ranked.key)
