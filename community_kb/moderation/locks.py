"""Makes sure that a locked rule is only ever replaced by a locked correction.

Otherwise a correction would be a way around a lock. Say that rule 1 is locked, and rule 2 corrects it:

- Approving rule 2 locks it (`with_locks_passed_on`). Rule 1 is then replaced, but its standing stays locked.
- Rule 2 can be unlocked only after rule 1, or together with it (`unlocks_refused`).
- Once rule 1 is unlocked, it cannot be locked again while rule 2 replaces it (`locks_refused`).

Throughout, `standings` are the new ones that a decision would give, by rule number.
"""

from collections.abc import Mapping

from community_kb.proposals.models import Standing
from community_kb.proposals.replacements import Corrections


def standing_when_approved(*, corrects_a_locked_rule: bool) -> Standing:
    """Gives the standing that approving leads to. The replacement of a locked rule is locked."""
    return Standing.LOCKED if corrects_a_locked_rule else Standing.APPROVED


def with_locks_passed_on(corrections: Corrections, standings: Mapping[int, Standing]) -> dict[int, Standing]:
    """Gives the same new standings, with `standing_when_approved` for each rule that is to be approved."""
    result = dict(standings)
    # Oldest first, as a correction of a correction looks at what the earlier one has become.
    for number in sorted(standings):
        if standings[number] == Standing.APPROVED:
            locked_rule = corrections.locked_rule_corrected_by(number, result)
            result[number] = standing_when_approved(corrects_a_locked_rule=locked_rule is not None)
    return result


def unlocks_refused(corrections: Corrections, standings: Mapping[int, Standing]) -> dict[int, str]:
    """Gives the corrections that must stay locked, each with the reason."""
    accepted = dict(standings)
    refused = {}
    for number in sorted(standings):
        locked_rule = corrections.locked_rule_corrected_by(number, accepted)
        if locked_rule is not None:
            del accepted[number]
            refused[number] = f"Rule {number} has replaced the locked rule {locked_rule}. Unlock that first."
    return refused


def locks_refused(
    corrections: Corrections, standings: Mapping[int, Standing], *, must_be_in_force: bool
) -> dict[int, str]:
    """Gives the rules that cannot be locked as a correction replaces them, each with the reason.

    An approved correction always stands in the way. A locked one does so only with `must_be_in_force`, which
    is for the action Lock: the moderator then wants this very rule in force, and not its correction.
    """
    replaced_by = corrections.corrected_by_those_with(Standing.APPROVED, standings)
    if must_be_in_force:
        replaced_by |= corrections.corrected_by_those_with(Standing.LOCKED, standings)
    refused = {}
    for number, standing in standings.items():
        if standing == Standing.LOCKED and number in replaced_by:
            refused[number] = (
                f"Rule {number} cannot be locked while rule {replaced_by[number]} replaces it. "
                "Undo that replacement first."
            )
    return refused
