"""The rule list that is written, which doubles as a review report."""

from collections.abc import Sequence
from decimal import Decimal
from typing import TypeAlias

from analysis.formats.document import Document, Review, SourceRule

Cell: TypeAlias = str | int | Decimal | None

ABOUT_SHEET = "About this report"
HEADER = ("id", "rule", "status", "votes", "score", "author", "reasons", "note")
#: These tell what the knowledge base had made of a rule. An import has no use for them.
_ONLY_WRITTEN = ("score", "author", "reasons")


def is_report(header: Sequence[str]) -> bool:
    return tuple(header[: len(HEADER)]) == HEADER


def columns_only_written(header: Sequence[str]) -> list[int]:
    return [HEADER.index(heading) for heading in _ONLY_WRITTEN] if is_report(header) else []


def rule_rows(document: Document) -> list[list[Cell]]:
    """The header, and a row for each rule."""
    return [list(HEADER), *map(_row, document.rule_ids(), document.rules)]


def _row(name: str, rule: SourceRule) -> list[Cell]:
    review = rule.review or Review("locked" if rule.locked else "" if rule.approved else "waiting")
    votes = review.support if rule.votes is None else rule.votes
    return [name, rule.text, review.status, votes, review.score, review.author, review.reasons, rule.note]
