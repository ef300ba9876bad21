"""Which corrections are in effect, and so have taken the place of the wordings that they correct.

A correction names those wordings one by one, so ideas can join and part without changing what it replaces.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field

from analysis.merging.terms import Proposal, Standing


@dataclass
class Replacements:
    #: Each replaced wording, with the oldest correction that replaces it.
    replaced: dict[int, int] = field(default_factory=dict)
    #: Each correction that takes no part yet, with another that has replaced its old rule first, if one has.
    waiting: dict[int, int | None] = field(default_factory=dict)


def corrected_rules(proposal: Proposal) -> Collection[int]:
    """The rules that must be lined up together with this one, as each has a say in the other's status."""
    return proposal.corrects or ()


def replacements(proposals: Mapping[int, Proposal], supports: Mapping[int, int], quorum: int) -> Replacements:
    """`supports` has the rules that are not rejected, from the highest rank down."""
    corrections = [proposals[rule] for rule in supports if proposals[rule].corrects is not None]
    corrections.sort(key=lambda correction: correction.standing is Standing.OPEN)
    found = Replacements()
    replacing: defaultdict[int, list[Proposal]] = defaultdict(list)
    for correction in corrections:
        olds = [old for old in sorted(corrected_rules(correction)) if old in supports]
        if correction.standing is Standing.OPEN:
            rival = _rival(correction, (replacing[old] for old in olds))
            if rival is not None or not _has_the_votes(correction, proposals, supports, quorum):
                found.waiting[correction.id] = rival
                continue
        for old in olds:
            replacing[old].append(correction)
            found.replaced[old] = min(correction.id, found.replaced.get(old, correction.id))
    return found


def _rival(correction: Proposal, in_effect: Iterable[list[Proposal]]) -> int | None:
    """Two corrections of one table would both hold, and allow only the rows that they share."""
    for others in in_effect:
        for other in others:
            are_in_line = other.id in corrected_rules(correction) or correction.id in corrected_rules(other)
            if other.meaning != correction.meaning and not are_in_line:
                return other.id
    return None


def _has_the_votes(
    correction: Proposal, proposals: Mapping[int, Proposal], supports: Mapping[int, int], quorum: int
) -> bool:
    """It needs the quorum and more support than each old wording. Votes cannot overrule a moderator."""
    support = supports[correction.id]
    olds = [proposals[old] for old in corrected_rules(correction) if old in proposals]
    if any(old.standing in (Standing.APPROVED, Standing.LOCKED) for old in olds):
        return False
    # Saying a rejected rule again must not take its correction out of force. Nor must a wording that was
    # proposed while the two were joined, and has turned out to share the correction's meaning and support.
    harmless = {old.meaning for old in olds if old.standing is Standing.REJECTED} | {correction.meaning}
    to_beat = []
    for old in olds:
        is_said_again = old.id > correction.id and old.meaning in harmless
        if old.standing is Standing.OPEN and not is_said_again:
            to_beat.append(supports[old.id])
    return support >= quorum and all(support > other for other in to_beat)
