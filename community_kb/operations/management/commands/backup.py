"""`community-kb backup`: the whole database as one file."""

import os
import sys
import tempfile
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from community_kb.operations.backups import write_backup
from community_kb.operations.command_errors import in_one_line


class Command(BaseCommand):
    help = "Writes the whole database to one file. The app can keep running."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", help="a new file, or - for standard output")

    def handle(self, *args: Any, file: str, **options: Any) -> None:
        with in_one_line(file):
            if file == "-":
                write_backup(sys.stdout.buffer)
            else:
                _write_new(Path(file))


def _write_new(path: Path) -> None:
    """Writes a backup that only its owner can read. The file gets its name only once it is whole."""
    if path.exists():
        raise CommandError(f"{path} exists already. Name a new file.")
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=".backup-") as folder:
        draft = Path(folder, path.name)
        draft.touch(0o600)
        with draft.open("wb") as out:
            write_backup(out)
            out.flush()
            os.fsync(out.fileno())
        draft.rename(path)
