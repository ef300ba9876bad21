"""Keeps Python's cycle collector out of work that builds many small objects and no cycles."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collection_paused() -> Iterator[None]:
    """Turns the cycle collector off for the block. Reference counting still frees memory as ever.

    Each collection would walk every formula in memory, and find nothing. The collector has one switch for the
    whole process. Only the thread that turned it off turns it on again, so it never stays off.
    """
    if not gc.isenabled():
        yield
        return
    gc.disable()
    try:
        yield
    finally:
        gc.enable()
