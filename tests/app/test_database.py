import pytest
from django.db import connection


@pytest.mark.django_db
def test_a_new_connection_has_the_apps_settings():
    question, answer = {
        "sqlite": ("PRAGMA journal_mode", ("wal",)),
        "postgresql": ("SELECT current_setting('random_page_cost'), current_setting('jit')", ("1.1", "off")),
    }[connection.vendor]
    with connection.cursor() as cursor:
        cursor.execute(question)
        assert cursor.fetchone() == answer
