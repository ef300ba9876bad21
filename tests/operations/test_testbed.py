"""The testbed leaves no server behind."""

import pytest

from testbed.site import Site, eventually


def test_a_site_that_is_not_ready_in_time_is_stopped(tmp_path, monkeypatch):
    monkeypatch.setattr("testbed.site.eventually", lambda condition, seconds: eventually(condition, 0))
    site = Site(tmp_path)
    with pytest.raises(AssertionError, match="never came true"), site:
        pass
    assert site.process.poll() is not None
