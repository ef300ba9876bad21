"""A knowledge base at one instant, as a merge takes it: whole, or what has changed."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from hashlib import blake2b
from operator import attrgetter, countOf, itemgetter
from uuid import UUID

from django.db.models import Count, Max, Q, QuerySet, Sum
from django.utils import timezone

from analysis.merging.terms import Example, Proposal, Snapshot, Standing
from analysis.remerging.seating import Seating
from community_kb.database.connections import consistent_read
from community_kb.knowledge.models import Act, KnowledgeBase
from community_kb.knowledge.vocabularies import Formulas, logic_of, vocabulary_of
from community_kb.merging.judged_orders import book_for_merge, orders_key
from community_kb.orders.reading import OrderBook
from community_kb.proposals import models
from community_kb.proposals.replacements import corrected_by
from community_kb.proposals.tally import by_rule, counted_votes

MOST_CHANGED = 400


@dataclass(frozen=True)
class Mark:
    """How far a knowledge base was read."""

    revision: int
    at: datetime
    vocabulary_id: UUID
    last_entry: int
    last_rule: int
    examples: Sequence[Example]
    quorum: int
    orders_key: str

    @classmethod
    def of(cls, kb: KnowledgeBase, at: datetime, after: int = 0) -> "Mark":
        """Call it inside a consistent read.

        `after` is an entry of the audit log that is known to be there.
        """
        # With the actions named, an index finds each one's last entry.
        last = kb.audit_log.filter(action__in=Act.values, id__gt=after).aggregate(last=Max("id"))["last"]
        examples = [example.for_merge() for example in kb.examples.all()]
        return cls(
            kb.revision,
            at,
            kb.vocabulary_id,
            last or after,
            kb.last_rule_number,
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


@dataclass(frozen=True)
class Changes:
    """The rules that may have changed since an earlier mark, and the rest of their ideas."""

    mark: Mark
    proposals: list[Proposal]
    texts: dict[int, str]
    gone: set[int]
    checksum: tuple[int, ...]


def take_snapshot(kb_id: int) -> Taken:
    at = timezone.now()
    with consistent_read():
        kb = KnowledgeBase.objects.get(id=kb_id)
        mark, (proposals, texts), orders = Mark.of(kb, at), _read(kb, kb.rules.all()), book_for_merge(kb)
    vocabulary = vocabulary_of(kb)
    snapshot = Snapshot(
        vocabulary, proposals, Formulas(texts, vocabulary), mark.examples, kb.quorum, orders.batches
    )
    return Taken(mark, snapshot, texts, orders)


def take_changes(kb_id: int, since: Mark, known: Mapping[int, Proposal]) -> Changes | None:
    """The audit log names the rules, as every write adds to it. `None` if the change is large or deep."""
    at = timezone.now()
    with consistent_read():
        kb = KnowledgeBase.objects.get(id=kb_id)
        mark = Mark.of(kb, at, since.last_entry)
        if (mark.terms, mark.quorum) != (since.terms, since.quorum) or mark.revision < since.revision:
            return None
        log = kb.audit_log.filter(action__in=Act.values, id__gt=since.last_entry).order_by()
        entries = list(log.values_list("rule", "subject").distinct()[: MOST_CHANGED + 1])
        numbers = {rule for rule, _ in entries if rule} | {*range(since.last_rule + 1, mark.last_rule + 1)}
        if people := {person for _, person in entries if person}:
            numbers.update(kb.votes.filter(voter__in=people).values_list("rule__number", flat=True))
        if max(len(entries), len(numbers)) > MOST_CHANGED:
            return None
        numbers |= _changed_corrections(kb, known)
        meanings = {*kb.rules.filter(number__in=numbers).values_list("meaning", flat=True)}
        meanings.update(known[rule].meaning for rule in numbers if rule in known)
        proposals, texts = _read(kb, kb.rules.filter(meaning__in=meanings))
        return Changes(mark, proposals, texts, numbers - texts.keys(), _checksum(kb))


def _changed_corrections(kb: KnowledgeBase, known: Mapping[int, Proposal]) -> set[int]:
    """A correction gains each wording that is proposed into its old idea, and can lose one by an edit."""
    found = set()
    for correction, wordings in corrected_by(kb.rules.all()).items():
        if correction in known and wordings != known[correction].corrects:
            found.add(correction)
    return found


def _checksum(kb: KnowledgeBase) -> tuple[int, ...]:
    """Of all live rules, from an index. It shows if the database was changed behind the log's back."""
    sums = kb.rules.exclude(standing__in=models.GONE).aggregate(
        Count("number"),
        Sum("support"),
        Sum("score"),
        open=Count("number", filter=Q(standing=models.Standing.OPEN)),
    )
    return tuple(sums[key] or 0 for key in ("number__count", "support__sum", "score__sum", "open"))


def checksum_of(seating: Seating) -> tuple[int, ...]:
    ranks, standings = seating.ranks.values(), map(attrgetter("standing"), seating.proposals.values())
    totals = (sum(map(attrgetter(figure), ranks)) for figure in ("support", "score"))
    return len(ranks), *totals, countOf(standings, Standing.OPEN)


def _read(kb: KnowledgeBase, some: QuerySet[models.Rule]) -> tuple[list[Proposal], dict[int, str]]:
    rules = some.exclude(standing=models.Standing.WITHDRAWN).order_by()
    rows = list(rules.values_list("id", "number", "meaning", "standing", "is_refuted", "text"))
    rows.sort(key=itemgetter(1))
    corrects = corrected_by(rules)
    votes, standings = (
        by_rule(counted_votes(kb.id, rules)),
        {standing.value: standing for standing in Standing},
    )
    proposals = [
        Proposal(
            number,
            meaning,
            standings[standing],
            votes[key],
            is_refuted,
            not meaning.startswith(models.UNREADABLE),
            corrects.get(number),
        )
        for key, number, meaning, standing, is_refuted, _ in rows
    ]
    return proposals, {row[1]: row[-1] for row in rows}


def fingerprint(mark: Mark, rules: Iterable[object]) -> str:
    """A digest of `rules`, together with the variables, examples and orders that they are judged by."""
    return blake2b(ascii((*mark.terms, list(rules))).encode(), digest_size=16).hexdigest()
