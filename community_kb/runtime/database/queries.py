"""What the ORM lacks, such as inserts by the ten thousand."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, TypeVar

from django.db import connection, models
from django.db.models import QuerySet

T = TypeVar("T")


def insert_rows(model: type[models.Model], columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Inserts rows of plain values, which go in as they are, with no defaults and no conversion.

    It is several times faster than `bulk_create`, as it makes no objects.
    """
    quote = connection.ops.quote_name
    column_list = ", ".join(quote(column) for column in columns)
    target = f"{quote(model._meta.db_table)} ({column_list})"
    rows = list(rows)  # Making them may take queries, for which the connection must be free.
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            placeholders = ", ".join("%s" for _ in columns)
            cursor.executemany(f"INSERT INTO {target} VALUES ({placeholders})", rows)
        elif rows:
            with connection.wrap_database_errors, cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)


def copy_fields(fresh: models.Model, stale: models.Model) -> None:
    """Brings `stale` up to date from `fresh`, another object for the same row.

    Unlike `refresh_from_db`, this keeps the related objects that still apply.
    """
    for field in stale._meta.concrete_fields:
        setattr(stale, field.attname, getattr(fresh, field.attname))


class RowCount(models.Subquery):
    """The number of rows of a query, as an expression inside another query."""

    template = "(SELECT COUNT(*) FROM (%(subquery)s) counted)"
    output_field = models.IntegerField()

    def __init__(self, rows: models.QuerySet[Any]) -> None:
        super().__init__(rows.order_by().values("pk"))


def in_batches(items: Iterable[T], size: int = 900) -> Iterator[list[T]]:
    """Cuts the items into lists that fit an `__in` lookup, as a query takes only so many parameters."""
    rest = iter(items)
    while batch := list(islice(rest, size)):
        yield batch


def rows_among(rows: QuerySet[Any], key: str, keys: Iterable[int] | None, *columns: str) -> list[Any]:
    """Reads the rows whose field `key` is among `keys`, however many those are. `None` reads all rows.

    Each row comes as a tuple of its key and its `columns`, in no particular order.
    """
    tuples = rows.order_by().values_list(key, *columns)
    if keys is None:
        return list(tuples)
    matching: list[Any] = []
    for batch in in_batches(keys):
        matching += tuples.filter(**{f"{key}__in": batch})
    return matching
