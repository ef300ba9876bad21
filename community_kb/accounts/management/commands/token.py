"""`community-kb token`: an API token without a browser."""

from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.db import DatabaseError

from community_kb.accounts.models import User
from community_kb.accounts.services import create_token


class Command(BaseCommand):
    help = "Prints a new API token for a user, and nothing else."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("username")

    def handle(self, *args: Any, username: str, **options: Any) -> None:
        try:
            user = User.objects.filter(username=username).first()
        except DatabaseError as error:
            raise CommandError(f"The database is not ready ({error}). Use the settings of `serve`.") from None
        if user is None:
            raise CommandError(f"There is no user {username!r}.")
        _, secret = create_token(user=user, name="From the command line")
        self.stdout.write(secret)
