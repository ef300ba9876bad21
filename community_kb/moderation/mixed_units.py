"""Stored rules that compare amounts in different units by their bare numbers.

They are found when asked for, as a change of an attribute's unit can make one of any rule with a sum.
"""

from uuid import UUID

from analysis.caching import sized_cache
from analysis.language.mixed_units import MeasuredNames, mixtures_in
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import formula_in, vocabulary_at, vocabulary_of
from community_kb.proposals.models import GONE, Status

#: Rules with these statuses can do no harm.
OUT_OF_PLAY = (*GONE, Status.REPLACED)


def rules_mixing_units(kb: KnowledgeBase) -> dict[int, bool]:
    """By primary key, whether it is confirmed."""
    if not vocabulary_of(kb).derived(MeasuredNames).has_several_units:
        return {}
    rules = kb.rules.exclude(status__in=OUT_OF_PLAY).order_by().values_list("id", "is_confirmed", "text")
    return {key: is_confirmed for key, is_confirmed, text in rules if unit_flags(text, kb.vocabulary_id)}


def unit_flags(text: str, version: UUID) -> tuple[str, ...]:
    """A sentence for each of the rule's comparisons that mixes units."""
    measured = vocabulary_at(version).derived(MeasuredNames)
    return _unit_flags(text, version) if measured.may_be_mixed_in(text) else ()


@sized_cache(4, lambda flags, text, version: len(text))
def _unit_flags(text: str, version: UUID) -> tuple[str, ...]:
    vocabulary = vocabulary_at(version)
    formula = formula_in(text, vocabulary)
    mixtures = mixtures_in(formula, vocabulary) if formula else []
    return tuple(mixture.warning for mixture in mixtures)
