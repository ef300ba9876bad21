"""`community-kb appoint`: a new owner for a knowledge base."""

from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from community_kb.knowledge.models import KnowledgeBase
from community_kb.operations.command_errors import in_one_line
from community_kb.people.directory import person_named
from community_kb.people.roles import appoint_owner


class Command(BaseCommand):
    help = "Makes someone an owner of a knowledge base, as when its owners are gone."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("slug", help="the knowledge base's name in its address")
        parser.add_argument("username")

    def handle(self, *args: Any, slug: str, username: str, **options: Any) -> None:
        with in_one_line(slug):
            kb = KnowledgeBase.objects.filter(slug=slug).first()
            if kb is None:
                raise CommandError(f"There is no knowledge base “{slug}”.")
            appoint_owner(kb=kb, person=person_named(username))
        self.stdout.write(f"{username} is an owner of {slug}.")
