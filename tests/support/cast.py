"""The cast of the app's tests, and the paper's car: rules 1 to 5 are its core, and rule 6 repeats rule 2."""

import pytest
from django.apps import apps
from django.core.management.color import no_style
from django.db import connection, transaction

from community_kb import leases
from community_kb.accounts.models import User
from community_kb.knowledge.models import KnowledgeBase, Role
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.merging import advisors
from tests.support.community import CAR, kb_from, person

#: By model. Importing and merging the car takes longer than most tests do, so only the first does it.
_CAR_ROWS = {}


@pytest.fixture(autouse=True)
def no_heartbeat(monkeypatch):
    """Its thread cannot see into the test's transaction, and would take a slow merge's claim for lost."""
    monkeypatch.setattr(leases, "HEARTBEAT_SECONDS", 3600)


@pytest.fixture
def owner(db):
    return person("owner")


@pytest.fixture
def car(owner, monkeypatch):
    assert not KnowledgeBase.objects.exists(), "The car must be the first knowledge base of a test."
    if _CAR_ROWS:
        _insert(_CAR_ROWS, owner)
    else:
        _CAR_ROWS.update(_rows_added_by(lambda: kb_from(CAR, owner)))
    car = KnowledgeBase.objects.get()
    # As after a real import: its variables are parsed, and no solver knows it from an earlier test.
    vocabulary_of(car)
    monkeypatch.setattr(advisors, "_idle", [])
    return car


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


def _rows_added_by(action):
    tables = {model: model._base_manager for model in apps.get_models(include_auto_created=True)}
    before = {model: list(table.values_list("pk", flat=True)) for model, table in tables.items()}
    action()
    added = {model: list(table.exclude(pk__in=before[model]).values()) for model, table in tables.items()}
    return {model: rows for model, rows in added.items() if rows}


@transaction.atomic
def _insert(rows_by_model, author):
    """`author` takes the place of every person in the rows."""
    for model, rows in rows_by_model.items():
        people = [field.attname for field in model._meta.fields if field.related_model is User]
        model._base_manager.bulk_create(
            model(**row | {name: author.id for name in people if row[name]}) for row in rows
        )
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), rows_by_model):
            cursor.execute(statement)
