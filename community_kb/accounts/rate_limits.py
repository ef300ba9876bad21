"""How often one person may do a thing. The counts are in Redis, so all processes share them."""

from typing import Literal

from allauth.account.adapter import get_adapter
from django.conf import settings
from django.http import HttpRequest

from community_kb.accounts.models import User
from community_kb.runtime.redis_cache import shared_cache
from community_kb.runtime.refusals import TooFastError

MINUTE = 60


def spend(user: User, action: Literal["propose", "vote", "check", "import"]) -> None:
    """Counts one action against the person's limit, and refuses it if they are over that.

    Call it before a transaction begins, so that a slow Redis holds no lock.
    """
    _spend(action, user.id)


def spend_on_solving(request: HttpRequest) -> None:
    """Counts a request that needs the solver. Someone who is not signed in counts by their address."""
    if "solve" in settings.RATE_LIMITS:
        _spend("solve", request.user.pk or get_adapter().get_client_ip(request))


def _spend(action: str, who: object) -> None:
    limit = settings.RATE_LIMITS.get(action)
    if not limit:
        return
    count, seconds_left = shared_cache().count(f"{action}:{who}", MINUTE)
    if count > limit:
        raise TooFastError(max(seconds_left, 1))
