"""Caches bounded by the memory that they hold, since names, rules and models vary so much in size."""

import threading
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import lru_cache, wraps
from typing import Generic, TypeVar, TypeVarTuple

from cachetools import LRUCache

T = TypeVar("T")
Arguments = TypeVarTuple("Arguments")

MEGABYTE = 2**20
#: What the cache itself needs for an entry, beside the result.
_OVERHEAD_BYTES = 400
_NAMES_KEPT = 30_000
_LONGEST_NAME_KEPT = 100


@dataclass(frozen=True, slots=True)
class _Entry(Generic[T]):
    result: T
    size: int


def sized_cache(
    megabytes: int, weigh: Callable[..., int]
) -> Callable[[Callable[[*Arguments], T]], Callable[[*Arguments], T]]:
    """Like `lru_cache`, but bounded by bytes. `weigh(result, *arguments)` estimates those of one entry.

    An entry counts as at most half of the cache, so the last two results are kept however large they are.
    """
    capacity = megabytes * MEGABYTE

    def decorate(function: Callable[[*Arguments], T]) -> Callable[[*Arguments], T]:
        entries = LRUCache[Hashable, _Entry[T]](capacity, getsizeof=lambda entry: entry.size)
        lock = threading.Lock()

        @wraps(function)
        def cached(*arguments: *Arguments) -> T:
            with lock:
                entry = entries.get(arguments)
            if entry is not None:
                return entry.result
            result = function(*arguments)
            size = weigh(result, *arguments) + _OVERHEAD_BYTES
            with lock:
                entries[arguments] = _Entry(result, min(size, capacity // 2))
            return result

        return cached

    return decorate


def name_cache(function: Callable[[str], T]) -> Callable[[str], T]:
    """Caches a function of a name that is called too often to pay for the lock of `sized_cache`.

    Its memory is bounded because it keeps a fixed number of names, and only short ones.
    """
    cached = lru_cache(_NAMES_KEPT)(function)

    @wraps(function)
    def call(name: str) -> T:
        return cached(name) if len(name) <= _LONGEST_NAME_KEPT else function(name)

    return call
