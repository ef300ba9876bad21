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
    pass


def write_backup(file: IO[bytes]) -> None:
    """The database as it was at one instant. Nobody has to wait meanwhile."""
    with consistent_read(), gzip.open(file, "wt", compresslevel=3, encoding="ascii") as out:
        loader = MigrationLoader(connection)
        migrations = sorted(loader.applied_migrations)
        if not migrations:
            raise BackupError("This database has never been used. Give the same settings as to `serve`.")
        print(json.dumps({"format": _FORMAT, "migrations": migrations}), file=out)
        for table, model in _tables(_models_at(migrations, loader)).items():
            columns = list(_fields(model))
            print(json.dumps({"table": table, "columns": columns}), file=out)
            for row in model._base_manager.order_by("pk").values_list(*columns).iterator(500):
                print(json.dumps(row, default=_plain), file=out)


def restore_backup(file: IO[bytes]) -> None:
    """Into an unused database, whole or not at all."""
    lines = _lines(file)
    header = next(lines, None)
    if not isinstance(header, dict) or header.get("format") != _FORMAT:
        raise BackupError("This file is not a backup made by `community-kb backup`.")
    tables = _prepare([(app, name) for app, name in header["migrations"]])
    with transaction.atomic(), connection.cursor() as cursor:
        for statement in connection.ops.sql_flush(no_style(), list(tables)):
            cursor.execute(statement)
        for head, rows in _sections(lines):
            _load(tables[head["table"]], head["columns"], rows)
        for statement in connection.ops.sequence_reset_sql(no_style(), list(tables.values())):
            cursor.execute(statement)
    call_command("migrate", verbosity=0)


def _prepare(migrations: _Migrations) -> dict[str, type[Model]]:
    """Gives the database the tables that the backup's had."""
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


def _plain(value: datetime | UUID | bytes | memoryview) -> str:
    """As the field's `to_python` reads it back."""
    return base64.b64encode(value).decode() if isinstance(value, bytes | memoryview) else str(value)


def _lines(file: IO[bytes]) -> Iterator[Any]:
    """gzip's checksum is at the end, so damage is noticed before the transaction commits."""
    try:
        with gzip.open(file, "rt", encoding="ascii") as lines:
            yield from map(json.loads, lines)
    except (OSError, EOFError, ValueError, zlib.error):
        raise BackupError("This file is damaged or cut short, or is not a backup.") from None


def _sections(lines: Iterable[Any]) -> Iterator[tuple[dict[str, Any], Iterable[list[Any]]]]:
    head: dict[str, Any] = {}
    for is_head, run in groupby(lines, lambda line: isinstance(line, dict)):
        if is_head:
            *_, head = run
        else:
            yield head, run


def _load(model: type[Model], columns: list[str], rows: Iterable[list[Any]]) -> None:
    fields = [_fields(model)[column] for column in columns]
    database = transaction.get_connection()
    stored = (
        [
            field.get_db_prep_save(field.to_python(value), database)
            for field, value in zip(fields, row, strict=True)
        ]
        for row in rows
    )
    for batch in in_batches(stored):
        insert_rows(model, [str(field.column) for field in fields], batch)
