"""What the ORM lacks, such as inserts by the ten thousand."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, TypeVar

from django.db import connection, models
from django.db.models import QuerySet

T = TypeVar("T")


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


def rows_among(rows: QuerySet[Any], key: str, keys: Iterable[int] | None, *columns: str) -> list[Any]:
    """A tuple of `key` and `columns` for each row with one of any number of `keys`. `None` takes all rows."""
    listed = rows.order_by().values_list(key, *columns)
    if keys is None:
        return list(listed)
    return [row for batch in in_batches(keys) for row in listed.filter(**{f"{key}__in": batch})]
