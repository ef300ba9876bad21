"""A pool of warm solvers in each web process, which lends each to one request at a time.

An `Advisor` holds the solvers for one set of rules in force. It is dear to build, and is not safe to share
between threads. So a request borrows an idle advisor on the same rules, and builds one only if it must.
"Warm" means that the rules are loaded already.
"""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from analysis import Budget
from analysis.caching import MEGABYTE
from analysis.questions.advisor import Advisor
from analysis.questions.merged import Merged
from community_kb.merging.models import Merge
from community_kb.merging.verdicts import in_force_at, in_force_without
from community_kb.proposals.models import Rule

#: The idle advisors hold at most this much, but the newest few are kept however large they are.
MOST_BYTES = 96 * MEGABYTE
_ALWAYS_KEPT = 2
#: Every question leaves a few gates in an advisor's circuit, so it is retired before they add up.
_MOST_USES = 1000


@dataclass(eq=False)
class _Entry:
    """One advisor in the pool. `advisor` and `seconds_to_build` are `None` while it is being built."""

    key: str
    advisor: Advisor | None = None
    seconds_to_build: float | None = None
    uses: int = 0
    size: int = 0


#: The least recently used comes first.
_idle: list[_Entry] = []
_lent: list[_Entry] = []
#: Guards both lists, and wakes the waiting requests when an advisor has been built or given back.
_pool_changed = threading.Condition()


@contextmanager
def advisor_on(merge: Merge, seconds: float) -> Iterator[Advisor]:
    """Lends an advisor on the merge's rules in force."""
    with advisor_for(merge.core_fingerprint, lambda: in_force_at(merge), seconds) as advisor:
        yield advisor


@contextmanager
def advisor_without(merge: Merge, old: Rule, seconds: float) -> Iterator[Advisor]:
    """Lends an advisor on the rules that would be in force without any wording of the old rule."""
    key = f"{merge.fingerprint} without {old.meaning}"
    with advisor_for(key, lambda: in_force_without(merge, old), seconds) as advisor:
        yield advisor


@contextmanager
def advisor_for(key: str, rules_in_force: Callable[[], Merged], seconds: float) -> Iterator[Advisor]:
    """Lends an advisor on any rules, which are read only if it has to be built.

    `key` must change whenever the rules do. The `seconds` start once the advisor is built. After an exception
    it is thrown away, as it may be in any state.
    """
    entry = _borrow(key)
    is_sound = False
    try:
        advisor = entry.advisor or _build(entry, rules_in_force)
        advisor.start_question(Budget().within(seconds))
        yield advisor
        entry.size = advisor.size
        is_sound = True
    finally:
        _give_back(entry, is_sound=is_sound)


def _borrow(key: str) -> _Entry:
    """Gives an idle advisor's entry, or a new entry whose advisor the caller must build."""
    asked_at = time.monotonic()
    with _pool_changed:
        entry = _wait_for_idle(key, asked_at)
        if entry is None:
            entry = _Entry(key)
        else:
            _idle.remove(entry)
        _lent.append(entry)
        return entry


def _wait_for_idle(key: str, asked_at: float) -> _Entry | None:
    """Waits for an advisor that is lent out, but no longer than building another would take."""
    while True:
        for entry in reversed(_idle):
            if entry.key == key:
                return entry
        build_times = [entry.seconds_to_build for entry in _lent if entry.key == key]
        if None in build_times:
            # One is being built, so it is not known yet how long that takes.
            _pool_changed.wait()
            continue
        quickest_build = min((seconds for seconds in build_times if seconds), default=0)
        patience = quickest_build - (time.monotonic() - asked_at)
        if patience <= 0:
            return None
        _pool_changed.wait(patience)


def _build(entry: _Entry, rules_in_force: Callable[[], Merged]) -> Advisor:
    started = time.monotonic()
    entry.advisor = Advisor(rules_in_force(), Budget())
    with _pool_changed:
        entry.seconds_to_build = time.monotonic() - started
        _pool_changed.notify_all()
    return entry.advisor


def _give_back(entry: _Entry, *, is_sound: bool) -> None:
    with _pool_changed:
        entry.uses += 1
        _lent.remove(entry)
        if is_sound and entry.uses < _MOST_USES:
            _idle.append(entry)
            while len(_idle) > _ALWAYS_KEPT and sum(idle.size for idle in _idle) > MOST_BYTES:
                del _idle[0]
        _pool_changed.notify_all()
