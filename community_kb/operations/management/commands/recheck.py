"""`community-kb recheck`: finds releases whose rules a whole merge would not give."""

from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from community_kb.knowledge.models import KnowledgeBase
from community_kb.operations.command_errors import in_one_line
from community_kb.releases.models import Release
from community_kb.releases.rechecking import Finding, recheck


class Command(BaseCommand):
    help = (
        "Tells whether each release has the rules that a whole merge gives. It changes nothing, and exits "
        "with 1 if a release is wrong or time ran out."
    )
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("slug", nargs="?", help="only this knowledge base, by its name in its address")

    def handle(self, *args: Any, slug: str | None, **options: Any) -> None:
        releases = Release.objects.select_related("kb", "merge").order_by("kb__slug", "number")
        if slug:
            releases = releases.filter(kb__slug=slug)
        findings = []
        with in_one_line(slug or "The releases"):
            if slug and not KnowledgeBase.objects.filter(slug=slug).exists():
                raise CommandError(f"There is no knowledge base “{slug}”.")
            for release in releases:
                finding = recheck(release)
                findings.append(finding)
                self.stdout.write(f"{release.kb.slug}, {release}: {_in_words(finding)}")
        wrong = sum(finding.is_wrong for finding in findings)
        undecided = sum(not finding.is_decided for finding in findings)
        summary = f"Releases: {len(findings)}. Wrong: {wrong}. Not known: {undecided}."
        if wrong or undecided:
            raise CommandError(summary)
        self.stdout.write(summary)


def _in_words(finding: Finding) -> str:
    if not finding.is_decided:
        return "not known, as time ran out."
    if finding.is_wrong:
        return f"WRONG. It lacks: {_listed(finding.missing)}. It should not have: {_listed(finding.surplus)}."
    if not finding.has_orders:
        return "right, but for its orders, which have changed since and could not be checked."
    return "right."


def _listed(rules: list[int]) -> str:
    return ", ".join(map(str, rules)) or "no rule"
