"""What a worker's process remembers of each knowledge base's last merge, for the short way to go on from.

It is only a cache: without it, the next merge is a whole one.
"""

from dataclasses import dataclass, field
from uuid import UUID

from analysis.caching import MEGABYTE
from analysis.remerging.remerger import Remerger
from community_kb.merging.snapshots import Changes, Mark, Tally
from community_kb.orders.order_book import OrderBook

#: The remembered merges hold at most this much, but the newest few are kept however large they are.
MOST_BYTES = 48 * MEGABYTE
_ALWAYS_KEPT = 2
_BYTES_PER_TALLY = 250


@dataclass
class LastMerge:
    """A merge in which time did not run out, with its solvers and what was read from the database for it."""

    remerger: Remerger
    mark: Mark
    texts: dict[int, str]
    orders: OrderBook
    tallies: set[Tally]
    #: The rules whose reasons are not stored yet.
    unexplained: set[int] = field(default_factory=set)
    #: The id of this process's last turn at the knowledge base, to compare with `MergeState.turn`.
    turn: UUID | None = None
    #: Whether another worker has had a turn since then. The stored verdicts may then differ from these.
    has_other_worker_run: bool = False
    #: An estimate of the bytes that all this takes up.
    size: int = 0

    def note(self, changes: Changes) -> None:
        """Updates the mark, tallies and texts. Call it once the remerger has been given these changes."""
        self.mark = changes.mark
        self.tallies = changes.tallies
        self.texts |= changes.texts
        for rule in changes.gone:
            self.texts.pop(rule, None)


#: By the knowledge base's primary key, the least recently used first.
_kept: dict[int, LastMerge] = {}


def take_out(kb_id: int) -> LastMerge | None:
    """Removes and gives the remembered merge. So if the turn fails, a half-updated merge is forgotten."""
    return _kept.pop(kb_id, None)


def put_back(kb_id: int, remembered: LastMerge) -> None:
    """Remembers the merge, and forgets the least recently used ones if they hold too much together."""
    text_bytes = sum(map(len, remembered.texts.values()))
    remembered.size = remembered.remerger.size + text_bytes + _BYTES_PER_TALLY * len(remembered.tallies)
    _kept[kb_id] = remembered
    while len(_kept) > _ALWAYS_KEPT and sum(kept.size for kept in _kept.values()) > MOST_BYTES:
        oldest = next(iter(_kept))
        del _kept[oldest]
