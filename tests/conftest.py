"""How the tests are shared among pytest's workers."""

import gc

import pytest
from xdist.scheduler import LoadFileScheduling

#: One worker takes all of these, as they share a running site.
BROWSER = "tests/browser/"
#: These go first, so that no worker is left alone with one at the end.
SLOWEST = (
    BROWSER,
    "tests/operations/test_faults.py",
    "tests/operations/",
    "tests/permissions/",
    "tests/api/test_schema.py",
)


class Scheduling(LoadFileScheduling):
    def _split_scope(self, nodeid):
        return BROWSER if nodeid.startswith(BROWSER) else super()._split_scope(nodeid)


def pytest_xdist_make_scheduler(config, log):
    return Scheduling(config, log)


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    items.sort(key=lambda item: [not item.nodeid.startswith(path) for path in SLOWEST])


def pytest_configure():
    # With the default, the collector would go over the same long-lived objects again and again.
    gc.set_threshold(50_000)


def pytest_collection_finish():
    gc.freeze()
