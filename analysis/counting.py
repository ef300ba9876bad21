"""Counts the valid configurations with a model counter, the optional package pyganak.

pyganak ignores signals and has no time limit, so it runs in a process of its own. That process is this module
run as a program: it reads DIMACS on standard input, and prints the count.
"""

import contextlib
import math
import os
import resource
import subprocess
import sys
from functools import cache
from importlib.util import find_spec

from analysis.formats.dimacs import write_dimacs
from analysis.formats.document import Document

_MOST_BYTES = 4 * 2**30
_NICENESS = 10
#: A count is too hard only if the counter worked for at least this share of the time allowed. On a busy
#: machine, it may have spent most of that time waiting for a processor.
_FAIR_SHARE = 0.8


class CountInterruptedError(Exception):
    """The counter crashed, ran out of memory or was crowded out, so another try may succeed."""


@cache
def can_count() -> bool:
    return find_spec("pyganak") is not None


def count_configurations(document: Document, seconds: float) -> str | None:
    """The number of valid configurations, or `None` if it takes the counter more than `seconds`.

    It comes as a string of digits, since Python refuses to convert a very long one to an integer.
    Raises `CountInterruptedError` if the counter ended with no answer before it had worked for that long.
    """
    command = [sys.executable, "-P", "-m", __name__, str(math.ceil(seconds))]
    clauses = write_dimacs(document).data
    used_before = _processor_seconds_of_children()
    try:
        done = subprocess.run(command, input=clauses, capture_output=True, timeout=seconds, check=True)
    except subprocess.TimeoutExpired:
        cause = "The machine was too busy."
    except subprocess.CalledProcessError as error:
        complaint = error.stderr.decode(errors="replace").strip()
        last_line = complaint.split("\n")[-1]
        cause = f"The counter ended with the code {error.returncode}. {last_line}"
    else:
        return done.stdout.decode().split()[-1]
    used = _processor_seconds_of_children() - used_before
    if used < _FAIR_SHARE * seconds:
        raise CountInterruptedError(cause)
    return None


def _processor_seconds_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def _count_input(seconds: int) -> None:
    """Runs in the counter's own process."""
    from pyganak import Counter

    # These limits hold even if the caller is killed.
    resource.setrlimit(resource.RLIMIT_CPU, (seconds + 1, seconds + 1))
    with contextlib.suppress(ValueError):  # macOS has no such limit.
        resource.setrlimit(resource.RLIMIT_AS, (_MOST_BYTES, _MOST_BYTES))
    os.nice(_NICENESS)
    counter = Counter()
    for line in sys.stdin.buffer:
        if line.startswith(b"p"):
            _p, _cnf, variables, _clauses = line.split()
            counter.new_vars(int(variables))
        elif not line.startswith(b"c"):
            *literals, _closing_zero = line.split()
            counter.add_clause([int(literal) for literal in literals])
    sys.set_int_max_str_digits(0)
    print(counter.count())


if __name__ == "__main__":
    _count_input(int(sys.argv[1]))
