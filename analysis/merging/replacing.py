"""Which corrections are in effect, and so have taken the place of the wordings that they correct.

A correction names those wordings one by one, so ideas can join and part without changing what it replaces.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from itertools import chain

from analysis.merging.inputs import Proposal, Standing


@dataclass
class Replacements:
    #: Each replaced wording, with the oldest correction that replaces it.
    replaced: dict[int, int] = field(default_factory=dict)
    #: Each correction that takes no part yet, with the rival that took effect instead, if there is one.
    waiting: dict[int, int | None] = field(default_factory=dict)


def corrected_rules(proposal: Proposal) -> Collection[int]:
    """The wordings that a correction would replace. For any other rule there are none.

    They must be ranked together with it, as each has a say in the other's status.
    """
    return proposal.corrects or ()


def replacements(proposals: Mapping[int, Proposal], supports: Mapping[int, int], quorum: int) -> Replacements:
    """Decides which corrections take effect.

    `supports` has the support of each rule that is not rejected, from the highest rank down.
    """
    corrections = [proposals[rule] for rule in supports if proposals[rule].corrects is not None]
    # Those that a moderator has approved or locked come first.
    corrections.sort(key=lambda correction: correction.standing is Standing.OPEN)
    outcome = Replacements()
    in_effect_on: defaultdict[int, list[Proposal]] = defaultdict(list)
    for correction in corrections:
        old_rules = [rule for rule in sorted(corrected_rules(correction)) if rule in supports]
        if correction.standing is Standing.OPEN:
            rival = _rival(correction, chain.from_iterable(in_effect_on[rule] for rule in old_rules))
            if rival is not None or not _has_the_votes(correction, proposals, supports, quorum):
                outcome.waiting[correction.id] = rival
                continue
        for rule in old_rules:
            in_effect_on[rule].append(correction)
            oldest_so_far = outcome.replaced.get(rule, correction.id)
            outcome.replaced[rule] = min(oldest_so_far, correction.id)
    return outcome


def _rival(correction: Proposal, in_effect: Iterable[Proposal]) -> int | None:
    """The first correction in effect that says something else, and neither corrects nor is corrected by this.

    The two must not both take effect: two corrections of one table would allow only the rows they share.
    """
    for other in in_effect:
        is_chain = other.id in corrected_rules(correction) or correction.id in corrected_rules(other)
        if other.meaning != correction.meaning and not is_chain:
            return other.id
    return None


def _has_the_votes(
    correction: Proposal, proposals: Mapping[int, Proposal], supports: Mapping[int, int], quorum: int
) -> bool:
    """Whether an unapproved correction has the quorum, and more support than each old wording."""
    old_wordings = [proposals[rule] for rule in corrected_rules(correction) if rule in proposals]
    if any(wording.standing in (Standing.APPROVED, Standing.LOCKED) for wording in old_wordings):
        return False  # Votes cannot overrule a moderator.

    # Saying a rejected rule again must not take its correction out of force. Nor must a wording that was
    # proposed while the two were joined, and has turned out to share the correction's meaning and support.
    harmless_meanings = {wording.meaning for wording in old_wordings if wording.standing is Standing.REJECTED}
    harmless_meanings.add(correction.meaning)
    to_beat = []
    for wording in old_wordings:
        is_said_again = wording.id > correction.id and wording.meaning in harmless_meanings
        if wording.standing is Standing.OPEN and not is_said_again:
            to_beat.append(supports[wording.id])

    support = supports[correction.id]
    return support >= quorum and all(support > other for other in to_beat)
