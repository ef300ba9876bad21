"""A stored merge, read back in the logic's terms."""

import json
from collections.abc import Collection, Iterable

from analysis.caching import sized_cache
from analysis.merging import ranking, terms
from analysis.questions.merged import Merged
from analysis.vocabulary import Choice
from community_kb.knowledge.vocabularies import Formulas, vocabulary_at
from community_kb.merging.models import Merge
from community_kb.proposals.models import Edit, Rule, Status

IN_FORCE = (Status.LOCKED, Status.CORE)


def cause_of(verdict: terms.Verdict) -> str:
    cause = {
        "example": verdict.example and [verdict.example.name, verdict.example.choices],
        "value": verdict.value,
        "twin": verdict.twin,
        "undecided": verdict.undecided,
    }
    return json.dumps({key: value for key, value in cause.items() if value}) if any(cause.values()) else ""


@sized_cache(4, lambda verdict, status, cause: 10 * len(cause))
def verdict_from(status: str, cause: str) -> terms.Verdict:
    found = json.loads(cause or "{}")
    return terms.Verdict(
        terms.Status(status),
        example=_example(*found["example"]) if "example" in found else None,
        value=Choice(*found["value"]) if "value" in found else None,
        twin=found.get("twin"),
        undecided=found.get("undecided", False),
    )


def verdicts_of(merge: Merge) -> dict[int, terms.Verdict]:
    rows = merge.verdicts().values_list("rule", "status", "cause")
    return {rule: verdict_from(status, cause) for rule, status, cause in rows}


def texts_at(
    merge: Merge, statuses: Collection[Status], only: Collection[int] | None = None
) -> dict[int, str]:
    """The rules as they read when the merge saw them."""
    verdicts = merge.verdicts().filter(status__in=statuses)
    numbers = (verdicts if only is None else verdicts.filter(rule__in=only)).values("rule")
    texts = dict(Rule.objects.filter(kb=merge.kb_id, number__in=numbers).values_list("number", "text"))
    # Read after the rules, so that an edit landing in between is undone too.
    later = Edit.objects.filter(rule__kb=merge.kb_id, revision__gt=merge.revision).order_by("-revision")
    texts.update(
        (number, text) for number, text in later.values_list("rule__number", "old_text") if number in texts
    )
    return texts


def merged_at(merge: Merge, statuses: Collection[Status]) -> Merged:
    """The rules with these statuses."""
    verdicts = merge.verdicts().filter(status__in=statuses).order_by(*ranking.ORDER)
    rows = list(verdicts.values_list("rule", "status", "cause", "is_approved"))
    vocabulary = vocabulary_at(merge.vocabulary_id)
    return Merged(
        vocabulary,
        Formulas(texts_at(merge, statuses), vocabulary),
        {rule: verdict_from(status, cause) for rule, status, cause, _ in rows},
        [rule for rule, *_ in rows],
        frozenset(rule for rule, _, _, is_approved in rows if is_approved),
        [_example(*example) for example in merge.examples],
    )


def _example(name: str, choices: Iterable[tuple[str, str]]) -> terms.Example:
    return terms.Example(name, tuple(Choice(*pair) for pair in choices))
