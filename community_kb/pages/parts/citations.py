"""The rules that the rows of a list cite as their reasons, read with one query for the whole list."""

from collections.abc import Sequence
from dataclasses import dataclass

from community_kb.knowledge.models import KnowledgeBase
from community_kb.proposals.lookup import rules_numbered
from community_kb.proposals.models import Rule


@dataclass(frozen=True)
class Citation:
    """The first few rules that a row cites, and how many more there are."""

    rules: list[Rule]
    more: int


def citations(kb: KnowledgeBase, cited_by_row: Sequence[Sequence[int]], most: int) -> list[Citation]:
    """Turns each row's rule numbers into a citation of no more than `most` rules."""
    shown: set[int] = set()
    for numbers in cited_by_row:
        shown.update(numbers[:most])
    by_number = {rule.number: rule for rule in rules_numbered(kb, sorted(shown))}

    result = []
    for numbers in cited_by_row:
        rules = [by_number[number] for number in numbers[:most]]
        result.append(Citation(rules, more=len(numbers) - len(rules)))
    return result
