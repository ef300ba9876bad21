"""All of a merge that needs no solver: who takes part, and in which order."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from analysis.merging.ranking import Rank, rank
from analysis.merging.replacing import replacements
from analysis.merging.terms import Snapshot, Standing, Status, Verdict


class Candidate(NamedTuple):
    """A rule that is put to the solver. `twin` is a rejected rule that an unapproved one repeats.

    `meaning` lets a caller tell whether two lineups put the same question. The solver never reads it.
    """

    id: int
    meaning: str = ""
    approved: bool = True
    twin: int | None = None


@dataclass(frozen=True)
class Lineup:
    """`locked` and `candidates` run from the highest rank down. All but candidates are `settled`."""

    ranks: list[Rank]
    locked: list[int]
    candidates: list[Candidate]
    settled: Mapping[int, Verdict]
    #: One rule for each refuted meaning, oldest first.
    refuted: Sequence[int] = ()


def line_up(snapshot: Snapshot) -> Lineup:
    proposals = {proposal.id: proposal for proposal in snapshot.proposals}
    rejected = sorted(rule for rule, proposal in proposals.items() if proposal.standing is Standing.REJECTED)
    twins = {proposals[rule].meaning: rule for rule in reversed(rejected)}
    refuted = {
        proposal.meaning: rule
        for rule in reversed(rejected)
        if (proposal := proposals[rule]).is_refuted and proposal.has_formula
    }
    settled = dict.fromkeys(rejected, Verdict(Status.REJECTED))
    settled |= dict.fromkeys(refuted.values(), Verdict(Status.REJECTED, is_refuted=True))
    ranks, locked, candidates = rank(snapshot.proposals), [], []
    corrections = replacements(proposals, {ranked.rule: ranked.support for ranked in ranks}, snapshot.quorum)
    for ranked in ranks:
        proposal = proposals[ranked.rule]
        if proposal.id in corrections.replaced:
            settled[proposal.id] = Verdict(Status.REPLACED, replaced_by=corrections.replaced[proposal.id])
        elif proposal.id in corrections.waiting:
            settled[proposal.id] = Verdict(Status.WAITING, replaced_by=corrections.waiting[proposal.id])
        elif proposal.standing is Standing.LOCKED:
            locked.append(proposal.id)
            settled[proposal.id] = Verdict(Status.LOCKED)
        elif proposal.standing is Standing.APPROVED:
            candidates.append(Candidate(proposal.id, proposal.meaning))
        elif ranked.support < snapshot.quorum:
            settled[proposal.id] = Verdict(Status.WAITING)
        else:
            candidates.append(Candidate(proposal.id, proposal.meaning, False, twins.get(proposal.meaning)))
    return Lineup(ranks, locked, candidates, settled, sorted(refuted.values()))
