"""Keeps a few warm solvers in each web process, and lends each to one request at a time."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from analysis import Budget
from analysis.questions.advisor import Advisor
from analysis.questions.merged import Merged
from community_kb.merging.models import Merge
from community_kb.merging.verdicts import IN_FORCE, merged_at

_MOST_IDLE = 8
# Every question leaves a few gates behind, so an advisor is retired before they add up.
_MOST_USES = 1000


@dataclass
class _Kept:
    key: str
    advisor: Advisor
    uses: int = 0


_idle: list[_Kept] = []
_lock = threading.Lock()


@contextmanager
def advisor_for(key: str, rules_in_force: Callable[[], Merged], seconds: float) -> Iterator[Advisor]:
    """`key` must change whenever the rules in force do. The clock starts once the advisor is built."""
    with _lock:
        kept = next((kept for kept in reversed(_idle) if kept.key == key), None)
        _idle[:] = [other for other in _idle if other is not kept]
    kept = kept or _Kept(key, Advisor(rules_in_force(), Budget()))
    kept.advisor.allow(Budget().within(seconds))
    yield kept.advisor
    kept.uses += 1
    if kept.uses < _MOST_USES:
        with _lock:
            _idle[:] = [*_idle, kept][-_MOST_IDLE:]


@contextmanager
def advisor_on(merge: Merge, seconds: float) -> Iterator[Advisor]:
    with advisor_for(merge.core_fingerprint, lambda: merged_at(merge, IN_FORCE), seconds) as advisor:
        yield advisor
