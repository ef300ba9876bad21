"""Whatever people do, in any order, what is stored is what the truth tables say."""

from collections import Counter

import pytest

from analysis.merging.merge import merge
from community_kb.merging import last_merges
from community_kb.merging.evidence import order_count
from community_kb.merging.judged_orders import summary_of
from community_kb.merging.reasons import full_reasons, known_reasons
from community_kb.merging.snapshots import take_snapshot
from community_kb.merging.verdicts import verdicts_of
from community_kb.orders.models import Order
from community_kb.proposals.browsing import rank_of
from tests.support.community import merged, statuses
from tests.support.expected import GONE
from tests.support.history import History

STEPS = 55


class CheckedHistory(History):
    def merge(self):
        (numbers, expected), orders = (
            self.expected(),
            [order for some in self.uploads.values() for order in some],
        )
        stored = {found.number: found for found in merged(self.kb).rules.all()}
        wanted = {numbers[n]: status for n, status in expected.status.items()}
        assert self.kb.up_to_date
        assert statuses(self.kb) == wanted | dict.fromkeys(self.having("withdrawn"), "withdrawn")
        assert dict(self.kb.merges.first().verdicts().values_list("rule", "status")) == wanted
        latest = self.kb.merges.first()
        assert verdicts_of(latest) == merge(take_snapshot(self.kb.id).snapshot).verdicts
        assert latest.counts == Counter(wanted.values())
        reasons = known_reasons(self.kb, stored.values())
        in_force = [numbers[n] for n in expected.having("locked", "core")]
        for place, n in enumerate(expected.order, 1):
            found = stored[numbers[n]]
            assert rank_of(found) == (place, len(expected.order))
            assert set(found.covered_by.values_list("support", flat=True)) <= {expected.support[n]}
            assert (found.support, found.score) == (expected.support[n], expected.score[n])
        for n, number in enumerate(numbers):
            found, why, earlier = (
                stored[number],
                reasons[number],
                [numbers[m] for m in expected.earlier.get(n, [])],
            )
            assert (why.holds, why.enforced_by is not None) == (n in expected.enforced,) * 2
            if why.holds:
                self.check_none_to_spare(
                    why.enforced_by, self.world.everything - self.entries[number].rule.holds, in_force
                )
            else:
                self.check_reasons(found, why, in_force if found.status == "redundant" else earlier, orders)
            if found.status == "held":
                assert (why.verdict.orders_forbidden or 0) == expected.orders_forbidden[n]
            elif orders and found.status in ("waiting", "rejected", "conflict"):
                assert order_count(found, None).forbidden == self.would_forbid(number, in_force, orders)
        self.check_orders(orders, expected.order_statuses)
        if core := [numbers[n] for n in expected.having("core")]:
            self.check_witness(stored[self.rng.choice(core)], in_force)

    def valid(self, numbers):
        return self.world.valid(self.entries[number].rule for number in numbers)

    def originally(self, choices):
        original = {now: name for name, now in self.names.items()}
        return self.world.having([(original[name], value) for name, value in choices])

    def check_reasons(self, found, why, candidates, orders):
        holds, verdict = self.entries[found.number].rule.holds, why.verdict
        if found.status not in ("redundant", "conflict", "held"):
            assert why.because is None
        elif verdict.twin:
            assert verdict.twin in self.alike(self.entries[found.number], *GONE)
        else:
            at_stake = (
                verdict.example.choices if verdict.example else [verdict.value] if verdict.value else []
            )
            goal = (
                self.world.everything - holds
                if found.status == "redundant"
                else holds & self.originally(at_stake)
            )
            if verdict.revives:
                assert self.entries[verdict.revives].standing == "refuted"
                goal -= self.entries[verdict.revives].rule.holds
            if verdict.order is None:
                self.check_none_to_spare(why.because, goal, candidates)
            else:
                assert set(why.because) <= set(candidates)
                assert self.would_forbid(found.number, why.because, orders)

    def check_none_to_spare(self, because, goal, candidates):
        assert set(because) <= set(candidates)
        assert not goal & self.valid(because)
        assert all(goal & self.valid(set(because) - {spare}) for spare in because)

    def would_forbid(self, number, others, orders):
        before, after = self.valid(others), self.valid([number, *others])
        having = ((self.world.having(choices), weight) for choices, weight in orders)
        return sum(weight for order, weight in having if order & before and not order & after)

    def check_orders(self, orders, wanted):
        assert list(Order.objects.values_list("combination__status", flat=True)) == wanted
        weights = Counter()
        for (_, weight), status in zip(orders, wanted, strict=True):
            weights.update({status: weight, "rows": weight})
        assert Counter(summary_of(self.kb.merges.first())) == weights

    def check_witness(self, found, in_force):
        shown = self.originally(full_reasons(found).witness.items())
        assert not shown & self.entries[found.number].rule.holds
        assert shown & self.valid(set(in_force) - {found.number})


@pytest.mark.parametrize("seed", range(12))
def test_statuses_supports_and_reasons_match_the_truth_tables(db, seed):
    history = CheckedHistory(seed)
    for _ in range(STEPS):
        history.step()
    history.merge()
    assert history.kb.merges.count() > 2


@pytest.mark.parametrize("seed", range(20, 26))
def test_a_merge_after_every_step_mostly_takes_the_short_way_even_with_two_workers(db, seed, monkeypatch):
    history, workers = CheckedHistory(seed), [{} for _ in range(1 + seed % 2)]
    for _ in range(STEPS):
        monkeypatch.setattr(last_merges, "_kept", history.rng.choice(workers))
        history.step()
        history.merge()
    assert 3 * history.kb.merges.filter(is_short=True).count() > history.kb.merges.count()
