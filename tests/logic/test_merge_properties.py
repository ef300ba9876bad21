"""Seeded crowds, held to truth tables."""

from collections import Counter

import pytest

from analysis import Algorithm, Budget
from analysis.merging.merge import merge
from analysis.merging.ranking import rank
from analysis.questions import explanation, reasons
from analysis.questions.explanation import Explainer
from tests.support.logic import random_case


@pytest.fixture(scope="module")
def cases():
    return [random_case(seed) for seed in range(250)]


def statuses(result):
    return {rule: verdict.status for rule, verdict in result.verdicts.items()}


def test_the_cases_hold_every_status(cases):
    seen = Counter(status for case in cases for status in case.expected.status.values())
    assert all(
        seen[s] >= 50 for s in ("core", "redundant", "conflict", "held", "waiting", "locked", "rejected")
    )


def test_rank_pools_the_votes_of_rules_that_mean_the_same(cases):
    for case in cases:
        ranks = rank(case.snapshot.proposals)
        assert [ranked.rule for ranked in ranks] == case.expected.order
        assert {ranked.rule: ranked.support for ranked in ranks} == case.expected.support


@pytest.mark.parametrize("algorithm", Algorithm)
def test_statuses_reasons_and_witnesses(cases, algorithm):
    for seed, case in enumerate(cases):
        result = merge(case.snapshot, algorithm=algorithm)
        assert statuses(result) == case.expected.status, seed
        assert result.proven
        explainer = Explainer(case.merged(result), Budget())
        for rule, verdict in result.verdicts.items():
            if check := CHECKS.get(verdict.status):
                check(case, rule, verdict, explainer.explain(rule))


def test_explanations_hold_when_few_rules_are_assumed_at_a_time(cases, monkeypatch):
    monkeypatch.setattr(explanation, "_SLICE", 2)
    monkeypatch.setattr(explanation, "_SLICES_KEPT", 1)
    monkeypatch.setattr(reasons, "_CLOSEST", 1)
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
    assert all(variable in case.rules[rule].text for variable in why.witness)


def check_cover(case, rule, verdict, why):
    because = set(why.because)
    assert because <= set(case.expected.having("core", "locked"))
    assert valid(case, because) <= case.rules[rule].holds
    assert not any(valid(case, because - {spare}) <= case.rules[rule].holds for spare in because)


def check_clash(case, rule, verdict, why):
    if verdict.twin is not None:
        assert case.expected.status[verdict.twin] == "rejected"
        assert case.rules[verdict.twin].holds == case.rules[rule].holds
        return
    earlier = case.expected.earlier[rule]
    at_stake = verdict.example.choices if verdict.example else [verdict.value] if verdict.value else []
    assert valid(case, earlier) & case.world.having(at_stake)
    wanted = case.rules[rule].holds & case.world.having(at_stake)
    assert not valid(case, earlier) & wanted
    preferred = list(earlier)
    for lowest in reversed(earlier):
        if not valid(case, set(preferred) - {lowest}) & wanted:
            preferred.remove(lowest)
    assert why.because == preferred


CHECKS = {"core": check_witness, "redundant": check_cover, "conflict": check_clash, "held": check_clash}
