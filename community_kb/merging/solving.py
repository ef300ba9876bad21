"""From a snapshot to verdicts. No transaction is open meanwhile."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from analysis.merging.lineup import Lineup, line_up
from analysis.merging.merge import merge
from analysis.merging.terms import Progress, Verdict
from community_kb.merging.models import Merge
from community_kb.merging.snapshots import Taken, fingerprint
from community_kb.merging.verdicts import verdicts_of
from community_kb.orders.reading import OrderBook


@dataclass(frozen=True)
class Solved:
    """`checks` is `None` if the solver was not needed."""

    taken: Taken
    lineup: Lineup
    fingerprint: str
    verdicts: Mapping[int, Verdict]
    proven: bool
    checks: int | None
    orders: OrderBook


def solve(taken: Taken, previous: Merge | None, progress: Progress) -> Solved:
    lineup = line_up(taken.snapshot)
    settled = (
        (rule, taken.seen[rule], verdict.status.value, verdict.is_refuted, verdict.replaced_by)
        for rule, verdict in sorted(lineup.settled.items())
    )
    question = fingerprint(taken, [*settled, *lineup.candidates])
    if previous and previous.fingerprint == question:
        # The same rules in the same order, as after a change to a note, or a vote that moves no rule.
        return Solved(taken, lineup, question, verdicts_of(previous), previous.proven, None, taken.orders)
    result = merge(taken.snapshot, progress=progress)
    orders = replace(taken.orders, batches=list(result.orders))
    return Solved(taken, lineup, question, result.verdicts, result.proven, result.checks, orders)
