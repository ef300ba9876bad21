import threading
import uuid
from concurrent.futures import ThreadPoolExecutor

import pytest

from analysis.questions.merged import Merged
from analysis.vocabulary import Variable, Vocabulary
from community_kb.merging import warm_solvers
from community_kb.merging.warm_solvers import advisor_for

NOTHING = Merged(Vocabulary([Variable("a")]), {}, {}, [])


def borrow(key, build):
    with advisor_for(key, build, 1) as advisor:
        return advisor


def test_a_second_request_does_not_build_while_the_first_does():
    key, builds, may_finish = uuid.uuid4().hex, threading.Semaphore(0), threading.Event()

    def build():
        builds.release()
        may_finish.wait()
        return NOTHING

    with ThreadPoolExecutor() as pool:
        asked = [pool.submit(borrow, key, build) for _ in range(2)]
        begun = [builds.acquire(), builds.acquire(timeout=0.3)]
        may_finish.set()
    assert begun == [True, False]
    assert all(request.result() for request in asked)


def test_one_that_stays_out_is_not_waited_for_and_is_never_shared():
    key = uuid.uuid4().hex
    with advisor_for(key, lambda: NOTHING, 1) as first:
        assert borrow(key, lambda: NOTHING) is not first
    assert borrow(key, lambda: NOTHING) is first


def test_a_failed_build_holds_nobody_up():
    key = uuid.uuid4().hex
    with pytest.raises(ZeroDivisionError):
        borrow(key, lambda: 1 / 0)
    assert borrow(key, lambda: NOTHING).merged is NOTHING


def test_as_many_are_kept_as_fit_in_the_memory_allowed(monkeypatch):
    keys = [uuid.uuid4().hex for _ in range(20)]
    advisors = [borrow(key, lambda: NOTHING) for key in keys]
    assert [borrow(key, None) for key in keys] == advisors

    monkeypatch.setattr(warm_solvers, "MOST_BYTES", 5 * advisors[0].size)
    assert borrow(keys[-1], None) is advisors[-1]
    assert borrow(keys[-5], None) is advisors[-5]
    assert borrow(keys[-6], lambda: NOTHING) is not advisors[-6]
