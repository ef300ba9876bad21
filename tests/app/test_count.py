"""A count that is interrupted is tried again. One that had its time is not."""

import subprocess
import sys
from datetime import timedelta

import pytest
from django.utils import timezone

from analysis import counting
from community_kb.releases.counts import tasks
from community_kb.releases.counts.models import Count
from community_kb.releases.counts.tasks import PAUSES, count_merge
from tests.support.api import Caller
from tests.support.community import kb_from, released

CRASH = "import os; os.kill(os.getpid(), 9)"
#: As a counter does on a machine that has no processor to spare.
WAIT = "import time; time.sleep(600)"
#: RLIMIT_CPU would not do: it goes by sampled ticks, which on a busy machine differ from the time used.
WORK_FOR_A_SECOND = f"import time\nwhile time.process_time() < 1: pass\n{CRASH}"


@pytest.fixture
def merge(owner):
    """Of a release that allows three configurations."""
    kb = kb_from("variables\n  a: yes, no\n  b: yes, no\nrules\n  a -> b\n", owner)
    return released(kb, owner).merge


def count_with(script, merge, seconds=60):
    """A real process runs `script` in the counter's place. Gives whether it was started."""
    started = []
    real_run = subprocess.run

    def run(command, **options):
        started.append(command)
        return real_run([sys.executable, "-I", "-S", "-c", script], **options | {"timeout": seconds})

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(counting.subprocess, "run", run)
        count_merge(merge.id)
    return bool(started)


def shown():
    return Caller().get("releases/1/")["configurations"]


def let_the_pause_pass():
    Count.objects.exclude(retry_at=None).update(retry_at=timezone.now())


@pytest.mark.parametrize(
    ("script", "seconds", "cause"), [(CRASH, 60, "ended with the code -9"), (WAIT, 0.1, "too busy")]
)
def test_an_interrupted_count_is_tried_again_after_a_pause(
    merge, client, caplog, monkeypatch, script, seconds, cause
):
    monkeypatch.setattr(tasks, "PAUSES", [timedelta(hours=1)])
    count_with(script, merge, seconds)
    assert cause in caplog.text
    assert shown() == {"state": "unknown", "number": None}
    assert "the count was interrupted" in client.get("/kb/car/releases/1/").text
    assert not count_with(script, merge, seconds)

    let_the_pause_pass()
    assert shown()["state"] == "counting"
    count_merge(merge.id)
    assert shown() == {"state": "known", "number": "3"}


def test_a_count_that_had_its_time_is_tried_again_only_with_more(merge, settings):
    settings.COUNT_SECONDS = 1
    count_with(WORK_FOR_A_SECOND, merge)
    let_the_pause_pass()
    assert shown()["state"] == "unknown"
    settings.COUNT_SECONDS = 60
    count_merge(merge.id)
    assert shown() == {"state": "known", "number": "3"}


def test_a_counter_that_keeps_crashing_is_given_up(merge):
    tries = 0
    for _ in range(len(PAUSES) + 3):
        tries += count_with(CRASH, merge)
        let_the_pause_pass()
    assert tries == len(PAUSES) + 1
    assert shown()["state"] == "unknown"


def test_a_count_that_keeps_taking_its_worker_down_is_given_up(merge, monkeypatch):
    monkeypatch.setattr(tasks, "count_configurations", lambda document, seconds: sys.exit())
    for _ in range(len(PAUSES) + 1):
        assert shown()["state"] == "counting"
        with pytest.raises(SystemExit):
            count_merge(merge.id)
    assert shown()["state"] == "unknown"
