"""A stored merge, read back in the logic's terms."""

import json
from collections.abc import Collection, Iterable
from dataclasses import replace
from functools import cache

from django.db.models import Q, QuerySet

from analysis.caching import sized_cache
from analysis.merging import ranking, terms
from analysis.questions.merged import Merged
from analysis.vocabulary import Choice
from community_kb.knowledge.vocabularies import Formulas, vocabulary_at
from community_kb.merging.judged_orders import book_of
from community_kb.merging.models import Explanation, Merge, Verdict
from community_kb.proposals.models import Edit, Rule, Status
from community_kb.runtime.database.queries import in_batches

IN_FORCE = (Status.LOCKED, Status.CORE)
#: What `verdict_from` takes.
VERDICT_COLUMNS = ("status", "cause", "holds", "orders_forbidden", "is_refuted")


def columns_of(verdict: terms.Verdict) -> tuple[str, bool | None, int | None, bool]:
    """All of `VERDICT_COLUMNS` but the status."""
    cause = {
        "example": verdict.example and [verdict.example.name, verdict.example.choices],
        "value": verdict.value,
        "twin": verdict.twin,
        "undecided": verdict.undecided or None,
        "revives": verdict.revives,
        "order": verdict.order,
        "replaced_by": verdict.replaced_by,
    }
    given = {key: value for key, value in cause.items() if value is not None}
    return json.dumps(given) if given else "", verdict.holds, verdict.orders_forbidden, verdict.is_refuted


@sized_cache(4, lambda verdict, status, cause, *rest: 10 * len(cause))
def verdict_from(
    status: str, cause: str, holds: bool | None, orders: int | None, is_refuted: bool
) -> terms.Verdict:
    found = json.loads(cause or "{}")
    found["example"] = _example(*found["example"]) if "example" in found else None
    found["value"] = Choice(*found["value"]) if "value" in found else None
    return terms.Verdict(
        terms.Status(status), holds=holds, orders_forbidden=orders, is_refuted=is_refuted, **found
    )


def verdicts_of(merge: Merge) -> dict[int, terms.Verdict]:
    return _by_rule(merge.verdicts())


def _by_rule(verdicts: QuerySet[Verdict]) -> dict[int, terms.Verdict]:
    # Most rows are alike, and a plain dictionary is quicker to ask than the shared cache.
    read = cache(verdict_from)
    return {row[0]: read(*row[1:]) for row in verdicts.values_list("rule", *VERDICT_COLUMNS)}


def texts_at(merge: Merge, only: Collection[int]) -> dict[int, str]:
    """The rules as they read when the merge saw them."""
    rules = Rule.objects.filter(kb=merge.kb_id).order_by().values_list("number", "text")
    texts = dict(pair for batch in in_batches(only) for pair in rules.filter(number__in=batch))
    # Read after the rules, so that an edit landing in between is undone too.
    later = Edit.objects.filter(rule__kb=merge.kb_id, revision__gt=merge.revision).order_by("-revision")
    texts.update(
        (number, text) for number, text in later.values_list("rule__number", "old_text") if number in texts
    )
    return texts


def in_force_at(merge: Merge) -> Merged:
    """The locked and the core rules, and the refuted ones, which they keep out."""
    return _merged(merge, Q(status__in=IN_FORCE) | Q(is_refuted=True))


def in_force_without(merge: Merge, old: Rule) -> Merged:
    """Without that rule's idea. The pruned rules that it may have covered then count as core rules."""
    rules = Rule.objects.filter(kb=merge.kb_id)
    idea = rules.filter(meaning=old.meaning)
    may_return = (
        Q(explanation=None) | Q(explanation__because=Explanation.NOT_FOUND) | Q(covered_by__by__in=idea)
    )
    returning = Q(status=Status.REDUNDANT, rule__in=rules.filter(may_return).values("number"))
    staying = (Q(status__in=IN_FORCE) | returning) & ~Q(rule__in=idea.values("number"))
    merged, core = _merged(merge, staying | Q(is_refuted=True)), terms.Verdict(terms.Status.CORE)
    pruned = dict.fromkeys(merged.having(terms.Status.REDUNDANT), core)
    return replace(merged, verdicts={**merged.verdicts, **pruned})


def explainable_at(merge: Merge) -> Merged:
    """All that it takes to explain any rule."""
    merged = _merged(
        merge,
        ~Q(status__in=[Status.WAITING, Status.REJECTED, Status.REPLACED])
        | Q(holds=True)
        | Q(is_refuted=True),
    )
    needs_orders = any(verdict.order is not None for verdict in merged.verdicts.values())
    book = book_of(merge) if needs_orders else None
    return replace(merged, orders=book.batches) if book else merged


def _merged(merge: Merge, wanted: Q) -> Merged:
    rows = merge.verdicts().filter(wanted)
    verdicts, vocabulary = _by_rule(rows.order_by(*ranking.ORDER)), vocabulary_at(merge.vocabulary_id)
    return Merged(
        vocabulary,
        Formulas(texts_at(merge, verdicts), vocabulary),
        verdicts,
        list(verdicts),
        frozenset(rows.filter(is_approved=True).values_list("rule", flat=True)),
        examples_of(merge),
    )


def examples_of(merge: Merge) -> list[terms.Example]:
    return [_example(*example) for example in merge.examples]


def _example(name: str, choices: Iterable[tuple[str, str]]) -> terms.Example:
    return terms.Example(name, tuple(Choice(*pair) for pair in choices))
