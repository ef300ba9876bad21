import pytest

from testbed.postgres import Postgres
from tests.support.cast import *  # noqa: F403


@pytest.fixture(scope="session")
def postgres():
    with Postgres() as server:
        yield server
