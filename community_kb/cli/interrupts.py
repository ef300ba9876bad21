"""Ctrl-C in a file command."""

import os
import signal
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from types import FrameType

INTERRUPTED = 130


def stopping_at_once() -> AbstractContextManager[None]:
    """An exception would not do: a finalizer swallows it, and an import can turn it into another."""
    return _handled_by(lambda number, frame: os._exit(INTERRUPTED))


def cleaning_up_first() -> AbstractContextManager[None]:
    """Ctrl-C raises `KeyboardInterrupt` as usual, so that `finally` blocks run."""
    return _handled_by(signal.default_int_handler)


@contextmanager
def _handled_by(handler: Callable[[int, FrameType | None], None]) -> Iterator[None]:
    before = signal.getsignal(signal.SIGINT)
    if before is not signal.SIG_IGN:
        signal.signal(signal.SIGINT, handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)
