"""The figures of Felfernig, Zehentner and Blazek (2011)."""

import random
from statistics import mean

import pytest

from analysis import Algorithm, Status, analyze
from tests.support.logic import DATA, kb, yes_no


def independent(rules, copies, seed=0):
    lines = [f"  a{n} -> b{n}\n" for n in range(rules)] * copies
    random.Random(seed).shuffle(lines)
    return kb(yes_no(*(f"{letter}{n}" for n in range(rules) for letter in "ab")) + "rules\n" + "".join(lines))


def checks(document, algorithm=Algorithm.TEXTBOOK):
    return analyze(document, algorithm=algorithm).result.checks


@pytest.mark.parametrize(("rules", "expected"), [(32, 63), (24, 47), (21, 41)])
def test_checks_without_redundancy(rules, expected):
    assert checks(independent(rules, 1)) == expected


@pytest.mark.parametrize(
    ("rules", "published"), [(32, (88.8, 106.6, 107.4)), (24, (63.0, 77.2, 80.0)), (21, (56.0, 65.6, 71.0))]
)
def test_mean_checks_with_copies_are_within_a_tenth(rules, published):
    measured = [mean(checks(independent(rules, copies, seed)) for seed in range(10)) for copies in (2, 4, 8)]
    assert measured == pytest.approx(published, rel=0.1)


def test_sequential_checks_each_rule_once():
    assert checks(independent(21, 4), Algorithm.SEQUENTIAL) == 84


@pytest.mark.parametrize("algorithm", Algorithm)
@pytest.mark.parametrize(("prefer", "pruned", "cover"), [("first", 5, 1), ("last", 1, 5)])
def test_the_car_example(algorithm, prefer, pruned, cover):
    analysis = analyze(kb((DATA / "car.kb").read_text()), prefer=prefer, algorithm=algorithm)
    assert analysis.result.having(Status.REDUNDANT) == [pruned]
    assert analysis.explain(pruned).because == [cover]
