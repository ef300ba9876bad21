"""Whatever people do, in any order, what is stored is what the truth tables say.

For more dense histories than these few: DENSE_HISTORIES=200 make test ARGS=tests/app/test_random_histories.py
"""

import os
from collections import Counter

import pytest

from analysis.merging.merge import merge
from community_kb.merging import last_merges
from community_kb.merging.judged_orders import order_counts_of
from community_kb.merging.reasons import full_reasons, known_reasons
from community_kb.merging.snapshots import take_snapshot
from community_kb.merging.verdicts import verdicts_of
from community_kb.merging.voter_evidence import order_count
from community_kb.orders.models import Order
from community_kb.proposals.rank import rank_of
from community_kb.voting.objections import objections_to
from testbed.statistics import refresh_statistics
from tests.support.books import LIVE
from tests.support.community import merged, statuses
from tests.support.expected import GONE
from tests.support.history import History

STEPS = 55
DENSE_HISTORIES = int(os.environ.get("DENSE_HISTORIES", "2"))
DENSE_PROPOSALS = 90


class CheckedHistory(History):
    merges = 0

    def merge(self):
        # PostgreSQL cannot see into the test's transaction by itself, and would plan for empty tables.
        self.merges += 1
        if self.merges % 15 == 2:
            refresh_statistics()
        numbers, expected = self.books.expected()
        orders = self.books.orders
        stored = {found.number: found for found in merged(self.kb).rules.all()}
        wanted = {numbers[n]: status for n, status in expected.status.items()}
        self.check_standings_and_objections(stored)
        assert self.kb.up_to_date
        assert statuses(self.kb) == wanted | dict.fromkeys(self.books.having("withdrawn"), "withdrawn")
        assert dict(self.kb.merges.first().verdicts().values_list("rule", "status")) == wanted
        latest = self.kb.merges.first()
        assert verdicts_of(latest) == merge(take_snapshot(self.kb.id).snapshot).verdicts
        assert latest.counts == Counter(wanted.values())
        reasons = known_reasons(self.kb, stored.values())
        in_force = [numbers[n] for n in expected.having("locked", "core")]
        for n in expected.order:
            found = stored[numbers[n]]
            assert (found.support, found.score) == (expected.support[n], expected.score[n])
        for place, n in self.a_few_of(list(enumerate(expected.order, 1))):
            found = stored[numbers[n]]
            assert rank_of(found) == (place, len(expected.order))
            assert set(found.covered_by.values_list("support", flat=True)) <= {expected.support[n]}
        for n, number in enumerate(numbers):
            found, why, earlier = (
                stored[number],
                reasons[number],
                [numbers[m] for m in expected.earlier.get(n, [])],
            )
            assert (why.holds_anyway, why.enforced_by is not None) == (n in expected.enforced,) * 2
            if why.holds_anyway:
                self.check_none_to_spare(
                    why.enforced_by, self.world.everything - self.books[number].rule.holds, in_force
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

    def a_few_of(self, things):
        """For what takes a query of its own."""
        return self.rng.sample(things, min(len(things), 3 if self.is_dense else 30))

    def check_standings_and_objections(self, stored):
        for number, found in stored.items():
            assert ("refuted" if found.is_refuted else found.standing) == self.books[number].standing
        for number in self.a_few_of(self.books.having(*LIVE)):
            reasons = sorted(objection.reason for objection in objections_to(stored[number]))
            assert reasons == self.books.reasons_against(number)

    def valid(self, numbers):
        return self.world.valid(self.books[number].rule for number in numbers)

    def originally(self, choices):
        first = {now: name for name, now in self.names.items()}
        return self.world.having(
            [(first.get(name, name), first.get(value, value)) for name, value in choices]
        )

    def check_reasons(self, found, why, candidates, orders):
        holds, verdict = self.books[found.number].rule.holds, why.verdict
        if found.status not in ("redundant", "conflict", "held"):
            assert why.because is None
        elif verdict.twin:
            assert verdict.twin in self.books.meaning_the_same(self.books[found.number].rule, *GONE)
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
                assert self.books[verdict.revives].standing == "refuted"
                goal -= self.books[verdict.revives].rule.holds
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
        assert Counter(order_counts_of(self.kb.merges.first())) == weights

    def check_witness(self, found, in_force):
        shown = self.originally(full_reasons(found).witness.items())
        assert not shown & self.world.meaning(self.books[found.number].rule)
        assert shown & self.valid(set(in_force) - {found.number})


@pytest.mark.parametrize("seed", range(12))
def test_statuses_supports_and_reasons_match_the_truth_tables(db, seed):
    history = CheckedHistory(seed)
    for _ in range(STEPS):
        history.step()
    history.merge()
    assert history.kb.merges.count() > 2


@pytest.mark.parametrize("seed", range(30, 32))
def test_so_they_do_where_amounts_depend_on_the_variables_that_change(db, seed):
    history = CheckedHistory(seed, conditions=True)
    for _ in range(STEPS):
        history.step()
    history.merge()
    assert history.world.lines


@pytest.mark.parametrize("seed", range(20, 26))
def test_a_merge_after_every_step_mostly_takes_the_short_way_even_with_two_workers(db, seed, monkeypatch):
    history, workers = CheckedHistory(seed), [{} for _ in range(1 + seed % 2)]
    for _ in range(STEPS):
        monkeypatch.setattr(last_merges, "_kept", history.rng.choice(workers))
        history.step()
        history.merge()
    assert 3 * history.kb.merges.filter(is_short=True).count() > history.kb.merges.count()


@pytest.mark.parametrize("seed", range(DENSE_HISTORIES))
def test_a_dense_crowd_is_merged_rightly_after_every_step(db, seed):
    history = CheckedHistory(seed, is_dense=True)
    while len(history.books.entries) < DENSE_PROPOSALS:
        history.rush()
        history.merge()
    assert history.kb.rules.filter(status="held").count() >= 5
    for _ in range(STEPS):
        history.step()
        history.merge()
    assert history.kb.merges.filter(is_short=True).count() >= 5
