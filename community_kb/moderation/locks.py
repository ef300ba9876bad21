"""Keeps a decision from wearing a lock away through corrections.

A locked rule is only ever replaced by a locked correction, and a rule that is replaced cannot be locked.
"""

from collections.abc import Mapping

from community_kb.proposals.models import Standing
from community_kb.proposals.replacements import Corrections


def with_locks_passed_on(corrections: Corrections, standings: Mapping[int, Standing]) -> dict[int, Standing]:
    """The same new standings, except that approving a correction of a locked rule locks it."""
    wanted = dict(standings)
    # Oldest first, as a correction of a correction looks at what the earlier one has become.
    for number in sorted(wanted):
        if wanted[number] == Standing.APPROVED and corrections.locked_rule_under(number, wanted):
            wanted[number] = Standing.LOCKED
    return wanted


def unlocks_refused(corrections: Corrections, standings: Mapping[int, Standing]) -> dict[int, str]:
    """The corrections that must stay locked, each with the reason."""
    wanted = dict(standings)
    refused = {}
    for number in sorted(standings):
        old = corrections.locked_rule_under(number, wanted)
        if old is not None:
            del wanted[number]
            refused[number] = f"Rule {number} has replaced the locked rule {old}. Unlock that first."
    return refused


def locks_refused(
    corrections: Corrections, standings: Mapping[int, Standing], *, must_be_in_force: bool
) -> dict[int, str]:
    """The rules whose new locks would not hold, each with the reason.

    Unless they `must_be_in_force`, it is enough if a locked correction takes their place.
    """
    replaced = corrections.having(Standing.APPROVED, standings)
    if must_be_in_force:
        replaced |= corrections.having(Standing.LOCKED, standings)
    return {
        number: f"Rule {number} cannot be locked while rule {replaced[number]} replaces it. "
        "Undo that replacement first."
        for number, standing in standings.items()
        if standing == Standing.LOCKED and number in replaced
    }
