"""Django's cache on Redis. It holds only the rate limits' counts, so without Redis it acts as if empty."""

import json
import logging
import time
from collections.abc import Callable
from typing import Any, ClassVar, TypeVar, cast

from django.core.cache import caches
from django.core.cache.backends.redis import RedisCache
from redis import RedisError

T = TypeVar("T")

_REST_SECONDS = 2.0
_LOG_EVERY_SECONDS = 60.0

logger = logging.getLogger(__name__)


class ForgivingCache(RedisCache):
    """A Redis cache that acts as if it were empty when Redis fails, and logs that once a minute."""

    # After a failure, no thread tries for a moment. So a Redis that hangs delays only a few requests.
    _resting_until: ClassVar[dict[str, float]] = {}
    # Both are by server, as Django gives each thread a cache object of its own.
    _quiet_until: ClassVar[dict[str, float]] = {}

    def __init__(self, server: str, params: dict[str, Any]) -> None:
        # JSON, because reading a pickle would let whoever can write to Redis run code here.
        options = {"serializer": json, "socket_connect_timeout": 0.5, "socket_timeout": 0.5}
        options |= params.get("OPTIONS", {})
        super().__init__(server, params | {"OPTIONS": options})
        self._server = server

    def add(self, *args: Any, **options: Any) -> bool:
        return self._attempt(True, super().add, *args, **options)

    def get(self, key: Any, default: Any = None, version: int | None = None) -> Any:
        return self._attempt(default, super().get, key, default, version)

    def set(self, *args: Any, **options: Any) -> None:
        self._attempt(None, super().set, *args, **options)

    def delete(self, *args: Any, **options: Any) -> bool:
        return self._attempt(False, super().delete, *args, **options)

    def count(self, key: str, seconds: int) -> tuple[int, int]:
        """Adds one to a count that lasts `seconds` from its start. Gives the count, and the seconds left."""
        key = self.make_and_validate_key(key)
        pipeline = self._cache.get_client(write=True).pipeline()  # type: ignore[attr-defined]
        pipeline.set(key, 0, ex=seconds, nx=True)
        pipeline.incr(key)
        pipeline.ttl(key)
        _, count, seconds_left = self._attempt([True, 0, 0], pipeline.execute)
        return count, seconds_left

    def is_working(self) -> bool:
        """Whether Redis takes a write.

        It asks even just after a failure, and twice, as the first connection may have been stale.
        """
        for _ in range(2):
            self._resting_until.pop(self._server, None)
            count, _ = self.count("probe", 1)
            if count:
                return True
        return False

    def _attempt(self, otherwise: T, operation: Callable[..., T], *args: Any, **options: Any) -> T:
        """Gives the operation's result, or `otherwise` if Redis fails or has just failed."""
        if time.monotonic() < self._resting_until.get(self._server, 0):
            return otherwise
        try:
            return operation(*args, **options)
        except RedisError as error:
            now = time.monotonic()
            self._resting_until[self._server] = now + _REST_SECONDS
            if now >= self._quiet_until.get(self._server, 0):
                self._quiet_until[self._server] = now + _LOG_EVERY_SECONDS
                logger.warning("The cache fails, so no rate limit applies: %s", error)
            return otherwise


def shared_cache() -> ForgivingCache:
    return cast(ForgivingCache, caches["default"])
