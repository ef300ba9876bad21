"""Keeps a set of processes running, and leaves none behind."""

import contextlib
import logging
import os
import signal
import subprocess
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from types import TracebackType
from typing import Self

from django.core.management.base import CommandError

_GRACE_SECONDS = 4.0
_MOST_QUICK_DEATHS = 3
_QUICK_DEATH_SECONDS = 10.0

logger = logging.getLogger(__name__)


@dataclass
class _Child:
    name: str
    command: Sequence[str]
    sockets: Sequence[int]
    process: "subprocess.Popen[bytes]"
    started: float
    #: How many times in a row it has died soon after its start.
    quick_deaths: int = 0

    @property
    def is_serving(self) -> bool:
        return bool(self.sockets)


class Supervisor:
    """Starts child processes, restarts them, and ends them all when its `with` block does.

    Each child leads a process group of its own, so that Ctrl-C reaches only this process. They share a
    session, as Linux may otherwise give each an equal share of the processor, whatever its priority.
    """

    def __init__(self, lock_file: int) -> None:
        self._children: list[_Child] = []
        # The reaper holds the data folder's lock too, so a new `serve` waits until the old children are gone.
        self._reaper = subprocess.Popen(
            [sys.executable, "-I", "-S", Path(__file__).with_name("reaper.py")],
            stdin=subprocess.PIPE,
            bufsize=0,
            pass_fds=[lock_file],
            start_new_session=True,
        )

    def start(self, name: str, command: Sequence[str], sockets: Sequence[int] = ()) -> None:
        """Starts a child, which inherits the file descriptors in `sockets`."""
        process = self._spawn(command, sockets)
        self._children.append(_Child(name, command, sockets, process, started=time.monotonic()))

    def restart_dead(self) -> None:
        """Starts again whatever has died, unless it keeps dying."""
        for child in self._children:
            if child.process.poll() is None:
                continue
            is_quick = time.monotonic() - child.started < _QUICK_DEATH_SECONDS
            child.quick_deaths = child.quick_deaths + 1 if is_quick else 0
            if child.quick_deaths >= _MOST_QUICK_DEATHS:
                raise CommandError(f"The {child.name} keeps stopping. The lines above may say why.")
            logger.warning("The %s stopped, and is started again.", child.name)
            self._kill(child)
            child.process = self._spawn(child.command, child.sockets)
            child.started = time.monotonic()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, trace: TracebackType | None) -> None:
        # Open requests get a moment to finish. Killed work is picked up again, so the rest need none.
        for child in self._children:
            if child.is_serving:
                child.process.terminate()
                with contextlib.suppress(subprocess.TimeoutExpired):
                    child.process.wait(_GRACE_SECONDS)
        # The broker, which started first, goes last: the others would miss it loudly.
        for child in reversed(self._children):
            self._kill(child)
        self._reaper.communicate()

    def _spawn(self, command: Sequence[str], sockets: Sequence[int]) -> "subprocess.Popen[bytes]":
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, pass_fds=sockets, process_group=0)
        self._tell_reaper(f"+{process.pid}")
        return process

    def _kill(self, child: _Child) -> None:
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(child.process.pid, signal.SIGKILL)
        child.process.wait()
        self._tell_reaper(f"-{child.process.pid}")

    def _tell_reaper(self, line: str) -> None:
        if self._reaper.stdin:
            with contextlib.suppress(BrokenPipeError):
                self._reaper.stdin.write(f"{line}\n".encode())
