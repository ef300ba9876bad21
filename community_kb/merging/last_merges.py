"""What a worker's process remembers of its last merges. It is only a cache."""

from dataclasses import dataclass, field
from uuid import UUID

from analysis.caching import MEGABYTE
from analysis.remerging.remerger import Remerger
from community_kb.merging.snapshots import Mark, Tally
from community_kb.orders.order_book import OrderBook

#: They hold at most this much, but the last two are kept however large they are.
MOST_BYTES = 48 * MEGABYTE
_TALLY_BYTES = 250


@dataclass
class LastMerge:
    remerger: Remerger
    mark: Mark
    texts: dict[int, str]
    orders: OrderBook
    tallies: set[Tally]
    #: The rules whose reasons are not stored yet.
    unexplained: set[int] = field(default_factory=set)
    #: This process's last turn. If another has had one since, what is stored may differ from this.
    turn: UUID | None = None
    size: int = 0


_kept: dict[int, LastMerge] = {}


def take_out(kb_id: int) -> LastMerge | None:
    """It is put back only after a turn that went well."""
    return _kept.pop(kb_id, None)


def put_back(kb_id: int, last: LastMerge) -> None:
    last.size = last.remerger.size + sum(map(len, last.texts.values())) + _TALLY_BYTES * len(last.tallies)
    _kept[kb_id] = last
    while len(_kept) > 2 and sum(kept.size for kept in _kept.values()) > MOST_BYTES:
        del _kept[next(iter(_kept))]
