"""The lineup, kept so that a few ideas can be ranked anew without the rest."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from itertools import chain

from analysis.merging.lineup import Candidate, Lineup, line_up
from analysis.merging.ranking import Rank
from analysis.merging.replacing import corrected_rules
from analysis.merging.terms import Proposal, Snapshot, Status, Verdict
from analysis.remerging.detour import WholeMergeNeededError

#: The lower one ranks higher, or comes first in admission.
Key = tuple[int, ...]


@dataclass(frozen=True, slots=True)
class Seat:
    """Of a rule that is put to the solver."""

    candidate: Candidate
    rank: Key
    turn: Key


class Seating:
    def __init__(self, snapshot: Snapshot, lineup: Lineup) -> None:
        self.proposals = {proposal.id: proposal for proposal in snapshot.proposals}
        self.ranks: dict[int, Rank] = {}
        self.seats: dict[int, Seat] = {}
        self.settled: dict[int, Verdict] = {}
        self.locked = frozenset(lineup.locked)
        self._blank = replace(snapshot, proposals=(), formulas={}, orders=())
        self._meanings: dict[str, set[int]] = {}
        self._corrections: set[int] = set()
        self._take(snapshot.proposals, lineup)

    def change(self, proposals: Collection[Proposal], gone: Collection[int]) -> dict[int, Seat | None]:
        """Gives every rule that was looked at, with the seat that it had."""
        meanings = {proposal.meaning for proposal in proposals}
        meanings.update(
            self.proposals[rule].meaning
            for rule in chain(gone, (it.id for it in proposals))
            if rule in self.proposals
        )
        corrected = self._corrected_meanings(proposals)
        # Whether a correction counts depends on other ideas, so these are all lined up together.
        meanings |= corrected if meanings & corrected else set()
        before = {
            rule: self.proposals.pop(rule) for meaning in meanings for rule in self._meanings.pop(meaning, ())
        }
        now = {rule: it for rule, it in before.items() if rule not in gone} | {it.id: it for it in proposals}
        lineup = line_up(replace(self._blank, proposals=list(now.values())))
        if _binding(lineup.settled, now) != _binding(self.settled, before):
            raise WholeMergeNeededError
        seats = {rule: self.seats.pop(rule, None) for rule in before | now}
        for rule in before:
            self.ranks.pop(rule, None)
            self.settled.pop(rule, None)
            self._corrections.discard(rule)
        self._take(now.values(), lineup)
        return seats

    def _corrected_meanings(self, changed: Iterable[Proposal]) -> set[str]:
        new = {proposal.id: proposal for proposal in changed}
        corrections = [
            *(self.proposals[rule] for rule in self._corrections),
            *(it for it in new.values() if it.corrects is not None),
        ]
        rules = {rule for correction in corrections for rule in (correction.id, *corrected_rules(correction))}
        return {
            known[rule].meaning
            for known in (self.proposals, new)
            for rule in rules
            if rule is not None and rule in known
        }

    def _take(self, proposals: Iterable[Proposal], lineup: Lineup) -> None:
        for proposal in proposals:
            self.proposals[proposal.id] = proposal
            self._meanings.setdefault(proposal.meaning, set()).add(proposal.id)
            if proposal.corrects is not None:
                self._corrections.add(proposal.id)
        self.ranks |= {ranked.rule: ranked for ranked in lineup.ranks}
        self.settled |= lineup.settled
        for candidate in lineup.candidates:
            rank = self.ranks[candidate.id].key
            self.seats[candidate.id] = Seat(candidate, rank, (not candidate.approved, *rank))


def _binding(
    settled: Mapping[int, Verdict], proposals: Mapping[int, Proposal]
) -> set[tuple[int, str, Verdict]]:
    """The locked and the refuted rules among these, by which every other rule is judged."""
    found = (
        (rule, proposal.meaning, settled[rule]) for rule, proposal in proposals.items() if rule in settled
    )
    return {it for it in found if it[2].status is Status.LOCKED or it[2].is_refuted}
