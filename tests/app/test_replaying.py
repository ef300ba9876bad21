"""Whatever people have done since, a past merge replays to the verdicts that it had.

Set REPLAYED_HISTORIES to run more histories than CI does.
"""

import os

import pytest

from community_kb.merging.cross_check import differing_verdicts
from community_kb.merging.replaying import orders_of, replay
from community_kb.merging.verdicts import verdicts_of
from tests.support.history import History

HISTORIES = int(os.environ.get("REPLAYED_HISTORIES", 2))
STEPS = 55


def statuses_in(verdicts):
    return {rule: verdict.status for rule, verdict in verdicts.items()}


@pytest.mark.parametrize("seed", range(HISTORIES))
def test_every_merge_of_a_random_history_replays_at_its_end(db, seed):
    history = History(seed, is_dense=seed % 2 == 1)
    for _ in range(STEPS):
        history.step()
        history.merge()
    assert history.kb.merges.count() > 10
    for merge in history.kb.merges.all():
        orders = orders_of(merge)
        replayed = replay(merge, orders).verdicts
        assert statuses_in(replayed) == statuses_in(verdicts_of(merge))
        if orders is not None:
            assert not differing_verdicts(verdicts_of(merge), replayed)
