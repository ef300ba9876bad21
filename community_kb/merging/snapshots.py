"""A knowledge base at one instant, as a merge takes it: whole, or what has changed."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from hashlib import blake2b
from operator import itemgetter
from typing import TypeAlias
from uuid import UUID

from django.db.models import Max, QuerySet
from django.utils import timezone

from analysis.merging.terms import Example, Proposal, Snapshot, Standing
from community_kb.knowledge import models as knowledge
from community_kb.knowledge.models import Act, AuditEntry, KnowledgeBase
from community_kb.knowledge.vocabularies import Formulas, logic_of, vocabulary_of
from community_kb.merging.judged_orders import book_for_merge, orders_key
from community_kb.orders.order_book import OrderBook
from community_kb.proposals import models
from community_kb.proposals.replacements import corrected_by
from community_kb.runtime.database.connections import consistent_read
from community_kb.runtime.database.prepared import prepared
from community_kb.voting.tally import by_rule, counted_votes, votes_on_ideas

MOST_CHANGED = 400

#: A rule's number, standing, idea, support and score.
Tally: TypeAlias = tuple[int, str, int, int, int]
_Row: TypeAlias = tuple[int, int, str, str, bool, str]
_Corrects: TypeAlias = Mapping[int, frozenset[int]]


@dataclass(frozen=True)
class Mark:
    """How far a knowledge base was read."""

    revision: int
    #: The last revision that called for a merge.
    changed_revision: int
    at: datetime
    vocabulary_id: UUID
    last_entry: int
    examples: Sequence[Example]
    quorum: int
    orders_key: str

    @classmethod
    def of(cls, kb: KnowledgeBase, at: datetime, last_entry: int) -> "Mark":
        """Call it inside a consistent read. `last_entry` is the audit log's."""
        examples = [example.for_merge() for example in _examples(kb.id)]
        return cls(
            kb.revision,
            kb.changed_revision,
            at,
            kb.vocabulary_id,
            last_entry,
            examples,
            kb.quorum,
            orders_key(kb),
        )

    @property
    def terms(self) -> tuple[object, ...]:
        """What the rules are judged by."""
        return logic_of(self.vocabulary_id), self.examples, self.orders_key


@dataclass(frozen=True)
class Taken:
    """In the snapshot, a rule's id is its number."""

    mark: Mark
    snapshot: Snapshot
    texts: dict[int, str]
    orders: OrderBook
    tallies: set[Tally]


@dataclass(frozen=True)
class Changes:
    """The rules that may have changed since an earlier mark, and the rest of their ideas."""

    mark: Mark
    proposals: list[Proposal]
    texts: dict[int, str]
    gone: set[int]
    #: Of all the rules.
    tallies: set[Tally]


@prepared
def _knowledge_bases(kb: int) -> QuerySet[KnowledgeBase]:
    return KnowledgeBase.objects.filter(id=kb).order_by()


@prepared
def _examples(kb: int) -> QuerySet[knowledge.Example]:
    return knowledge.Example.objects.filter(kb=kb)


def entries_after(kb: int, entry: int) -> QuerySet[AuditEntry]:
    # With the actions named, an index finds the later entries of each.
    return AuditEntry.objects.filter(kb=kb, action__in=Act.values, id__gt=entry).order_by()


@prepared
def _new_entries(kb: int, after: int) -> QuerySet[AuditEntry, tuple[int, str, int | None]]:
    return entries_after(kb, after).values_list("id", "action", "rule")


@prepared
def _tallies(kb: int) -> QuerySet[models.Rule, Tally]:
    """One index holds all of this, so no rule's row is read."""
    rules = models.Rule.objects.filter(kb=kb).order_by()
    return rules.values_list("number", "standing", "idea", "support", "score")


@prepared
def _meanings(kb: int, numbers: Collection[int]) -> QuerySet[models.Rule, str]:
    return models.Rule.objects.filter(kb=kb, number__in=numbers).order_by().values_list("meaning", flat=True)


def take_snapshot(kb_id: int) -> Taken:
    at = timezone.now()
    with consistent_read():
        kb = KnowledgeBase.objects.get(id=kb_id)
        last_entry = entries_after(kb_id, 0).aggregate(last=Max("id"))["last"]
        mark = Mark.of(kb, at, last_entry or 0)
        rules = kb.rules.all()
        proposals, texts = _read(_rows(rules), counted_votes(kb_id, rules), corrected_by(rules))
        orders = book_for_merge(kb)
        tallies = set(_tallies(kb_id))
    vocabulary = vocabulary_of(kb)
    snapshot = Snapshot(
        vocabulary, proposals, Formulas(texts, vocabulary), mark.examples, kb.quorum, orders.batches
    )
    return Taken(mark, snapshot, texts, orders, tallies)


def take_changes(
    kb_id: int, since: Mark, old_tallies: set[Tally], known: Mapping[int, Proposal]
) -> Changes | None:
    """`None` if the change is large or deep, or a moderator has asked for a whole merge.

    The audit log names the rules that people have acted on. It names none for an import or a suspension, and
    forgets a person whose account is deleted. So each rule's tally is compared with what it was, too.
    """
    at = timezone.now()
    with consistent_read():
        (kb,) = _knowledge_bases(kb_id)
        entries = _new_entries(kb_id, since.last_entry)
        mark = Mark.of(kb, at, max((entry for entry, _, _ in entries), default=since.last_entry))
        if (mark.terms, mark.quorum) != (since.terms, since.quorum) or mark.revision < since.revision:
            return None
        if any(action == Act.MERGE for _, action, _ in entries):
            return None
        tallies = set(_tallies(kb_id))
        numbers = {rule for _, _, rule in entries if rule}
        numbers.update(tally[0] for tally in tallies ^ old_tallies)
        corrects = corrected_by(kb.rules.all()) if _any_correction(kb_id) else {}
        numbers |= _changed_corrections(corrects, known)
        if len(numbers) > MOST_CHANGED:
            return None
        meanings = set(_meanings(kb_id, numbers))
        meanings.update(known[rule].meaning for rule in numbers if rule in known)
        proposals, texts = _read(_rows_of_ideas(kb_id, meanings), votes_on_ideas(kb_id, meanings), corrects)
        return Changes(mark, proposals, texts, numbers - texts.keys(), tallies)


def _changed_corrections(corrects: _Corrects, known: Mapping[int, Proposal]) -> set[int]:
    """A correction gains each wording that is proposed into its old idea, and can lose one by an edit."""
    return {rule for rule, wordings in corrects.items() if rule in known and wordings != known[rule].corrects}


def _rows(rules: QuerySet[models.Rule]) -> QuerySet[models.Rule, _Row]:
    """A withdrawn rule takes no part."""
    present = rules.exclude(standing=models.Standing.WITHDRAWN).order_by()
    return present.values_list("id", "number", "meaning", "standing", "is_refuted", "text")


@prepared
def _rows_of_ideas(kb: int, meanings: Collection[str]) -> QuerySet[models.Rule, _Row]:
    return _rows(models.Rule.objects.filter(kb=kb, meaning__in=meanings))


@prepared
def _any_correction(kb: int) -> QuerySet[models.Rule, int]:
    corrections = models.Rule.objects.filter(kb=kb, replaces__isnull=False).order_by()
    return corrections.values_list("id", flat=True)[:1]


def _read(
    rows: Iterable[_Row], cast: Iterable[tuple[int, int, int]], corrects: _Corrects
) -> tuple[list[Proposal], dict[int, str]]:
    votes = by_rule(cast)
    standings = {standing.value: standing for standing in Standing}
    proposals = []
    texts = {}
    for key, number, meaning, standing, is_refuted, text in sorted(rows, key=itemgetter(1)):
        has_formula = not meaning.startswith(models.UNREADABLE)
        proposals.append(
            Proposal(
                number,
                meaning,
                standings[standing],
                votes[key],
                is_refuted,
                has_formula,
                corrects.get(number),
            )
        )
        texts[number] = text
    return proposals, texts


def fingerprint(mark: Mark, rules: Iterable[object]) -> str:
    """A digest of `rules`, together with the variables, examples and orders that they are judged by."""
    return blake2b(ascii((*mark.terms, list(rules))).encode(), digest_size=16).hexdigest()
