"""Kills `serve`'s children if `serve` itself is killed, which leaves it no chance to stop them.

It runs as a script. Each line of its input adds a process group (`+id`) or takes one away (`-id`).
The input ends when `serve` does, however that happens.
"""

import contextlib
import itertools
import os
import signal
import sys

if __name__ == "__main__":
    groups: set[int] = set()
    for line in sys.stdin:
        (groups.add if line[0] == "+" else groups.discard)(int(line[1:]))
    # All are stopped first, so that none sees another die and complains of it.
    for ending, group in itertools.product((signal.SIGSTOP, signal.SIGKILL), groups):
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(group, ending)
