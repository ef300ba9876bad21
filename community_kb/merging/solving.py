"""From a snapshot to verdicts. No transaction is open meanwhile."""

from collections.abc import Mapping
from dataclasses import dataclass

from analysis.merging.lineup import Lineup, line_up
from analysis.merging.merge import merge
from analysis.merging.terms import Progress, Verdict
from community_kb.merging.models import Merge
from community_kb.merging.snapshots import Taken, fingerprint
from community_kb.merging.verdicts import verdicts_of


@dataclass(frozen=True)
class Solved:
    """`checks` is `None` if the solver was not needed."""

    taken: Taken
    lineup: Lineup
    fingerprint: str
    verdicts: Mapping[int, Verdict]
    proven: bool
    checks: int | None


def solve(taken: Taken, previous: Merge | None, progress: Progress) -> Solved:
    lineup = line_up(taken.snapshot)
    question = fingerprint(taken, [*((rule, taken.seen[rule]) for rule in lineup.locked), *lineup.candidates])
    if previous and previous.fingerprint == question:
        # The same rules in the same order, as after a change to a note or to a rule below the quorum.
        before = verdicts_of(previous)
        verdicts = {
            **lineup.settled,
            **{candidate.id: before[candidate.id] for candidate in lineup.candidates},
        }
        return Solved(taken, lineup, question, verdicts, previous.proven, None)
    result = merge(taken.snapshot, progress=progress)
    return Solved(taken, lineup, question, result.verdicts, result.proven, result.checks)
