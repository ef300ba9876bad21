"""How a connection is set up, and a consistent read that blocks no writer."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.db import connection, transaction
from django.db.backends.base.base import BaseDatabaseWrapper


def tune_planner(connection: BaseDatabaseWrapper, **signal: Any) -> None:
    """Sets up each new PostgreSQL connection for short queries.

    The defaults suit long queries on spinning disks, and would pass over the lists' indexes.
    """
    if connection.vendor == "postgresql":
        with connection.wrap_database_errors:
            connection.connection.execute("SET random_page_cost = 1.1; SET jit = off")


@contextmanager
def consistent_read() -> Iterator[None]:
    """All queries inside see the database as it was at the first one."""
    connection.ensure_connection()
    is_sqlite = connection.vendor == "sqlite"
    # Django does not know of the transaction that an outer `consistent_read` has begun on SQLite.
    is_in_transaction = connection.in_atomic_block or (is_sqlite and connection.connection.in_transaction)
    if is_in_transaction:
        yield
    elif is_sqlite:
        # `atomic` would begin IMMEDIATE, and so hold up every writer for as long as this reads.
        with connection.cursor() as cursor:
            cursor.execute("BEGIN DEFERRED")
            try:
                yield
            finally:
                cursor.execute("ROLLBACK")
    else:
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            # A backup may wait long for whoever reads it.
            cursor.execute("SET LOCAL idle_in_transaction_session_timeout = 0")
            yield
