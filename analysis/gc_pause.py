"""Keeps Python's cycle collector out of work that builds many small objects and no cycles."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collection_paused() -> Iterator[None]:
    """Each collection walks every formula in memory, and finds nothing. Reference counts free as ever.

    The switch is the process's. Only the thread that turned it off turns it on, so it never stays off.
    """
    if not gc.isenabled():
        yield
        return
    gc.disable()
    try:
        yield
    finally:
        gc.enable()
