"""Finds stored rules that compare amounts in different units by their bare numbers.

This is worked out when asked for and is not stored, as a change of an attribute's unit can affect any rule
with a sum.
"""

from uuid import UUID

from analysis.caching import sized_cache
from analysis.language.mixed_units import MeasuredNames, mixtures_in
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import formula_in, vocabulary_at, vocabulary_of
from community_kb.proposals.models import GONE, Status

#: Rules with these statuses can do no harm.
OUT_OF_PLAY = (*GONE, Status.REPLACED)
_CACHE_MEGABYTES = 4


def rules_mixing_units(kb: KnowledgeBase) -> dict[int, bool]:
    """Maps the primary key of each rule that mixes units to whether a moderator has confirmed it."""
    if not vocabulary_of(kb).derived(MeasuredNames).has_several_units:
        return {}
    rules = kb.rules.exclude(status__in=OUT_OF_PLAY).order_by().values_list("id", "is_confirmed", "text")
    return {key: is_confirmed for key, is_confirmed, text in rules if unit_flags(text, kb.vocabulary_id)}


def unit_flags(text: str, version: UUID) -> tuple[str, ...]:
    """Gives a sentence for each of the rule's comparisons that mixes units."""
    # A look at the text alone rules most rules out, and saves parsing them.
    if not vocabulary_at(version).derived(MeasuredNames).may_be_mixed_in(text):
        return ()
    return _parse_for_unit_flags(text, version)


@sized_cache(_CACHE_MEGABYTES, lambda flags, text, version: len(text))
def _parse_for_unit_flags(text: str, version: UUID) -> tuple[str, ...]:
    vocabulary = vocabulary_at(version)
    formula = formula_in(text, vocabulary)
    if formula is None:
        return ()
    return tuple(mixture.warning for mixture in mixtures_in(formula, vocabulary))
