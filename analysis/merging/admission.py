"""Decides which candidates are admitted, and sets the others aside as in conflict or held.

Pruning needs this first. From a contradiction everything follows, so one bad rule would make the good ones
look redundant.

The candidates form a queue: the approved ones and then the rest, each from the highest rank down. A rule is
admitted if it passes the tests in `screening`, given the background and the rules admitted before it. So of
two rules that clash, the one further back in the queue is set aside.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from analysis.merging.admitted_rules import AdmittedRules
from analysis.merging.completions import Completions
from analysis.merging.encoded_snapshot import EncodedSnapshot
from analysis.merging.lineup import Candidate
from analysis.merging.lookahead import GLANCE, Lookahead
from analysis.merging.progress import Progress
from analysis.merging.proofs import MergeProofs
from analysis.merging.results import UNDECIDED, Verdict
from analysis.merging.screening import Screening
from analysis.orders import Batch
from analysis.sat.circuit import TRUE
from analysis.sat.solver import Solver

_STAGE = "Checking for conflicts"


@dataclass(frozen=True)
class Admission:
    set_aside: dict[int, Verdict]
    #: False if time ran out on anything that could have changed a verdict.
    proven: bool
    #: The snapshot's orders, each with its status. Each possible one is completed to a valid configuration.
    orders: Sequence[Batch]


def admit(
    snapshot: EncodedSnapshot, background: Solver, progress: Progress, proofs: MergeProofs | None = None
) -> Admission:
    """Judges all the candidates. `background` requires the feature tree and the locked rules.

    Raises `ImpossibleBackgroundError` if the background has no configuration, or rules out an example.
    """
    candidates = snapshot.lineup.candidates
    approved = [candidate for candidate in candidates if candidate.approved]
    unapproved = [candidate for candidate in candidates if not candidate.approved]
    progress(_STAGE, 0, len(candidates))

    # If the approved rules are free of conflict all together, they would all be admitted one by one too.
    # To test the rule `TRUE` for a conflict is to test just the rules that are admitted already.
    admitted = _admitted_at_once(approved, snapshot, background)
    if admitted.conflict(TRUE) is None:
        return _Queue(snapshot, admitted, progress, proofs).judge([], unapproved)

    admitted = _admitted_at_once([], snapshot, background)
    if not admitted.check_background():
        return _all_undecided(snapshot)
    return _Queue(snapshot, admitted, progress, proofs).judge(approved, unapproved)


def _admitted_at_once(
    candidates: Sequence[Candidate], snapshot: EncodedSnapshot, background: Solver
) -> AdmittedRules:
    solver = background.given(snapshot.rules[candidate.id] for candidate in candidates)
    refuted = {rule: snapshot.rules[rule] for rule in snapshot.lineup.refuted}
    return AdmittedRules(snapshot.encoding, solver, snapshot.examples, refuted)


def _all_undecided(snapshot: EncodedSnapshot) -> Admission:
    set_aside = {candidate.id: UNDECIDED for candidate in snapshot.lineup.candidates}
    orders = []
    for batch in snapshot.orders:
        every_order = (1 << len(batch.weights)) - 1
        orders.append(replace(batch, forbidden=0, undecided=every_order))
    return Admission(set_aside, proven=False, orders=orders)


class _Queue:
    """Judges, one by one, the candidates that are not in `admitted` from the start."""

    def __init__(
        self,
        snapshot: EncodedSnapshot,
        admitted: AdmittedRules,
        progress: Progress,
        proofs: MergeProofs | None,
    ) -> None:
        self._snapshot = snapshot
        self._admitted = admitted
        self._progress = progress
        self._proofs = proofs
        self._completions = Completions(snapshot.orders, snapshot.encoding, admitted.solver)
        self._set_aside: dict[int, Verdict] = {}

    def judge(self, approved: list[Candidate], unapproved: list[Candidate]) -> Admission:
        admitted = self._admitted
        queue = [self._snapshot.rules[candidate.id] for candidate in approved + unapproved]
        # To test an unapproved rule takes a sample configuration for every value, and an approved rule only
        # a few samples in all. So a thorough lookahead pays only if there are many unapproved rules.
        admitted.lookahead = Lookahead(admitted.solver, queue, thorough=len(unapproved) > GLANCE)

        total = len(self._snapshot.lineup.candidates)
        admitted_at_once = total - len(queue)
        for position, candidate in enumerate(approved):
            self._progress(_STAGE, admitted_at_once + position + 1, total)
            self._judge_candidate(candidate, position)
        if self._snapshot.orders:
            # Only an approved rule may forbid an order, so the orders' statuses are final from here on.
            self._progress("Judging the orders", 0, 0)
            self._completions.judge()
        for position, candidate in enumerate(unapproved, len(approved)):
            self._progress(_STAGE, admitted_at_once + position + 1, total)
            self._judge_candidate(candidate, position)

        if self._proofs:
            # The short way goes on with `admitted`, and has no queue to look ahead in.
            admitted.lookahead = Lookahead(admitted.solver)
            self._proofs.admitted = admitted
        proven = self._is_proven(has_unapproved=bool(unapproved))
        return Admission(self._set_aside, proven, self._completions.completed())

    def _judge_candidate(self, candidate: Candidate, position: int) -> None:
        admitted = self._admitted
        rule = self._snapshot.rules[candidate.id]
        if candidate.twin is None and admitted.solver.plainly_implies(rule):
            return  # The admitted rules imply it, so it rules out nothing new and is admitted.
        admitted.lookahead.position = position
        screening = Screening(rule, admitted, self._completions, candidate.twin)
        verdict = screening.verdict(is_approved=candidate.approved)
        if verdict is None:
            admitted.add(rule)
            return
        self._set_aside[candidate.id] = verdict
        if self._proofs:
            self._proofs.keep_evidence(candidate.id, screening.evidence(verdict))

    def _is_proven(self, *, has_unapproved: bool) -> bool:
        if self._admitted.has_doubts:
            return False
        if any(verdict.undecided for verdict in self._set_aside.values()):
            return False
        # An undecided order may be possible, and then an unapproved rule should not have forbidden it.
        has_undecided_orders = any(batch.undecided for batch in self._completions.batches)
        return not (has_unapproved and has_undecided_orders)
