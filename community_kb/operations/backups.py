"""A backup that any supported database can take back: gzipped JSON, one line a row.

The first line lists the migrations that the database had. Each table then has a line with its name and
columns, and a list for each row. Rows are read and written through the models as they were at those
migrations, so a later version can restore the file and then migrate it.
"""

import base64
import gzip
import json
import zlib
from collections.abc import Iterable, Iterator
from datetime import datetime
from itertools import groupby
from typing import IO, Any, TypeAlias
from uuid import UUID

from django.apps.registry import Apps
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.models import Field, Model

from community_kb.runtime.database.connections import consistent_read
from community_kb.runtime.database.queries import in_batches, insert_rows

_FORMAT = "community-kb backup 1"
# A session's key, or an unsent link to reset a password, would sign in whoever reads the backup.
_LEFT_OUT = {"django_session", "mail_mail"}
# A database without rows in these has never been used.
_SIGNS_OF_USE = ("accounts_user", "knowledge_knowledgebase")

_Migrations: TypeAlias = list[tuple[str, str]]


class BackupError(Exception):
    """A backup cannot be made or restored, for a reason that the operator can put right."""


def write_backup(file: IO[bytes]) -> None:
    """Writes the database as it was at one instant. Nobody has to wait meanwhile."""
    with consistent_read(), gzip.open(file, "wt", compresslevel=3, encoding="ascii") as out:
        loader = MigrationLoader(connection)
        migrations = sorted(loader.applied_migrations)
        if not migrations:
            raise BackupError("This database has never been used. Give the same settings as to `serve`.")
        print(json.dumps({"format": _FORMAT, "migrations": migrations}), file=out)
        tables = _tables(_models_at(migrations, loader))
        for table, model in tables.items():
            _write_table(table, model, out)


def _write_table(table: str, model: type[Model], out: IO[str]) -> None:
    columns = list(_fields(model))
    print(json.dumps({"table": table, "columns": columns}), file=out)
    rows = model._base_manager.order_by("pk").values_list(*columns)
    for row in rows.iterator(chunk_size=500):
        print(json.dumps(row, default=_as_text), file=out)


def restore_backup(file: IO[bytes]) -> None:
    """Fills an unused database, whole or not at all, and then migrates it to today's tables."""
    lines = _lines(file)
    header = next(lines, None)
    if not isinstance(header, dict) or header.get("format") != _FORMAT:
        raise BackupError("This file is not a backup made by `community-kb backup`.")
    migrations = [(app, name) for app, name in header["migrations"]]
    tables = _create_tables(migrations)
    with transaction.atomic(), connection.cursor() as cursor:
        # Migrating has put some rows in, such as content types, of which the backup has its own.
        for statement in connection.ops.sql_flush(no_style(), list(tables)):
            cursor.execute(statement)
        for heading, rows in _sections(lines):
            _load(tables[heading["table"]], heading["columns"], rows)
        for statement in connection.ops.sequence_reset_sql(no_style(), list(tables.values())):
            cursor.execute(statement)
    call_command("migrate", verbosity=0)


def _create_tables(migrations: _Migrations) -> dict[str, type[Model]]:
    """Migrates the database to the tables that the backup's had, and gives their models by table."""
    executor = MigrationExecutor(connection)
    tables = _tables(_models_at(migrations, executor.loader))
    existing = connection.introspection.table_names()
    if any(name in existing and tables[name]._base_manager.exists() for name in _SIGNS_OF_USE):
        raise BackupError("The database is in use. Restore into a new data folder or an empty database.")
    if executor.loader.applied_migrations.keys() - set(migrations):
        raise BackupError("The database is newer than the backup. Restore into one that has no tables.")
    last_of_each_app = dict(migrations)
    executor.migrate(list(last_of_each_app.items()))
    return tables


def _models_at(migrations: _Migrations, loader: MigrationLoader) -> Apps:
    if unknown := [".".join(key) for key in migrations if key not in loader.graph.nodes]:
        raise BackupError(f"The data is from a newer version, which has the migration {unknown[0]}.")
    return loader.project_state(migrations).apps


def _tables(apps: Apps) -> dict[str, type[Model]]:
    models = {model._meta.db_table: model for model in apps.get_models(include_auto_created=True)}
    return {table: models[table] for table in sorted(models.keys() - _LEFT_OUT)}


def _fields(model: type[Model]) -> dict[str, "Field[Any, Any]"]:
    return {field.attname: field for field in model._meta.concrete_fields}


def _as_text(value: datetime | UUID | bytes | memoryview) -> str:
    """Writes a value that JSON lacks in the form that its field's `to_python` reads back."""
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    return str(value)


def _lines(file: IO[bytes]) -> Iterator[Any]:
    """Parses each line.

    gzip's checksum is at the end, so damage is noticed before the transaction commits.
    """
    try:
        with gzip.open(file, "rt", encoding="ascii") as lines:
            yield from map(json.loads, lines)
    except (OSError, EOFError, ValueError, zlib.error):
        raise BackupError("This file is damaged or cut short, or is not a backup.") from None


def _sections(lines: Iterable[Any]) -> Iterator[tuple[dict[str, Any], Iterable[list[Any]]]]:
    """Each table that has rows, as its heading line and those rows."""
    heading: dict[str, Any] = {}
    for is_heading, run in groupby(lines, lambda line: isinstance(line, dict)):
        if is_heading:
            heading = list(run)[-1]  # The others in the run are those of empty tables.
        else:
            yield heading, run


def _load(model: type[Model], columns: list[str], rows: Iterable[list[Any]]) -> None:
    fields = [_fields(model)[column] for column in columns]
    database = transaction.get_connection()

    def for_the_database(row: list[Any]) -> list[Any]:
        cells = zip(fields, row, strict=True)
        return [field.get_db_prep_save(field.to_python(value), database) for field, value in cells]

    database_columns = [str(field.column) for field in fields]
    for batch in in_batches(rows):
        insert_rows(model, database_columns, [for_the_database(row) for row in batch])
