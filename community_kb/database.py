"""What the ORM lacks, such as a consistent read that blocks no writer, and inserts by the ten thousand."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from typing import Any, TypeVar

from django.db import connection, models, transaction
from django.db.backends.base.base import BaseDatabaseWrapper

T = TypeVar("T")


def tune_planner(connection: BaseDatabaseWrapper, **signal: Any) -> None:
    """PostgreSQL's defaults suit long queries on spinning disks, and would pass over the lists' indexes."""
    if connection.vendor == "postgresql":
        with connection.wrap_database_errors:
            connection.connection.execute("SET random_page_cost = 1.1; SET jit = off")


@contextmanager
def consistent_read() -> Iterator[None]:
    """All queries inside see the database as it was at the first one."""
    connection.ensure_connection()
    if connection.in_atomic_block or (connection.vendor == "sqlite" and connection.connection.in_transaction):
        yield
    elif connection.vendor == "sqlite":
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


def insert_rows(model: type[models.Model], columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Several times faster than `bulk_create`, as it makes no objects. Values go in as they are."""
    quote = connection.ops.quote_name
    target = f"{quote(model._meta.db_table)} ({', '.join(map(quote, columns))})"
    listed = list(rows)  # Making them may take queries, for which the connection must be free.
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.executemany(f"INSERT INTO {target} VALUES ({', '.join(['%s'] * len(columns))})", listed)
        elif listed:
            with connection.wrap_database_errors, cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in listed:
                    copy.write_row(row)


def copy_fields(fresh: models.Model, stale: models.Model) -> None:
    """Unlike `refresh_from_db`, this keeps the related objects that still apply."""
    for field in stale._meta.concrete_fields:
        setattr(stale, field.attname, getattr(fresh, field.attname))


class RowCount(models.Subquery):
    template = "(SELECT COUNT(*) FROM (%(subquery)s) counted)"
    output_field = models.IntegerField()

    def __init__(self, rows: models.QuerySet[Any]) -> None:
        super().__init__(rows.order_by().values("pk"))


def in_batches(items: Iterable[T], size: int = 900) -> Iterator[list[T]]:
    """For `__in` lookups, as a query takes only so many parameters."""
    rest = iter(items)
    while batch := list(islice(rest, size)):
        yield batch
