"""How many rules a knowledge base, and one contributor in it, may have.

Rejected and withdrawn rules do not count. No more rules can exist than numbers have been given out, so
nothing is counted while the last number is low enough.
"""

from analysis import limits
from community_kb.accounts.models import User
from community_kb.knowledge.models import KnowledgeBase
from community_kb.proposals.models import GONE, Standing
from community_kb.runtime.refusals import InvalidError


def require_room(kb: KnowledgeBase, count: int, contributor: User | None) -> None:
    """Refuses unless `count` more rules fit. For a moderator, who has no limit of their own, pass `None`."""
    _require_room_in_kb(kb, count)
    if contributor:
        _require_room_for_contributor(kb, count, contributor)


def _require_room_in_kb(kb: KnowledgeBase, count: int) -> None:
    limit = limits.RULES
    if kb.last_rule_number + count <= limit:
        return
    live_rules = kb.rules.exclude(standing__in=GONE).count()
    if live_rules + count > limit:
        raise InvalidError(
            f"A knowledge base can hold at most {limit:,} rules, rejected and withdrawn ones aside."
        )


def _require_room_for_contributor(kb: KnowledgeBase, count: int, contributor: User) -> None:
    limit = limits.RULES_OF_A_CONTRIBUTOR
    if kb.last_rule_number + count <= limit:
        return
    unapproved_rules = contributor.rules.filter(kb=kb, standing=Standing.OPEN).count()
    if unapproved_rules + count > limit:
        advice = "Withdraw some, or ask a moderator to approve them or to import the file."
        raise InvalidError(f"A contributor can have at most {limit:,} unapproved rules here. {advice}")
