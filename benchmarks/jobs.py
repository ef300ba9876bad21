"""The work that is timed. Each function prepares it, and returns it ready to run."""

import random
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from analysis import Algorithm, Budget, Document, Status, analyze
from analysis.language.formulas import Formula
from analysis.merging.merge import merge
from analysis.merging.terms import Proposal, Snapshot, Standing
from analysis.sat.encoding import Encoding
from analysis.sat.meaning import Meanings
from analysis.sat.solver import Answer, Solver
from benchmarks.workloads import Crowd, Workload


@dataclass(frozen=True)
class Pruned:
    core: list[int]
    redundant: list[int]
    checks: int


def pruning(workload: Workload, algorithm: Algorithm) -> Callable[[], Pruned]:
    """From the parsed file to the verified core."""
    document = workload.load()

    def work() -> Pruned:
        result = analyze(document, algorithm=algorithm).result
        return Pruned(result.having(Status.CORE), result.having(Status.REDUNDANT), result.checks)

    return work


def configuring(workload: Workload, rules: Sequence[int]) -> Callable[[], None]:
    """From those rules to one valid configuration, on a fresh solver."""
    document = workload.load()

    def work() -> None:
        encoding = Encoding(document.vocabulary)
        solver = Solver.over(encoding, Budget())
        solver.require(encoding.of(document.rules[rule].formula) for rule in rules)
        if solver.possible() is not Answer.YES:
            raise RuntimeError("No configuration was found.")

    return work


def explaining(workload: Workload) -> Callable[[], int]:
    """Every rule's reasons or witness."""
    analysis = analyze(workload.load())

    def work() -> int:
        vars(analysis).pop("explainer", None)  # A repeat starts with nothing remembered.
        return sum(analysis.explain(rule).complete for rule in analysis.result.verdicts)

    return work


def merging(workload: Workload, proposals: int, new: float, careless: float) -> Callable[[], Counter[Status]]:
    """Unapproved proposals on top of the workload's rules. Gives the proposals' statuses."""
    document, rng = workload.load(), random.Random(0)
    crowd = Crowd(document, rng)
    writers = rng.choices(
        [crowd.idea, crowd.careless, crowd.consequence],
        [new, careless, max(1 - new - careless, 0)],
        k=proposals,
    )
    snapshot = _snapshot(document, [write() for write in writers], rng)

    def work() -> Counter[Status]:
        verdicts = merge(snapshot).verdicts
        return Counter(verdict.status for rule, verdict in verdicts.items() if rule >= len(document.rules))

    return work


def _snapshot(document: Document, proposed: list[Formula], rng: random.Random) -> Snapshot:
    formulas = dict(enumerate([*(rule.formula for rule in document.rules), *proposed]))
    encoding = Encoding(document.vocabulary)
    meanings = Meanings(encoding)
    proposals = []
    for rule, formula in formulas.items():
        meaning = meanings.of(encoding.of(formula))
        if rule < len(document.rules):
            proposals.append(Proposal(rule, meaning, Standing.APPROVED))
        else:
            voters = rng.sample(range(1000), rng.randint(1, 3))
            proposals.append(Proposal(rule, meaning, Standing.OPEN, dict.fromkeys(voters, 1)))
    return Snapshot(document.vocabulary, proposals, formulas)
