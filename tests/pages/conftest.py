import pytest

from community_kb.pages import access
from tests.support.cast import *  # noqa: F403


@pytest.fixture(autouse=True)
def every_merge_counts_as_quick(monkeypatch):
    """On a busy machine, a page would otherwise leave its evidence for a second request."""
    monkeypatch.setattr(access, "_QUICK_MERGE_SECONDS", 3600)
