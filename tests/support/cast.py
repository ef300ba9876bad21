"""The cast of the app's tests, and the paper's car: rules 1 to 5 are its core, and rule 6 repeats rule 2."""

import pytest

from community_kb.knowledge.models import Role
from community_kb.runtime.database import leases
from tests.support.community import CAR, kb_from, person


@pytest.fixture(autouse=True)
def no_heartbeat(monkeypatch):
    """Its thread cannot see into the test's transaction, and would take a slow merge's claim for lost."""
    monkeypatch.setattr(leases, "HEARTBEAT_SECONDS", 3600)


@pytest.fixture
def owner(db):
    return person("owner")


@pytest.fixture
def car(owner):
    return kb_from(CAR, owner)


@pytest.fixture
def moderator(car):
    return car.memberships.create(user=person("moderator"), role=Role.MODERATOR).user


@pytest.fixture
def contributor(car):
    return car.memberships.create(user=person("contributor"), role=Role.CONTRIBUTOR).user


@pytest.fixture
def outsider(db):
    """Signed in, but no member."""
    return person("outsider")
