"""Keeps warm solvers in each web process, and lends each to one request at a time."""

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

#: The idle ones hold at most this much, but the last two are kept however large they are.
MOST_BYTES = 96 * MEGABYTE
# Every question leaves a few gates behind, so an advisor is retired before they add up.
_MOST_USES = 1000


@dataclass(eq=False)
class _Kept:
    key: str
    #: Both are `None` while it is being built.
    advisor: Advisor | None = None
    seconds_to_build: float | None = None
    uses: int = 0
    size: int = 0


_idle: list[_Kept] = []
_lent: list[_Kept] = []
_returned = threading.Condition()


@contextmanager
def advisor_for(key: str, rules_in_force: Callable[[], Merged], seconds: float) -> Iterator[Advisor]:
    """`key` must change whenever the rules in force do. The clock starts once the advisor is built."""
    kept, is_sound = _borrow(key), False
    try:
        if kept.advisor is None:
            started = time.monotonic()
            kept.advisor = Advisor(rules_in_force(), Budget())
            with _returned:
                kept.seconds_to_build = time.monotonic() - started
                _returned.notify_all()
        kept.advisor.allow(Budget().within(seconds))
        yield kept.advisor
        kept.size, is_sound = kept.advisor.size, True
    finally:
        with _returned:
            kept.uses += 1
            _lent.remove(kept)
            if is_sound and kept.uses < _MOST_USES:
                _idle.append(kept)
                while len(_idle) > 2 and sum(idle.size for idle in _idle) > MOST_BYTES:
                    del _idle[0]
            _returned.notify_all()


def _borrow(key: str) -> _Kept:
    """If the right one is lent out, waits for it, but no longer than building another would take."""
    asked = time.monotonic()
    with _returned:
        while not (ready := [kept for kept in _idle if kept.key == key]):
            costs = [kept.seconds_to_build for kept in _lent if kept.key == key]
            patience = min(filter(None, costs), default=0) - (time.monotonic() - asked)
            if None not in costs and patience <= 0:
                break
            _returned.wait(None if None in costs else patience)
        kept = ready[-1] if ready else _Kept(key)
        _idle[:] = [other for other in _idle if other is not kept]
        _lent.append(kept)
        return kept


@contextmanager
def advisor_on(merge: Merge, seconds: float) -> Iterator[Advisor]:
    with advisor_for(merge.core_fingerprint, lambda: in_force_at(merge), seconds) as advisor:
        yield advisor


@contextmanager
def advisor_without(merge: Merge, old: Rule, seconds: float) -> Iterator[Advisor]:
    key = f"{merge.fingerprint} without {old.meaning}"
    with advisor_for(key, lambda: in_force_without(merge, old), seconds) as advisor:
        yield advisor
