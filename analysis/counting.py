"""How many configurations there are. It needs the optional package pyganak.

pyganak ignores signals and has no time limit, so it runs in a process of its own, which is this module.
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

_MOST_BYTES = 4 << 30
#: A counter that had a processor for less of its time than this has not shown that the count is too hard.
_FAIR_SHARE = 0.8


class CountInterruptedError(Exception):
    """The counter crashed, ran out of memory or was crowded out, so another try may succeed."""


@cache
def can_count() -> bool:
    return find_spec("pyganak") is not None


def count_configurations(document: Document, seconds: float) -> str | None:
    """In digits, as it can be too large for `str`. `None` if it takes the counter more than `seconds`.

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
        last_words = error.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        cause = f"The counter ended with the code {error.returncode}. {last_words}"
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
    from pyganak import Counter

    # These hold even if the caller is killed.
    resource.setrlimit(resource.RLIMIT_CPU, (seconds + 1, seconds + 1))
    with contextlib.suppress(ValueError):  # macOS has no such limit.
        resource.setrlimit(resource.RLIMIT_AS, (_MOST_BYTES, _MOST_BYTES))
    os.nice(10)
    counter = Counter()
    for words in (line.split() for line in sys.stdin.buffer if not line.startswith(b"c")):
        if words[0] == b"p":
            counter.new_vars(int(words[2]))
        else:
            counter.add_clause([int(word) for word in words[:-1]])
    sys.set_int_max_str_digits(0)
    print(counter.count())


if __name__ == "__main__":
    _count_input(int(sys.argv[1]))
