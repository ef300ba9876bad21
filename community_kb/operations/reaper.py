"""Kills `serve`'s children if `serve` itself is killed, which leaves it no chance to stop them.

It runs as a script. Each line of its input adds a process group (`+id`) or takes one away (`-id`).
The input ends when `serve` does, however that happens.
"""

import contextlib
import os
import signal
import sys


def _groups_left_running() -> set[int]:
    """Follows the input to its end."""
    groups: set[int] = set()
    for line in sys.stdin:
        group = int(line[1:])
        if line.startswith("+"):
            groups.add(group)
        else:
            groups.discard(group)
    return groups


def _signal_all(groups: set[int], number: signal.Signals) -> None:
    for group in groups:
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(group, number)


if __name__ == "__main__":
    orphans = _groups_left_running()
    # All are stopped first, so that none sees another die and complains of it.
    _signal_all(orphans, signal.SIGSTOP)
    _signal_all(orphans, signal.SIGKILL)
