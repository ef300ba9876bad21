"""Sets aside the rules that would spoil the set, since from a contradiction everything follows."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from analysis.merging.admitted_rules import Gate
from analysis.merging.completions import Completions
from analysis.merging.lineup import Candidate, Lineup
from analysis.merging.lookahead import GLANCE, Forecast
from analysis.merging.terms import UNDECIDED, Example, Progress, Status, Verdict
from analysis.merging.workings import Workings
from analysis.orders import Batch
from analysis.sat.circuit import TRUE, Lit
from analysis.sat.encoding import Encoding
from analysis.sat.solver import Solver

_STAGE = "Checking for conflicts"


@dataclass(frozen=True)
class Admission:
    set_aside: dict[int, Verdict]
    proven: bool
    orders: Sequence[Batch]


def admit(
    lineup: Lineup,
    rules: Mapping[int, Lit],
    examples: Sequence[Example],
    orders: Sequence[Batch],
    encoding: Encoding,
    background: Solver,
    progress: Progress,
    workings: Workings | None = None,
) -> Admission:
    """Approved rules first, then the rest, each from the highest rank down."""
    candidates, refuted = lineup.candidates, {rule: rules[rule] for rule in lineup.refuted}
    progress(_STAGE, 0, len(candidates))
    approved = [candidate for candidate in candidates if candidate.approved]
    queue = unapproved = [candidate for candidate in candidates if not candidate.approved]
    # If the approved rules hold all together, each would have been admitted on its own.
    solver = background.given(rules[candidate.id] for candidate in approved)
    gate = Gate(encoding, solver, examples, refuted)
    if gate.clash(TRUE):
        solver, queue = background.given([]), approved + unapproved
        gate = Gate(encoding, solver, examples, refuted)
        if not gate.check_background():
            unjudged = [
                replace(batch, forbidden=0, undecided=(1 << len(batch.weights)) - 1) for batch in orders
            ]
            return Admission({candidate.id: UNDECIDED for candidate in candidates}, False, unjudged)
    # An unapproved rule needs a sample for every value, and an approved one only a few in all.
    gate.forecast = Forecast(
        solver, [rules[candidate.id] for candidate in queue], thorough=len(unapproved) > GLANCE
    )
    completions, set_aside = Completions(orders, encoding, solver), {}

    def judge(positions: range) -> None:
        for position in positions:
            progress(_STAGE, len(candidates) - len(queue) + position + 1, len(candidates))
            candidate, rule = queue[position], rules[queue[position].id]
            if candidate.twin is None and solver.plainly_implies(rule):
                continue  # It changes nothing, so it can spoil nothing.
            gate.forecast.position = position
            if verdict := objection(candidate, rule, gate, completions):
                set_aside[candidate.id] = verdict
                if workings:
                    workings.evidence.put(candidate.id, gate.evidence(rule, verdict))
            else:
                gate.admit(rule)

    judge(range(len(queue) - len(unapproved)))
    if orders:
        # No later rule is admitted that forbids an order, so these statuses are final.
        progress("Judging the orders", 0, 0)
        completions.judge()
    judge(range(len(queue) - len(unapproved), len(queue)))
    if workings:
        gate.forecast = Forecast(solver)
        workings.gate = gate
    doubts = [
        gate.has_doubts,
        gate.refutations.has_doubts,
        *(verdict.undecided for verdict in set_aside.values()),
    ]
    doubts += [bool(batch.undecided and unapproved) for batch in completions.batches]
    return Admission(set_aside, not any(doubts), completions.completed())


def objection(candidate: Candidate, rule: Lit, gate: Gate, completions: Completions) -> Verdict | None:
    if verdict := gate.clash(rule):
        return verdict
    if candidate.approved:
        return None
    if candidate.twin is not None:
        verdict = Verdict(Status.HELD, twin=candidate.twin)
    verdict = verdict or gate.lost_value(rule) or gate.revival(rule)
    if not completions.batches or (verdict and verdict.undecided):
        return verdict
    found = completions.forbidden_by(rule, gate.forecast.possible)
    if verdict is None and found.first is None:
        return None if found.is_complete else UNDECIDED
    held = verdict or Verdict(Status.HELD, order=found.first)
    return replace(held, orders_forbidden=found.count if found.is_complete else None)
