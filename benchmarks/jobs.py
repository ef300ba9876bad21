"""The work that is timed.

Each job is a function that does the preparation, and returns the work as a function of no arguments.
`Meter.measure` times the two apart, and may run the work several times.
"""

import random
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from analysis import Algorithm, Budget, Document, Status, analyze
from analysis.language.formulas import Formula
from analysis.merging.inputs import Proposal, Snapshot, Standing
from analysis.merging.merge import merge
from analysis.sat.encoding import Encoding
from analysis.sat.meaning import Meanings
from analysis.sat.solver import Answer, Solver
from benchmarks.workloads import Crowd, Workload

#: Each unapproved proposal is supported by a few of this many voters.
_VOTERS = 1000
_MOST_SUPPORTERS = 3


@dataclass(frozen=True)
class Pruned:
    """What an algorithm found, as positions of rules in the workload, and how many searches it took."""

    core: list[int]
    redundant: list[int]
    checks: int


def pruning(workload: Workload, algorithm: Algorithm) -> Callable[[], Pruned]:
    """Times the way from the parsed file to the verified core."""
    document = workload.load()

    def work() -> Pruned:
        result = analyze(document, algorithm=algorithm).result
        return Pruned(result.having(Status.CORE), result.having(Status.REDUNDANT), result.checks)

    return work


def configuring(workload: Workload, rules: Sequence[int]) -> Callable[[], None]:
    """Times a fresh solver finding one configuration that obeys the rules at these positions."""
    document = workload.load()

    def work() -> None:
        encoding = Encoding(document.vocabulary)
        solver = Solver.over(encoding, Budget())
        solver.require(encoding.of(document.rules[rule].formula) for rule in rules)
        if solver.possible() is not Answer.YES:
            raise RuntimeError("No configuration was found.")

    return work


def explaining(workload: Workload) -> Callable[[], int]:
    """Times finding every rule's reasons or witness. The work gives how many explanations are complete."""
    analysis = analyze(workload.load())

    def work() -> int:
        # The explainer is a cached property. Without it, a repeat starts with nothing remembered.
        vars(analysis).pop("explainer", None)
        return sum(1 for rule in analysis.result.verdicts if analysis.explain(rule).complete)

    return work


def merging(
    workload: Workload, proposals: int, *, new_share: float = 0, careless_share: float = 0
) -> Callable[[], Counter[Status]]:
    """Times a whole merge of unapproved proposals on top of the workload's rules.

    The proposals that are neither new ideas nor careless follow from those rules. The work gives the number
    of proposals with each status.
    """
    document = workload.load()
    chance = random.Random(0)
    crowd = Crowd(document, chance)
    consequence_share = max(1 - new_share - careless_share, 0)
    writers = chance.choices(
        [crowd.idea, crowd.careless, crowd.consequence],
        weights=[new_share, careless_share, consequence_share],
        k=proposals,
    )
    snapshot = _snapshot(document, [write() for write in writers], chance)
    first_proposal = len(document.rules)

    def work() -> Counter[Status]:
        verdicts = merge(snapshot).verdicts
        return Counter(verdict.status for rule, verdict in verdicts.items() if rule >= first_proposal)

    return work


def _snapshot(document: Document, proposed: list[Formula], chance: random.Random) -> Snapshot:
    """A snapshot with the document's rules as approved, and after them the proposed ones as open."""
    approved = [rule.formula for rule in document.rules]
    formulas = dict(enumerate(approved + proposed))
    encoding = Encoding(document.vocabulary)
    meanings = Meanings(encoding)
    proposals = []
    for rule, formula in formulas.items():
        meaning = meanings.of(encoding.of(formula))
        if rule < len(approved):
            proposals.append(Proposal(rule, meaning, Standing.APPROVED))
        else:
            supporters = chance.sample(range(_VOTERS), chance.randint(1, _MOST_SUPPORTERS))
            proposals.append(Proposal(rule, meaning, Standing.OPEN, dict.fromkeys(supporters, 1)))
    return Snapshot(document.vocabulary, proposals, formulas)
