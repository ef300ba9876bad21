"""The part of a merge that needs no solver: it ranks the rules, and picks the *candidates* for admission.

Every other rule is *settled* here and now: as rejected, replaced, locked, or waiting for votes.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from analysis.merging.inputs import Proposal, Snapshot, Standing
from analysis.merging.ranking import Rank, rank
from analysis.merging.replacing import Replacements, replacements
from analysis.merging.results import Status, Verdict


class Candidate(NamedTuple):
    """A rule that goes on to admission."""

    id: int
    #: The merge never reads this. It is here so that two lineups differ if a rule's meaning has changed.
    meaning: str = ""
    approved: bool = True
    #: For an unapproved rule, the oldest rejected rule with the same meaning. A rule with a twin is held.
    twin: int | None = None


@dataclass(frozen=True)
class Lineup:
    """`ranks`, `locked` and `candidates` all run from the highest rank down."""

    ranks: list[Rank]
    locked: list[int]
    candidates: list[Candidate]
    #: The verdict on every rule that is not a candidate.
    settled: Mapping[int, Verdict]
    #: The rules that were rejected as false, oldest first. Of several with one meaning, only the oldest.
    refuted: Sequence[int] = ()


def line_up(snapshot: Snapshot) -> Lineup:
    proposals = {proposal.id: proposal for proposal in snapshot.proposals}
    rejected = [proposal for proposal in proposals.values() if proposal.standing is Standing.REJECTED]
    rejected.sort(key=lambda proposal: proposal.id)
    twins = _oldest_by_meaning(rejected)
    called_false = [proposal for proposal in rejected if proposal.is_refuted and proposal.has_formula]
    refuted = list(_oldest_by_meaning(called_false).values())
    settled = {proposal.id: Verdict(Status.REJECTED) for proposal in rejected}
    settled |= dict.fromkeys(refuted, Verdict(Status.REJECTED, is_refuted=True))

    ranks = rank(snapshot.proposals)
    supports = {ranked.rule: ranked.support for ranked in ranks}
    corrections = replacements(proposals, supports, snapshot.quorum)
    locked = []
    candidates = []
    for rule, support in supports.items():
        proposal = proposals[rule]
        if verdict := _verdict_by_corrections(rule, corrections):
            settled[rule] = verdict
        elif proposal.standing is Standing.LOCKED:
            locked.append(rule)
            settled[rule] = Verdict(Status.LOCKED)
        elif proposal.standing is Standing.APPROVED:
            candidates.append(Candidate(rule, proposal.meaning, approved=True))
        elif support < snapshot.quorum:
            settled[rule] = Verdict(Status.WAITING)
        else:
            twin = twins.get(proposal.meaning)
            candidates.append(Candidate(rule, proposal.meaning, approved=False, twin=twin))
    return Lineup(ranks, locked, candidates, settled, refuted)


def _oldest_by_meaning(oldest_first: Iterable[Proposal]) -> dict[str, int]:
    oldest: dict[str, int] = {}
    for proposal in oldest_first:
        oldest.setdefault(proposal.meaning, proposal.id)
    return oldest


def _verdict_by_corrections(rule: int, corrections: Replacements) -> Verdict | None:
    if rule in corrections.replaced:
        return Verdict(Status.REPLACED, replaced_by=corrections.replaced[rule])
    if rule in corrections.waiting:
        return Verdict(Status.WAITING, replaced_by=corrections.waiting[rule])
    return None
