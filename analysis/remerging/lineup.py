"""The lineup, kept so that a few ideas can be ranked again without the rest.

An idea's rank depends on its own votes alone. Whether it takes part depends on other ideas only through
corrections. So it is enough to line up the changed ideas, and with a corrected or correcting one, all such.
"""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

from analysis.merging.lineup import Candidate, Lineup, line_up
from analysis.merging.ranking import Rank
from analysis.merging.replacing import corrected_rules
from analysis.merging.terms import Proposal, Snapshot, Status, Verdict
from analysis.remerging import WholeMergeNeededError


class Turn(NamedTuple):
    """A candidate's place in admission. The lower turn comes first, and the lower `rank` is the higher."""

    is_unapproved: bool
    rank: tuple[int, ...]


@dataclass(frozen=True)
class Moves:
    """What a change did to the lineup. A candidate that is another rule now has departed, and arrived."""

    #: Every rule that was lined up again, or is gone.
    touched: set[int]
    #: Those of them that have another rank, or have gained or lost one.
    reranked: set[int]
    arrived: set[int]
    #: These two have the turn that each candidate had before.
    departed: dict[int, Turn]
    moved: dict[int, Turn]


class CurrentLineup:
    def __init__(self, snapshot: Snapshot, lineup: Lineup) -> None:
        self.proposals: dict[int, Proposal] = {}
        self.ranks: dict[int, Rank] = {}
        self.candidates: dict[int, Candidate] = {}
        self.turns: dict[int, Turn] = {}
        self.settled: dict[int, Verdict] = {}
        self.locked = frozenset(lineup.locked)
        self._empty = replace(snapshot, proposals=(), formulas={}, orders=())
        self._wordings: dict[str, set[int]] = {}
        self._corrections: set[int] = set()
        for proposal in snapshot.proposals:
            self._add(proposal)
        self._take(lineup)

    def change(self, proposals: Collection[Proposal], gone: Collection[int], rewritten: set[int]) -> Moves:
        """Gives up if the locked or the refuted rules change, as every other rule is judged by them."""
        touched = self._replace(proposals, gone)
        old_binding = self._binding(touched)
        old_ranks = {rule: self.ranks.pop(rule) for rule in touched if rule in self.ranks}
        old_candidates = {rule: self.candidates.pop(rule) for rule in touched if rule in self.candidates}
        old_turns = {rule: self.turns.pop(rule) for rule in old_candidates}
        for rule in touched:
            self.settled.pop(rule, None)

        present = [self.proposals[rule] for rule in sorted(touched) if rule in self.proposals]
        self._take(line_up(replace(self._empty, proposals=present)))
        if self._binding(touched) != old_binding or not rewritten.isdisjoint(old_binding):
            raise WholeMergeNeededError("The locked or the refuted rules have changed.")

        staying = {rule for rule, old in old_candidates.items() if self._stays(old)} - rewritten
        reranked = {rule for rule in touched if self.ranks.get(rule) != old_ranks.get(rule)}
        arrived = {rule for rule in touched if rule in self.candidates} - staying
        departed = {rule: turn for rule, turn in old_turns.items() if rule not in staying}
        moved = {rule: old_turns[rule] for rule in staying if old_turns[rule] != self.turns[rule]}
        return Moves(touched, reranked, arrived, departed, moved)

    def _stays(self, old: Candidate) -> bool:
        """An approval is only a move to an earlier turn. A rule that loses it must meet stricter tests."""
        new = self.candidates.get(old.id)
        return new is not None and new.twin == old.twin and new.approved >= old.approved

    def _replace(self, proposals: Collection[Proposal], gone: Collection[int]) -> set[int]:
        """Puts the new proposals in place, and gives the rules that must be lined up again."""
        changed = {proposal.id for proposal in proposals}.union(gone)
        meanings = self._meanings_of(changed)
        tied = self._tied_meanings()
        for rule in changed & self.proposals.keys():
            old = self.proposals.pop(rule)
            self._wordings[old.meaning].remove(rule)
            self._corrections.discard(rule)
        for proposal in proposals:
            self._add(proposal)
        meanings |= self._meanings_of(changed)
        tied |= self._tied_meanings()
        if meanings & tied:
            meanings |= tied
        return changed.union(*(self._wordings[meaning] for meaning in meanings))

    def _tied_meanings(self) -> set[str]:
        """The meanings of all corrections, and of the rules that they correct."""
        tied = set(self._corrections)
        for correction in self._corrections:
            tied.update(corrected_rules(self.proposals[correction]))
        return self._meanings_of(tied)

    def _meanings_of(self, rules: Iterable[int]) -> set[str]:
        return {self.proposals[rule].meaning for rule in rules if rule in self.proposals}

    def _binding(self, rules: Iterable[int]) -> dict[int, Status]:
        """The locked and the refuted rules among these."""
        settled = [(rule, self.settled[rule]) for rule in rules if rule in self.settled]
        return {
            rule: verdict.status
            for rule, verdict in settled
            if verdict.status is Status.LOCKED or verdict.is_refuted
        }

    def _add(self, proposal: Proposal) -> None:
        self.proposals[proposal.id] = proposal
        self._wordings.setdefault(proposal.meaning, set()).add(proposal.id)
        if corrected_rules(proposal):
            self._corrections.add(proposal.id)

    def _take(self, lineup: Lineup) -> None:
        self.ranks.update((ranked.rule, ranked) for ranked in lineup.ranks)
        self.settled.update(lineup.settled)
        for candidate in lineup.candidates:
            self.candidates[candidate.id] = candidate
            self.turns[candidate.id] = Turn(not candidate.approved, self.ranks[candidate.id].key)
