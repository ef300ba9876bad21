"""Django's cache on Redis. It holds only the rate limits' counts, so without Redis it acts as if empty."""

import json
import time
from collections.abc import Callable
from typing import Any, ClassVar, TypeVar

from django.core.cache.backends.redis import RedisCache
from redis import RedisError

T = TypeVar("T")

_REST_SECONDS = 2.0


class ForgivingCache(RedisCache):
    # Shared by the threads, so that a Redis that hangs delays one request in a while, not each.
    _resting_until: ClassVar[dict[str, float]] = {}

    def __init__(self, server: str, params: dict[str, Any]) -> None:
        # JSON, because reading a pickle would let whoever can write to Redis run code here.
        options = {"serializer": json, "socket_connect_timeout": 0.5, "socket_timeout": 0.5}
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
        steps = self._cache.get_client(write=True).pipeline()  # type: ignore[attr-defined]
        steps.set(key, 0, ex=seconds, nx=True).incr(key).ttl(key)
        _, count, left = self._attempt([True, 0, 0], steps.execute)
        return count, left

    def _attempt(self, otherwise: T, operation: Callable[..., T], *args: Any, **options: Any) -> T:
        if time.monotonic() < self._resting_until.get(self._server, 0):
            return otherwise
        try:
            return operation(*args, **options)
        except RedisError:
            self._resting_until[self._server] = time.monotonic() + _REST_SECONDS
            return otherwise
