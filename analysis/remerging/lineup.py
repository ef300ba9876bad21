"""Keeps the lineup up to date: the rules' ranks, and which rules are *candidates* that go on to admission.

An idea's rank depends on its own votes alone. So it is enough to run `merging.lineup.line_up` on just the
ideas that have changed, each with all its wordings.

Corrections are the exception, as the support of a correction decides whether other rules are replaced. An
idea is *tied* if one of its wordings is a correction, or is corrected by one. If any tied idea changes, all
the tied ideas are lined up again.
"""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeVar

from analysis.merging.inputs import Proposal, Snapshot
from analysis.merging.lineup import Candidate, Lineup, line_up
from analysis.merging.ranking import Rank
from analysis.merging.replacing import corrected_rules
from analysis.merging.results import Status, Verdict
from analysis.remerging import WholeMergeNeededError

Entry = TypeVar("Entry")


class Place(NamedTuple):
    """A candidate's place in admission's queue. A lesser place comes first, so approved rules lead."""

    is_unapproved: bool
    #: `Rank.key`, which is lower for a rule that ranks higher.
    rank: tuple[int, ...]


@dataclass(frozen=True)
class Moves:
    """What a change did to the lineup.

    A candidate counts as having both departed and arrived if its old verdict says nothing any more: if its
    formula has changed, it has lost its approval, or its twin (a rejected rule of the same meaning) changes.
    """

    #: Every rule that was lined up again, or is gone.
    touched: set[int]
    #: The touched rules whose `Rank` has changed, or that have gained or lost a rank.
    reranked: set[int]
    #: The new candidates.
    arrived: set[int]
    #: The former candidates, each with the place that it had.
    departed: dict[int, Place]
    #: The candidates whose place has changed, each with its old place.
    moved: dict[int, Place]


class CurrentLineup:
    """Has what a `Lineup` has, but by rule, so that single rules can be taken out and put back."""

    def __init__(self, snapshot: Snapshot, lineup: Lineup) -> None:
        self.proposals: dict[int, Proposal] = {}
        self.ranks: dict[int, Rank] = {}
        self.candidates: dict[int, Candidate] = {}
        self.places: dict[int, Place] = {}
        #: The verdict on each rule that is not a candidate.
        self.settled: dict[int, Verdict] = {}
        self.locked = frozenset(lineup.locked)
        self._empty_snapshot = replace(snapshot, proposals=(), formulas={}, orders=())
        #: The rules with each meaning.
        self._wordings: dict[str, set[int]] = {}
        self._corrections: set[int] = set()
        for proposal in snapshot.proposals:
            self._add(proposal)
        self._store(lineup)

    def change(self, proposals: Collection[Proposal], gone: Collection[int], rewritten: set[int]) -> Moves:
        """Takes new or changed proposals and the rules that are gone, and lines up the ideas that they touch.

        `rewritten` has the rules whose formula has changed. It gives up if the locked or the refuted rules
        change, as every other rule is judged by them.
        """
        touched = self._replace_proposals(proposals, gone)
        old_statuses = self._locked_and_refuted(touched)
        old_ranks = _pop_all(self.ranks, touched)
        old_candidates = _pop_all(self.candidates, touched)
        old_places = _pop_all(self.places, touched)
        _pop_all(self.settled, touched)

        present = [self.proposals[rule] for rule in sorted(touched) if rule in self.proposals]
        self._store(line_up(replace(self._empty_snapshot, proposals=present)))
        if self._locked_and_refuted(touched) != old_statuses or not rewritten.isdisjoint(old_statuses):
            raise WholeMergeNeededError("The locked or the refuted rules have changed.")

        staying = {rule for rule, old in old_candidates.items() if self._is_still_candidate(old)} - rewritten
        return Moves(
            touched=touched,
            reranked={rule for rule in touched if self.ranks.get(rule) != old_ranks.get(rule)},
            arrived={rule for rule in touched if rule in self.candidates} - staying,
            departed={rule: place for rule, place in old_places.items() if rule not in staying},
            moved={rule: old_places[rule] for rule in staying if old_places[rule] != self.places[rule]},
        )

    def _is_still_candidate(self, old: Candidate) -> bool:
        """Whether a rule that was a candidate before the change still is, with no new test to pass.

        To be approved only moves a rule forward in the queue. But a rule that loses its approval must pass
        the tests for unapproved rules.
        """
        new = self.candidates.get(old.id)
        if new is None or new.twin != old.twin:
            return False
        has_lost_approval = old.approved and not new.approved
        return not has_lost_approval

    def _replace_proposals(self, proposals: Collection[Proposal], gone: Collection[int]) -> set[int]:
        """Puts the new proposals in place, and gives the rules that must be lined up again."""
        changed = {proposal.id for proposal in proposals}.union(gone)
        # A change can move a rule to another idea, or make or end a tie. So look before it and after it.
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
        wordings = [self._wordings[meaning] for meaning in meanings]
        return changed.union(*wordings)

    def _tied_meanings(self) -> set[str]:
        """The meanings of all corrections, and of the rules that they correct."""
        tied = set(self._corrections)
        for correction in self._corrections:
            tied.update(corrected_rules(self.proposals[correction]))
        return self._meanings_of(tied)

    def _meanings_of(self, rules: Iterable[int]) -> set[str]:
        return {self.proposals[rule].meaning for rule in rules if rule in self.proposals}

    def _locked_and_refuted(self, rules: Iterable[int]) -> dict[int, Status]:
        """The status of each locked or refuted rule among these."""
        statuses = {}
        for rule in rules:
            verdict = self.settled.get(rule)
            if verdict and (verdict.status is Status.LOCKED or verdict.is_refuted):
                statuses[rule] = verdict.status
        return statuses

    def _add(self, proposal: Proposal) -> None:
        self.proposals[proposal.id] = proposal
        self._wordings.setdefault(proposal.meaning, set()).add(proposal.id)
        if corrected_rules(proposal):
            self._corrections.add(proposal.id)

    def _store(self, lineup: Lineup) -> None:
        self.ranks.update((ranked.rule, ranked) for ranked in lineup.ranks)
        self.settled.update(lineup.settled)
        for candidate in lineup.candidates:
            self.candidates[candidate.id] = candidate
            self.places[candidate.id] = Place(not candidate.approved, self.ranks[candidate.id].key)


def _pop_all(entries: dict[int, Entry], rules: Iterable[int]) -> dict[int, Entry]:
    """Takes out the entries of those rules that have one, and gives them."""
    return {rule: entries.pop(rule) for rule in rules if rule in entries}
