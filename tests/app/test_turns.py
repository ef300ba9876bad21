"""Threads take turns, and none can hold up the rest for good."""

import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from community_kb.turns import Turns


def test_no_two_threads_have_a_turn_at_once():
    turns, steps = Turns(seconds=600), []

    def work(name):
        with turns.taken():
            steps.append(name)
            time.sleep(0.001)
            steps.append(name)

    with ThreadPoolExecutor(8) as pool:
        list(pool.map(work, range(40)))
    assert steps[::2] == steps[1::2]
    assert sorted(steps[::2]) == list(range(40))


def take(turns):
    with turns.taken():
        return "done"


def test_others_go_ahead_of_one_that_overstays():
    turns = Turns(seconds=0.01)
    with ThreadPoolExecutor(3) as pool, turns.taken():
        assert list(pool.map(take, [turns] * 3, timeout=60)) == ["done"] * 3


def test_a_failure_ends_the_turn():
    turns = Turns(seconds=120)
    with pytest.raises(KeyError), turns.taken():
        raise KeyError
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(take, turns).result(60) == "done"
