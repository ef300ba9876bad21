"""How often one person may do a thing. The counts are in Redis, so all processes share them."""

from typing import Literal

from django.conf import settings

from community_kb.accounts.models import User
from community_kb.runtime.redis_cache import shared_cache
from community_kb.runtime.refusals import TooFastError

MINUTE = 60


def spend(user: User, action: Literal["propose", "vote", "check", "import"]) -> None:
    """Call it before a transaction begins, so that a slow Redis holds no lock."""
    if most := settings.RATE_LIMITS.get(action):
        count, wait = shared_cache().count(f"{action}:{user.id}", MINUTE)
        if count > most:
            raise TooFastError(max(wait, 1))
