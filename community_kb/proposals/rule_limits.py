"""How many rules a knowledge base, and one contributor in it, may have.

Rejected and withdrawn ones are free.
"""

from analysis import limits
from community_kb.accounts.models import User
from community_kb.knowledge.models import KnowledgeBase
from community_kb.proposals.models import GONE, Standing
from community_kb.runtime.refusals import InvalidError


def require_room(kb: KnowledgeBase, count: int, contributor: User | None) -> None:
    """`contributor` is `None` for a moderator.

    Nothing is counted while the numbers show that there is room.
    """
    most = kb.last_rule_number + count
    if most > limits.RULES and kb.rules.exclude(standing__in=GONE).count() + count > limits.RULES:
        raise InvalidError(
            f"A knowledge base can hold at most {limits.RULES:,} rules, rejected and withdrawn ones aside."
        )
    share = limits.RULES_OF_A_CONTRIBUTOR
    if (
        contributor
        and most > share
        and contributor.rules.filter(kb=kb, standing=Standing.OPEN).count() + count > share
    ):
        advice = "Withdraw some, or ask a moderator to approve them or to import the file."
        raise InvalidError(f"A contributor can have at most {share:,} unapproved rules here. {advice}")
