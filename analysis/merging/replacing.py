"""Which corrections have taken the place of the ideas that they correct."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from analysis.merging.terms import Proposal, Standing


@dataclass
class Replacements:
    #: Each wording of a replaced idea, with the correction that replaces it.
    replaced: dict[int, int] = field(default_factory=dict)
    #: Each correction that takes no part yet, with another that has replaced its old rule first, if one has.
    waiting: dict[int, int | None] = field(default_factory=dict)


def ancestors(correction: Proposal, proposals: Mapping[int, Proposal]) -> Iterator[Proposal]:
    """The rule that it corrects, the one which that corrects, and so on."""
    while correction.replaces is not None and correction.replaces in proposals:
        correction = proposals[correction.replaces]
        yield correction


def corrected_by(correction: Proposal, proposals: Mapping[int, Proposal]) -> list[Proposal]:
    """Those of its ancestors that are still there to be replaced."""
    live = (old for old in ancestors(correction, proposals) if old.standing is not Standing.REJECTED)
    return [old for old in live if old.meaning != correction.meaning]


def replacements(proposals: Mapping[int, Proposal], supports: Mapping[int, int], quorum: int) -> Replacements:
    """`supports` has the rules that are not rejected, from the highest rank down."""
    found, corrections = Replacements(), [proposals[n] for n in supports if proposals[n].replaces is not None]
    ideas: dict[str, list[Proposal]] = {}
    for rule in supports if corrections else ():
        ideas.setdefault(proposals[rule].meaning, []).append(proposals[rule])
    claims: dict[str, list[Proposal]] = {}
    for new in sorted(corrections, key=lambda correction: correction.standing is Standing.OPEN):
        olds = corrected_by(new, proposals)
        if new.standing is Standing.OPEN and olds:
            rival = next(
                (
                    one
                    for old in olds
                    for one in claims.get(old.meaning, ())
                    if _are_rivals(one, new, proposals)
                ),
                None,
            )
            is_decided = any(one.standing is not Standing.OPEN for old in olds for one in ideas[old.meaning])
            if rival or is_decided or supports[new.id] < max(quorum, *(supports[old.id] + 1 for old in olds)):
                found.waiting[new.id] = rival.id if rival else None
                continue
        for old in olds:
            claims.setdefault(old.meaning, []).append(new)
    for meaning, claimants in claims.items():
        first = min(claimant.id for claimant in claimants)
        last = max(claimant.id for claimant in claimants)
        for wording in ideas[meaning]:
            # A later correction may go back to the old meaning.
            if wording.id < last or wording.replaces is None:
                found.replaced[wording.id] = first
    return found


def _are_rivals(one: Proposal, other: Proposal, proposals: Mapping[int, Proposal]) -> bool:
    """Two corrections of one table would both hold, and allow only the rows that they share."""
    older, newer = sorted((one, other), key=lambda correction: correction.id)
    return one.meaning != other.meaning and older not in ancestors(newer, proposals)
