"""Reads a knowledge base at one instant for a merge.

`take_snapshot` reads all of it, for a whole merge. `take_changes` reads what has changed since an earlier
read, for the short way. Both give a `Mark`, which says how far they read, so that the next can go on from it.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from hashlib import blake2b
from typing import TypeAlias
from uuid import UUID

from django.db.models import Max, QuerySet
from django.utils import timezone

from analysis.merging.inputs import Example, Proposal, Snapshot, Standing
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

#: If more rules than this have changed, the short way is not tried.
MOST_CHANGED = 400
_FINGERPRINT_BYTES = 16

# These two stay plain tuples, as one is read for every rule.
#: A rule's number, standing, idea, support and score. Comparing two reads of these shows what changed.
Tally: TypeAlias = tuple[int, str, int, int, int]
#: A rule's number, primary key, meaning, standing, whether it is refuted, and text.
_Row: TypeAlias = tuple[int, int, str, str, bool, str]

#: For each correction, the wordings that it corrects.
_Corrects: TypeAlias = Mapping[int, frozenset[int]]


@dataclass(frozen=True)
class Mark:
    """A high-water mark: how far a knowledge base had come when it was read, and its settings then."""

    revision: int
    #: The last revision that called for a merge.
    changed_revision: int
    at: datetime
    vocabulary_id: UUID
    #: The primary key of the audit log's last entry.
    last_entry: int
    examples: Sequence[Example]
    quorum: int
    orders_key: str

    @classmethod
    def of(cls, kb: KnowledgeBase, at: datetime, last_entry: int) -> "Mark":
        """Reads the mark. Call it inside the consistent read that `kb` comes from."""
        return cls(
            revision=kb.revision,
            changed_revision=kb.changed_revision,
            at=at,
            vocabulary_id=kb.vocabulary_id,
            last_entry=last_entry,
            examples=[example.for_merge() for example in _examples(kb.id)],
            quorum=kb.quorum,
            orders_key=orders_key(kb),
        )

    @property
    def judged_by(self) -> tuple[object, ...]:
        """Identifies the variables, examples and orders that the rules are judged by."""
        return logic_of(self.vocabulary_id), self.examples, self.orders_key


@dataclass(frozen=True)
class FullRead:
    """A snapshot, with the rest of what was read for it. In the snapshot, a rule's id is its number."""

    mark: Mark
    snapshot: Snapshot
    texts: dict[int, str]
    orders: OrderBook
    tallies: set[Tally]


@dataclass(frozen=True)
class Changes:
    """The rules that may have changed since an earlier mark, with all the other wordings of their ideas."""

    mark: Mark
    proposals: list[Proposal]
    texts: dict[int, str]
    #: The changed rules that are withdrawn, and so take no part.
    gone: set[int]
    #: The tallies of all rules, changed or not.
    tallies: set[Tally]


def take_snapshot(kb_id: int) -> FullRead:
    """Reads all that a whole merge needs."""
    at = timezone.now()
    with consistent_read():
        kb = KnowledgeBase.objects.get(id=kb_id)
        last_entry = entries_after(kb_id, 0).aggregate(last=Max("id"))["last"]
        mark = Mark.of(kb, at, last_entry or 0)
        rules = kb.rules.all()
        corrects = corrected_by(rules)
        proposals, texts = _proposals_and_texts(_rows(rules), counted_votes(kb_id, rules), corrects)
        orders = book_for_merge(kb)
        tallies = set(_tallies(kb_id))
    vocabulary = vocabulary_of(kb)
    formulas = Formulas(texts, vocabulary)
    snapshot = Snapshot(vocabulary, proposals, formulas, mark.examples, kb.quorum, orders.batches)
    return FullRead(mark, snapshot, texts, orders, tallies)


def take_changes(
    kb_id: int, since: Mark, old_tallies: set[Tally], known: Mapping[int, Proposal]
) -> Changes | None:
    """Reads what the short way needs. `old_tallies` and the `known` rules are as they were at `since`.

    Gives `None` if a whole merge is needed. That is so if many rules have changed, if the variables,
    examples, orders or quorum have, or if a moderator has asked for a merge.
    """
    at = timezone.now()
    with consistent_read():
        (kb,) = _knowledge_bases(kb_id)
        entries = _new_entries(kb_id, since.last_entry)
        last_entry = max((key for key, _, _ in entries), default=since.last_entry)
        mark = Mark.of(kb, at, last_entry)
        is_whole_merge_asked_for = any(action == Act.MERGE for _, action, _ in entries)
        if not _follows_on(since, mark) or is_whole_merge_asked_for:
            return None

        # The audit log names the rules that people have acted on. It names none for an import or a
        # suspension, and forgets a person whose account is deleted. So the tallies are compared too.
        changed = {rule for _, _, rule in entries if rule}
        tallies = set(_tallies(kb_id))
        changed.update(rule for rule, *_ in tallies ^ old_tallies)
        corrects = corrected_by(kb.rules.all()) if _any_correction(kb_id) else {}
        changed |= _changed_corrections(corrects, known)
        if len(changed) > MOST_CHANGED:
            return None

        # An edit can move a rule from one idea to another, and then both are ranked again.
        meanings = set(_meanings(kb_id, changed))
        meanings.update(known[rule].meaning for rule in changed if rule in known)
        rows = _rows_of_ideas(kb_id, meanings)
        proposals, texts = _proposals_and_texts(rows, votes_on_ideas(kb_id, meanings), corrects)
        return Changes(mark, proposals, texts, gone=changed - texts.keys(), tallies=tallies)


def fingerprint(mark: Mark, rules: Iterable[object]) -> str:
    """Gives a digest of `rules`, together with the variables, examples and orders that they are judged by."""
    text = ascii((*mark.judged_by, list(rules)))
    return blake2b(text.encode(), digest_size=_FINGERPRINT_BYTES).hexdigest()


def _follows_on(earlier: Mark, later: Mark) -> bool:
    """Whether only rules and votes changed between the marks, and no backup turned the revision back."""
    has_same_settings = later.judged_by == earlier.judged_by and later.quorum == earlier.quorum
    return has_same_settings and later.revision >= earlier.revision


def _changed_corrections(corrects: _Corrects, known: Mapping[int, Proposal]) -> set[int]:
    """Gives the corrections whose set of replaced wordings has changed.

    The set grows when someone proposes a new wording of the replaced idea, and can shrink by an edit.
    """
    return {rule for rule, wordings in corrects.items() if rule in known and wordings != known[rule].corrects}


def _proposals_and_texts(
    rows: Iterable[_Row], votes: Iterable[tuple[int, int, int]], corrects: _Corrects
) -> tuple[list[Proposal], dict[int, str]]:
    """Gives the rules as a merge takes them, the oldest first, and their texts by number."""
    votes_by_key = by_rule(votes)
    # A dictionary is much quicker than calling the enum for each rule.
    standings = {standing.value: standing for standing in Standing}
    proposals = []
    texts = {}
    for number, key, meaning, standing, is_refuted, text in sorted(rows):
        proposal = Proposal(
            id=number,
            meaning=meaning,
            standing=standings[standing],
            votes=votes_by_key[key],
            is_refuted=is_refuted,
            has_formula=not meaning.startswith(models.UNREADABLE),
            corrects=corrects.get(number),
        )
        proposals.append(proposal)
        texts[number] = text
    return proposals, texts


def entries_after(kb: int, entry: int) -> QuerySet[AuditEntry]:
    """Gives the audit log's entries after the one with this primary key."""
    # With the actions named, an index finds the later entries of each.
    return AuditEntry.objects.filter(kb=kb, action__in=Act.values, id__gt=entry).order_by()


def _rows(rules: QuerySet[models.Rule]) -> QuerySet[models.Rule, _Row]:
    taking_part = rules.exclude(standing=models.Standing.WITHDRAWN).order_by()
    return taking_part.values_list("number", "id", "meaning", "standing", "is_refuted", "text")


@prepared
def _rows_of_ideas(kb: int, meanings: Collection[str]) -> QuerySet[models.Rule, _Row]:
    return _rows(models.Rule.objects.filter(kb=kb, meaning__in=meanings))


@prepared
def _knowledge_bases(kb: int) -> QuerySet[KnowledgeBase]:
    return KnowledgeBase.objects.filter(id=kb).order_by()


@prepared
def _examples(kb: int) -> QuerySet[knowledge.Example]:
    return knowledge.Example.objects.filter(kb=kb)


@prepared
def _new_entries(kb: int, after: int) -> QuerySet[AuditEntry, tuple[int, str, int | None]]:
    return entries_after(kb, after).values_list("id", "action", "rule")


@prepared
def _tallies(kb: int) -> QuerySet[models.Rule, Tally]:
    # One index holds all these columns, so no rule's row is read.
    rules = models.Rule.objects.filter(kb=kb).order_by()
    return rules.values_list("number", "standing", "idea", "support", "score")


@prepared
def _meanings(kb: int, numbers: Collection[int]) -> QuerySet[models.Rule, str]:
    return models.Rule.objects.filter(kb=kb, number__in=numbers).order_by().values_list("meaning", flat=True)


@prepared
def _any_correction(kb: int) -> QuerySet[models.Rule, int]:
    corrections = models.Rule.objects.filter(kb=kb, replaces__isnull=False).order_by()
    return corrections.values_list("id", flat=True)[:1]
