"""The steps of a merge, in order. The same snapshot always gives the same result."""

from collections.abc import Sequence
from dataclasses import replace
from enum import StrEnum

from analysis.gc_pause import collection_paused
from analysis.merging import corediag, textbook
from analysis.merging.admission import admit
from analysis.merging.encoded_snapshot import EncodedSnapshot
from analysis.merging.enforcement import enforced
from analysis.merging.inputs import Snapshot
from analysis.merging.lineup import Lineup, line_up
from analysis.merging.oracle import Oracle, PruningLog
from analysis.merging.progress import Progress, silently
from analysis.merging.proofs import MergeProofs
from analysis.merging.results import Result, Status, Verdict
from analysis.merging.verification import verify
from analysis.sat.encoding import Encoding
from analysis.sat.solver import Budget, Solver

DEFAULT_BUDGET = Budget()


class Algorithm(StrEnum):
    """The ways to prune. All give the same core, and the last two are there to be compared with."""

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
    proofs: MergeProofs | None = None,
) -> Result:
    """Gives every rule of the snapshot its verdict.

    If a `lineup` is passed, it is used in place of the one that the votes would give. If empty `proofs` are
    passed, the merge fills them in, so that the short way can go on from it.

    Raises `ImpossibleBackgroundError` if the tree and the locked rules allow no configuration, or rule out an
    example.
    """
    lineup = lineup or line_up(snapshot)
    encoding = proofs.encoding if proofs else Encoding(snapshot.vocabulary)
    rules = proofs.rules if proofs else {}
    candidates = [candidate.id for candidate in lineup.candidates]
    taking_part = [*lineup.locked, *candidates, *lineup.refuted]
    for done, rule in enumerate(taking_part):
        progress("Reading the rules", done, len(taking_part))
        rules[rule] = encoding.of(snapshot.formulas[rule])

    encoded = EncodedSnapshot(lineup, encoding, rules, snapshot.examples, snapshot.orders)
    result = decide(encoded, algorithm, budget, progress, proofs)
    enforced_verdicts = enforced(snapshot, result.verdicts, rules, encoding, budget, progress)
    return replace(result, verdicts={**result.verdicts, **enforced_verdicts})


def decide(
    snapshot: EncodedSnapshot,
    algorithm: Algorithm,
    budget: Budget,
    progress: Progress,
    proofs: MergeProofs | None = None,
) -> Result:
    """Admits, prunes and verifies."""
    lineup = snapshot.lineup
    rules = snapshot.rules
    background = Solver.over(snapshot.encoding, budget)
    background.require(rules[rule] for rule in lineup.locked)

    admission = admit(snapshot, background, progress, proofs)
    admitted = [candidate.id for candidate in lineup.candidates if candidate.id not in admission.set_aside]

    log = PruningLog(len(admitted), progress, witnesses=proofs.witnesses if proofs else None)
    oracle = Oracle(background.given([]), rules, log)
    core = set(_prune(admitted, algorithm, oracle))
    pruned = [rule for rule in admitted if rule not in core]

    # A rule that is not proven to be redundant stays in the core.
    unverified = verify(core, pruned, rules, background, progress)
    undecided = log.undecided | unverified
    verdicts = {
        **lineup.settled,
        **admission.set_aside,
        **dict.fromkeys(core, Verdict(Status.CORE)),
        **dict.fromkeys(pruned, Verdict(Status.REDUNDANT)),
        **dict.fromkeys(undecided, Verdict(Status.CORE, undecided=True)),
    }
    is_proven = admission.proven and not undecided
    return Result(dict(sorted(verdicts.items())), is_proven, log.checks, admission.orders)


def _prune(admitted: Sequence[int], algorithm: Algorithm, oracle: Oracle) -> Sequence[int]:
    """Takes the rules from the highest rank down, and gives those of the core."""
    # CoreDiag keeps the rules that come last.
    lowest_first = admitted[::-1]
    match algorithm:
        case Algorithm.COREDIAG:
            return corediag.corediag(lowest_first, oracle)
        case Algorithm.TEXTBOOK:
            return textbook.corediag(lowest_first, oracle)
        case Algorithm.SEQUENTIAL:
            return textbook.sequential(lowest_first, oracle)
