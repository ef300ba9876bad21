"""`community-kb restore`: a database from a backup."""

import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand

from community_kb.operations.backups import restore_backup
from community_kb.operations.command_errors import in_one_line


class Command(BaseCommand):
    help = "Fills an unused database, SQLite or PostgreSQL, from a backup of either."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", help="a file from `backup`, or - for standard input")

    def handle(self, *args: Any, file: str, **options: Any) -> None:
        with in_one_line(file):
            if file == "-":
                restore_backup(sys.stdin.buffer)
            else:
                with Path(file).open("rb") as backup:
                    restore_backup(backup)
