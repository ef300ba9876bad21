"""How often one person may do a thing. The counts are in Redis, so all processes share them."""

from typing import Literal, cast

from django.conf import settings
from django.core.cache import caches

from community_kb.accounts.models import User
from community_kb.cache import ForgivingCache
from community_kb.refusals import TooFastError

MINUTE = 60


def spend(user: User, action: Literal["propose", "vote", "check", "import"]) -> None:
    """Call it before a transaction begins, so that a slow Redis holds no lock."""
    if most := settings.RATE_LIMITS.get(action):
        count, wait = cast(ForgivingCache, caches["default"]).count(f"{action}:{user.id}", MINUTE)
        if count > most:
            raise TooFastError(max(wait, 1))
