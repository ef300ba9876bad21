import pytest

from tests.support.cast import *  # noqa: F403
from tests.support.postgres import Postgres


@pytest.fixture(scope="session")
def postgres():
    with Postgres() as server:
        yield server
