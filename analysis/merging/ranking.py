"""From votes to a strict order. Rules that mean the same are one idea, and pool their votes."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from operator import attrgetter

from analysis.merging.terms import Proposal, Standing

#: The fields of `Rank` that decide, in turn. After a minus, the higher value ranks higher.
ORDER = ("-support", "idea", "-score", "rule")


@dataclass(frozen=True, slots=True)
class Rank:
    """`idea` is the oldest rule with the same meaning."""

    rule: int
    idea: int
    support: int
    score: int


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
    for term in reversed(ORDER):
        ranks.sort(key=attrgetter(term.removeprefix("-")), reverse=term.startswith("-"))
    return ranks
