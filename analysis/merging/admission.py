"""Sets aside the rules that would spoil the set, since from a contradiction everything follows."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from analysis.merging.forecast import GLANCE, Forecast
from analysis.merging.gate import UNDECIDED, Gate
from analysis.merging.lineup import Candidate
from analysis.merging.terms import Example, Progress, Status, Verdict
from analysis.sat.circuit import TRUE, Lit
from analysis.sat.encoding import Encoding
from analysis.sat.solver import Solver

_STAGE = "Checking for conflicts"


@dataclass(frozen=True)
class Admission:
    set_aside: dict[int, Verdict]
    proven: bool


def admit(
    candidates: Sequence[Candidate],
    rules: Mapping[int, Lit],
    examples: Sequence[Example],
    encoding: Encoding,
    background: Solver,
    progress: Progress,
) -> Admission:
    """Approved rules first, then the rest, each from the highest rank down."""
    progress(_STAGE, 0, len(candidates))
    approved = [candidate for candidate in candidates if candidate.approved]
    queue = [candidate for candidate in candidates if not candidate.approved]
    # If the approved rules hold all together, each would have been admitted on its own.
    solver = background.given(rules[candidate.id] for candidate in approved)
    gate = Gate(encoding, solver, examples)
    if gate.clash(TRUE):
        solver, queue = background.given([]), approved + queue
        gate = Gate(encoding, solver, examples)
        if not gate.check_background():
            return Admission({candidate.id: UNDECIDED for candidate in candidates}, proven=False)
    set_aside = {}
    lits = [rules[candidate.id] for candidate in queue]
    # An unapproved rule needs a sample for every value, and an approved one only a few in all.
    gate.forecast = Forecast(solver, lits, thorough=len(candidates) - len(approved) > GLANCE)
    for position, (candidate, rule) in enumerate(zip(queue, lits, strict=True)):
        progress(_STAGE, len(candidates) - len(queue) + position + 1, len(candidates))
        if candidate.twin is None and solver.plainly_implies(rule):
            continue  # It changes nothing, so it can spoil nothing.
        gate.forecast.position = position
        if verdict := _objection(candidate, rule, gate):
            set_aside[candidate.id] = verdict
        else:
            gate.admit(rule)
    undecided = any(verdict.undecided for verdict in set_aside.values())
    return Admission(set_aside, proven=not (undecided or gate.has_doubts))


def _objection(candidate: Candidate, rule: Lit, gate: Gate) -> Verdict | None:
    if verdict := gate.clash(rule):
        return verdict
    if candidate.approved:
        return None
    if candidate.twin is not None:
        return Verdict(Status.HELD, twin=candidate.twin)
    return gate.lost_value(rule)
