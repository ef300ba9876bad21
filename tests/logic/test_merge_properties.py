"""Seeded crowds, held to truth tables."""

from collections import Counter
from dataclasses import replace

import pytest

from analysis import Algorithm, Budget, orders
from analysis.merging.merge import merge
from analysis.merging.ranking import rank
from analysis.orders import statuses_of
from analysis.questions import explanation, neighbours
from analysis.questions.explanation import Explainer
from tests.support.logic import random_case


@pytest.fixture(scope="module")
def cases():
    return [random_case(seed) for seed in range(400)]


def statuses(result):
    return {rule: verdict.status for rule, verdict in result.verdicts.items()}


def test_the_cases_hold_every_status(cases):
    seen = Counter(status for case in cases for status in case.expected.status.values())
    assert all(
        seen[s] >= 50
        for s in ("core", "redundant", "conflict", "held", "waiting", "locked", "rejected", "replaced")
    )
    causes = Counter(cause for case in cases for cause in case.expected.cause.values())
    assert all(causes[cause] >= 8 for cause in ("twin", "value", "revives", "orders")), causes
    assert sum(len(case.expected.enforced) for case in cases) >= 100


def test_rank_pools_the_votes_of_rules_that_mean_the_same(cases):
    for case in cases:
        ranks = rank(case.snapshot.proposals)
        assert [ranked.rule for ranked in ranks] == case.expected.order
        assert {ranked.rule: ranked.support for ranked in ranks} == case.expected.support
        assert {ranked.rule: ranked.score for ranked in ranks} == case.expected.score


@pytest.mark.parametrize("algorithm", Algorithm)
def test_statuses_reasons_and_witnesses(cases, algorithm):
    for seed, case in enumerate(cases):
        result = merge(case.snapshot, algorithm=algorithm)
        assert statuses(result) == case.expected.status, seed
        assert result.proven
        assert {n for n, verdict in result.verdicts.items() if verdict.holds_anyway} == case.expected.enforced
        assert statuses_of(result.orders) == case.expected.order_statuses
        explainer = Explainer(case.merged(result), Budget())
        for rule, verdict in result.verdicts.items():
            if check := check_cover if verdict.holds_anyway else CHECKS.get(verdict.status):
                check(case, rule, verdict, explainer.explain(rule))


def test_orders_give_the_same_results_in_small_batches_and_when_judged_before(monkeypatch):
    monkeypatch.setattr(orders, "BATCH", 2)
    for seed in range(200):
        case = random_case(seed)
        # Completions from other rules are only a head start, and must decide nothing.
        others = merge(replace(case.snapshot, proposals=case.snapshot.proposals[seed % 2 :: 2], examples=()))
        result = merge(replace(case.snapshot, orders=others.orders))
        assert statuses(result) == case.expected.status, seed
        assert statuses_of(result.orders) == case.expected.order_statuses
        for rule, count in case.expected.orders_forbidden.items():
            assert result.verdicts[rule].orders_forbidden == (count if case.orders else None)


def test_explanations_hold_when_few_rules_are_assumed_at_a_time(cases, monkeypatch):
    monkeypatch.setattr(explanation, "_SLICE", 2)
    monkeypatch.setattr(explanation, "_SLICES_KEPT", 1)
    monkeypatch.setattr(neighbours, "_CLOSEST", 1)
    for case in cases:
        result = merge(case.snapshot)
        explainer = Explainer(case.merged(result), Budget())
        for rule in case.expected.having("core", "redundant"):
            verdict = result.verdicts[rule]
            CHECKS[verdict.status](case, rule, verdict, explainer.explain(rule))


def valid(case, rules):
    return case.world.valid(case.rules[n] for n in rules)


def check_witness(case, rule, verdict, why):
    shown = case.world.having(why.witness.items())
    assert not shown & case.rules[rule].holds
    assert shown & valid(case, [n for n in case.expected.having("core", "locked") if n != rule])
    text = case.rules[rule].text
    assert "total(" in text or all(variable in text for variable in why.witness)


def check_cover(case, rule, verdict, why):
    because = set(why.because)
    assert because <= set(case.expected.having("core", "locked"))
    assert valid(case, because) <= case.rules[rule].holds
    assert not any(valid(case, because - {spare}) <= case.rules[rule].holds for spare in because)


def check_clash(case, rule, verdict, why):
    causes = {
        "twin": verdict.twin,
        "value": verdict.value,
        "revives": verdict.revives,
        "orders": verdict.order,
    }
    if verdict.status == "held":
        assert [cause for cause, it in causes.items() if it is not None] == [case.expected.cause[rule]]
        assert (verdict.orders_forbidden or 0) == case.expected.orders_forbidden[rule]
    if verdict.twin is not None:
        assert case.expected.status[verdict.twin] == "rejected"
        assert case.rules[verdict.twin].holds == case.rules[rule].holds
        return
    earlier = case.expected.earlier[rule]
    at_stake = verdict.example.choices if verdict.example else [verdict.value] if verdict.value else []
    at_stake = case.world.having(at_stake if verdict.order is None else case.orders[verdict.order][0])
    if verdict.revives is not None:
        assert case.snapshot.proposals[verdict.revives].is_refuted
        at_stake -= case.rules[verdict.revives].holds
    assert valid(case, earlier) & at_stake
    wanted = case.rules[rule].holds & at_stake
    assert not valid(case, earlier) & wanted
    preferred = list(earlier)
    for lowest in reversed(earlier):
        if not valid(case, set(preferred) - {lowest}) & wanted:
            preferred.remove(lowest)
    assert why.because == preferred


CHECKS = {"core": check_witness, "redundant": check_cover, "conflict": check_clash, "held": check_clash}
