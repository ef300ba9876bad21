import threading
import uuid
from concurrent.futures import ThreadPoolExecutor

import pytest

from analysis.questions.merged import Merged
from analysis.vocabulary import Variable, Vocabulary
from community_kb.merging.advisors import advisor_for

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
