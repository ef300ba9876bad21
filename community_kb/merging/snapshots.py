"""A knowledge base at one instant, as a merge takes it."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from hashlib import blake2b
from uuid import UUID

from django.utils import timezone

from analysis.merging.terms import Proposal, Snapshot, Standing
from community_kb.database.connections import consistent_read
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import Formulas, logic_of, vocabulary_of
from community_kb.merging.judged_orders import book_for_merge, orders_key
from community_kb.orders.reading import OrderBook
from community_kb.proposals import models
from community_kb.proposals.tally import by_rule, counted_votes


@dataclass(frozen=True)
class Taken:
    """In the snapshot, a rule's id is its number."""

    revision: int
    at: datetime
    vocabulary_id: UUID
    snapshot: Snapshot
    texts: dict[int, str]
    orders: OrderBook
    orders_key: str

    @cached_property
    def seen(self) -> dict[int, tuple[str, str]]:
        """Each rule's standing and meaning."""
        return {rule.id: (rule.standing.value, rule.meaning) for rule in self.snapshot.proposals}


def take_snapshot(kb_id: int) -> Taken:
    at = timezone.now()
    with consistent_read():
        kb = KnowledgeBase.objects.get(id=kb_id)
        rules = kb.rules.exclude(standing=models.Standing.WITHDRAWN)
        rows = list(
            rules.values_list("id", "number", "meaning", "standing", "is_refuted", "replaces", "text")
        )
        votes = by_rule(counted_votes(kb.id, rules))
        examples = [example.for_merge() for example in kb.examples.all()]
        orders = book_for_merge(kb)
    standings = {standing.value: standing for standing in Standing}
    proposals = [
        Proposal(
            number,
            meaning,
            standings[standing],
            votes[key],
            is_refuted,
            not meaning.startswith(models.UNREADABLE),
            replaces,
        )
        for key, number, meaning, standing, is_refuted, replaces, _ in rows
    ]
    vocabulary, texts = vocabulary_of(kb), {row[1]: row[-1] for row in rows}
    snapshot = Snapshot(
        vocabulary, proposals, Formulas(texts, vocabulary), examples, kb.quorum, orders.batches
    )
    return Taken(kb.revision, at, kb.vocabulary_id, snapshot, texts, orders, orders_key(kb))


def fingerprint(taken: Taken, rules: Iterable[object]) -> str:
    """A digest of `rules`, together with the variables, examples and orders that they are judged by."""
    everything = (logic_of(taken.vocabulary_id), taken.snapshot.examples, taken.orders_key, list(rules))
    return blake2b(ascii(everything).encode(), digest_size=16).hexdigest()
