"""The steps of a merge, in order. The same snapshot always gives the same result."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from enum import StrEnum

from analysis.gc_pause import collection_paused
from analysis.merging import corediag, textbook
from analysis.merging.admission import admit
from analysis.merging.enforcement import enforced
from analysis.merging.lineup import Candidate, Lineup, line_up
from analysis.merging.oracle import Oracle, Tally
from analysis.merging.terms import Example, Progress, Result, Snapshot, Status, Verdict, silently
from analysis.merging.verification import verify
from analysis.merging.workings import Workings
from analysis.orders import Batch
from analysis.sat.circuit import Lit
from analysis.sat.encoding import Encoding
from analysis.sat.solver import Budget, Solver

DEFAULT_BUDGET = Budget()


class Algorithm(StrEnum):
    COREDIAG = "corediag"
    TEXTBOOK = "textbook"
    SEQUENTIAL = "sequential"


@collection_paused()
def merge(
    snapshot: Snapshot,
    *,
    algorithm: Algorithm = Algorithm.COREDIAG,
    budget: Budget = DEFAULT_BUDGET,
    progress: Progress = silently,
    lineup: Lineup | None = None,
    workings: Workings | None = None,
) -> Result:
    """Raises `ImpossibleBackgroundError` if the tree and the locked rules cannot hold.

    A `lineup` takes the place of the one that the votes would give. New `workings` are filled in.
    """
    lineup = lineup or line_up(snapshot)
    encoding = workings.encoding if workings else Encoding(snapshot.vocabulary)
    rules = workings.rules if workings else {}
    taking_part = [*lineup.locked, *(candidate.id for candidate in lineup.candidates), *lineup.refuted]
    for done, rule in enumerate(taking_part):
        progress("Reading the rules", done, len(taking_part))
        rules[rule] = encoding.of(snapshot.formulas[rule])
    result = decide(
        lineup, rules, snapshot.examples, snapshot.orders, encoding, algorithm, budget, progress, workings
    )
    holding = enforced(snapshot, result.verdicts, rules, encoding, budget, progress)
    return replace(result, verdicts={**result.verdicts, **holding})


def decide(
    lineup: Lineup,
    rules: Mapping[int, Lit],
    examples: Sequence[Example],
    orders: Sequence[Batch],
    encoding: Encoding,
    algorithm: Algorithm,
    budget: Budget,
    progress: Progress,
    workings: Workings | None = None,
) -> Result:
    background = Solver.over(encoding, budget)
    background.require(rules[rule] for rule in lineup.locked)

    admission = admit(lineup, rules, examples, orders, encoding, background, progress, workings)
    admitted = [candidate for candidate in lineup.candidates if candidate.id not in admission.set_aside]

    tally = Tally(len(admitted), progress, witnesses=workings.witnesses if workings else None)
    core = set(_prune(admitted, algorithm, Oracle(background.given([]), rules, tally)))
    pruned = [candidate.id for candidate in admitted if candidate.id not in core]

    undecided = tally.undecided | verify(core, pruned, rules, background, progress)
    verdicts = {
        **lineup.settled,
        **admission.set_aside,
        **dict.fromkeys(core, Verdict(Status.CORE)),
        **dict.fromkeys(pruned, Verdict(Status.REDUNDANT)),
        **dict.fromkeys(undecided, Verdict(Status.CORE, undecided=True)),
    }
    return Result(
        dict(sorted(verdicts.items())), admission.proven and not undecided, tally.checks, admission.orders
    )


def _prune(admitted: Sequence[Candidate], algorithm: Algorithm, oracle: Oracle) -> Sequence[int]:
    # CoreDiag keeps the rules that come last.
    lowest_first = [candidate.id for candidate in reversed(admitted)]
    match algorithm:
        case Algorithm.COREDIAG:
            return corediag.corediag(lowest_first, oracle)
        case Algorithm.TEXTBOOK:
            return textbook.corediag(lowest_first, oracle)
        case Algorithm.SEQUENTIAL:
            return textbook.sequential(lowest_first, oracle)
