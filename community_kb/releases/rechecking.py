"""Tells whether a published release has the rules that a whole merge would have put into it.

Publishing checks a short merge first, so only a release from an older version of this program can fail this.
"""

from dataclasses import dataclass, field

from analysis.merging.results import Status
from community_kb.merging.replaying import orders_of, replay
from community_kb.releases.models import Release


@dataclass(frozen=True)
class Finding:
    #: False if time ran out. The other fields then say nothing.
    is_decided: bool = True
    #: False if the orders of that time are gone, so that a rule held for an order could not be checked.
    has_orders: bool = True
    #: The rules that the release lacks, and those that it should not have.
    missing: list[int] = field(default_factory=list)
    surplus: list[int] = field(default_factory=list)

    @property
    def is_wrong(self) -> bool:
        return bool(self.missing or self.surplus)


def recheck(release: Release) -> Finding:
    """Replays the release's merge unless that is checked already, and compares the cores. Writes nothing."""
    merge = release.merge
    if merge.is_checked:
        return Finding()
    orders = orders_of(merge)
    whole = replay(merge, orders)
    if not whole.proven:
        return Finding(is_decided=False)
    core = set(whole.having(Status.CORE))
    released = set(release.rules.filter(is_locked=False).values_list("number", flat=True))
    missing = sorted(core - released)
    surplus = sorted(released - core)
    return Finding(has_orders=orders is not None, missing=missing, surplus=surplus)
