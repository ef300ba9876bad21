"""What Ctrl-C does in a file command: it ends the process at once, except while a file is being saved."""

import os
import signal
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from types import FrameType

from community_kb.cli import exit_codes


def stopping_at_once() -> AbstractContextManager[None]:
    """Within the block, Ctrl-C ends the process without an exception.

    `KeyboardInterrupt` would not do: a finalizer swallows it, and an import can turn it into another error.
    """
    return _handled_by(lambda number, frame: os._exit(exit_codes.INTERRUPTED))


def cleaning_up_first() -> AbstractContextManager[None]:
    """Within the block, Ctrl-C raises `KeyboardInterrupt` as usual, so that `finally` blocks run."""
    return _handled_by(signal.default_int_handler)


@contextmanager
def _handled_by(handler: Callable[[int, FrameType | None], None]) -> Iterator[None]:
    before = signal.getsignal(signal.SIGINT)
    if before is not signal.SIG_IGN:  # A job that was started to ignore Ctrl-C goes on ignoring it.
        signal.signal(signal.SIGINT, handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)
