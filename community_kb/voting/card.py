"""What a voter is shown of a rule, so that they can judge it as a statement about the product."""

from dataclasses import dataclass

from analysis.language.english import choice_in_english, listed
from community_kb.knowledge.access import Rights
from community_kb.knowledge.vocabularies import vocabulary_at
from community_kb.merging.models import latest_merge
from community_kb.merging.reasons import Why
from community_kb.merging.voter_evidence import ADMITTED, OrderCount, Witness, order_count, witness_of
from community_kb.proposals.models import Rule

_CHOICES_SAID = 6


@dataclass(frozen=True)
class Card:
    """`sentence` is empty if there is no witness."""

    witness: Witness | None
    sentence: str
    orders: OrderCount | None


def card_of(rule: Rule, why: Why, rights: Rights) -> Card:
    witness = witness_of(rule)
    return Card(witness, _sentence(rule, witness) if witness else "", orders_shown(rule, why, rights))


def orders_shown(rule: Rule, why: Why, rights: Rights) -> OrderCount | None:
    if not rights.can_count_orders:
        return None
    return order_count(rule, why.verdict.orders_forbidden if why.verdict else None)


def _sentence(rule: Rule, witness: Witness) -> str:
    merge = latest_merge(rule.kb)
    vocabulary = vocabulary_at(merge.vocabulary_id if merge else rule.kb.vocabulary_id)
    said = [choice_in_english(choice, vocabulary) for choice in witness.choices if vocabulary.has(choice)]
    what = f"anything in which {listed(said)}" if 0 < len(said) <= _CHOICES_SAID else "these values together"
    also = "" if witness.are_at_stake else " Other rules do that too."
    return f"This {'rules' if rule.status in ADMITTED else 'would rule'} out {what}.{also}"
