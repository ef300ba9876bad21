"""Decides which corrections are in effect, and so replace the rules that they correct.

A *correction* is a rule that is proposed in place of older ones, its *old wordings*. It takes effect when a
moderator approves it, or when it has the quorum and more support than each old wording. Until then it waits.

Say that #2 and #3 both correct #1, and the supports of #1, #2 and #3 are 1, 3 and 2. Then #2 replaces #1.
#3 has the votes too, but waits, because its *rival* #2 ranks higher.

A correction lists its old wordings by number. So it replaces the same rules even if a change of the variables
alters which rules mean the same.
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

    Whoever ranks only some rules must rank these together with the correction, as the statuses of both
    depend on the supports of both.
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
    """The first of the corrections in effect that competes with `correction` for an old wording.

    Rivals must not both take effect: two corrections of one table would allow only the rows they share. Two
    corrections are no rivals if they mean the same, or if one corrects the other.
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

    # A wording that was proposed after the correction need not be beaten in two cases:
    # - It repeats an old wording that was rejected. Otherwise anyone could undo a correction by proposing the
    #   rejected rule again.
    # - It has come to mean the same as the correction, by a change of the variables. The two then share one
    #   support, so the correction could never beat it.
    exempt_meanings = {wording.meaning for wording in old_wordings if wording.standing is Standing.REJECTED}
    exempt_meanings.add(correction.meaning)
    to_beat = []
    for wording in old_wordings:
        is_exempt = wording.id > correction.id and wording.meaning in exempt_meanings
        if wording.standing is Standing.OPEN and not is_exempt:
            to_beat.append(supports[wording.id])

    support = supports[correction.id]
    return support >= quorum and all(support > other for other in to_beat)
