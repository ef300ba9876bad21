"""Caches bounded by the memory that they hold, since names, rules and models vary so much in size."""

import threading
from collections.abc import Callable, Hashable
from functools import lru_cache, wraps
from operator import itemgetter
from typing import TypeVar, TypeVarTuple

from cachetools import LRUCache

T = TypeVar("T")
Arguments = TypeVarTuple("Arguments")

MEGABYTE = 2**20
_BYTES_AN_ENTRY = 400
_NAMES_KEPT, _LONGEST_NAME_KEPT = 30_000, 100


def sized_cache(
    megabytes: int, weigh: Callable[..., int]
) -> Callable[[Callable[[*Arguments], T]], Callable[[*Arguments], T]]:
    """Drops what was used longest ago. `weigh` estimates the bytes held, from the result and the arguments.

    An entry counts as at most half of the cache, so the last two results are kept however large they are.
    """
    most = megabytes * MEGABYTE

    def decorate(function: Callable[[*Arguments], T]) -> Callable[[*Arguments], T]:
        entries, lock = LRUCache[Hashable, tuple[T, int]](most, itemgetter(1)), threading.Lock()

        @wraps(function)
        def cached(*arguments: *Arguments) -> T:
            with lock:
                entry = entries.get(arguments)
            if entry is None:
                result = function(*arguments)
                entry = result, min(weigh(result, *arguments) + _BYTES_AN_ENTRY, most // 2)
                with lock:
                    entries[arguments] = entry
            return entry[0]

        return cached

    return decorate


def name_cache(function: Callable[[str], T]) -> Callable[[str], T]:
    """For a function of a name that is called too often for `sized_cache`. It keeps only short names."""
    cached = lru_cache(_NAMES_KEPT)(function)

    @wraps(function)
    def call(name: str) -> T:
        return cached(name) if len(name) <= _LONGEST_NAME_KEPT else function(name)

    return call
