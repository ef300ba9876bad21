"""The benchmark's workloads are what they claim, and its guards can fail."""

import itertools
import random
import subprocess
import sys
from functools import partial

import pytest

from analysis import Status, analyze
from benchmarks import jobs
from benchmarks.measuring import Measured, Meter
from benchmarks.race import race
from benchmarks.workloads import Crowd, Generated
from tests.support.logic import holds_in, kb, yes_no


@pytest.mark.parametrize(("redundancy", "rules"), [(0, 60), (0.5, 120), (0.875, 480)])
def test_a_generated_workload_has_its_redundancy_and_no_conflict(redundancy, rules):
    document = Generated(60, redundancy).load()
    result = analyze(document).result
    assert len(result.having(Status.CORE)) + len(result.having(Status.REDUNDANT)) == rules
    assert redundancy <= len(result.having(Status.REDUNDANT)) / rules <= 1.2 * redundancy
    assert len({rule.text for rule in document.rules}) > 0.8 * rules


def test_a_consequence_holds_wherever_the_rules_do():
    document = kb(yes_no(*"abcd") + "rules\n  a -> b\n  b and c -> d\n  not (d and a)\n")
    crowd = Crowd(document, random.Random(0))
    valid = [
        dict(zip("abcd", ["yes" if chosen else "no" for chosen in (a, b, c, d)], strict=True))
        for a, b, c, d in itertools.product([False, True], repeat=4)
        if a <= b and (b and c) <= d and not (d and a)
    ]
    for formula in (crowd.consequence() for _ in range(200)):
        assert all(holds_in(formula, document.vocabulary, configuration) for configuration in valid)


def test_cores_that_differ_stop_the_benchmark():
    class Disagreeing:
        cores = iter([[0, 1], [0, 2]])

        def measure(self, prepare):
            return Measured(jobs.Pruned(next(self.cores), [], 1), 1, 1, 1, 1, 1, 1)

    with pytest.raises(SystemExit, match=r"disagree on rules \[2, 3\]"):
        race(Generated(10), ["sequential"], Disagreeing())


def test_a_run_over_the_limit_is_stopped():
    endless = partial(partial, max, itertools.repeat(0))
    assert Meter(repeats=1, limit=0.05).measure(endless) is None


def test_quick_work_is_not_measured_as_taking_no_time():
    quick = partial(partial, sum, range(1000))
    assert Meter(repeats=1, limit=60).measure(quick).seconds > 0


def test_the_crowd_benchmark_runs_on_the_demo_and_orders_remove_wrong_rules():
    command = [sys.executable, "-m", "benchmarks.crowd", "--seeds", "1", "--rounds", "1"]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
    wrong = {
        cells[1].strip(): float(cells[4]) for line in lines if (cells := line.split("|"))[2:3] == [" 0 "]
    }
    assert wrong["Past orders too"] < wrong["Votes alone"]
