"""Corrections and the wordings that they correct, as they stand now.

A status says so only after the next merge.
"""

from collections import defaultdict
from collections.abc import Mapping

from django.db.models import Q, QuerySet

from analysis.merging import terms
from analysis.merging.replacing import replacements
from community_kb.knowledge.models import KnowledgeBase
from community_kb.proposals.models import RANK_ORDER, Replacement, Rule, Standing
from community_kb.runtime.database.connections import consistent_read


def wordings_to_replace(kb: KnowledgeBase, old: int, meaning: str) -> QuerySet[Rule]:
    """What a new correction with this meaning replaces: the old rule's idea, and all that it corrects itself.

    A correction may go back to an earlier meaning, and then spares the wordings that have it.
    """
    named = kb.rules.filter(number=old)
    corrected_before = Replacement.objects.filter(correction__in=named).values("wording")
    wordings = kb.rules.filter(Q(meaning__in=named.values("meaning")) | Q(id__in=corrected_before))
    return wordings.filter(is_retirement=False).exclude(standing=Standing.WITHDRAWN).exclude(meaning=meaning)


def link_correction(correction: Rule) -> None:
    """Stores what a rule replaces, if it is a correction. Call it when it gets its meaning."""
    if correction.replaces is not None:
        wordings = wordings_to_replace(correction.kb, correction.replaces, correction.meaning)
        keys = wordings.values_list("id", flat=True)
        Replacement.objects.bulk_create(Replacement(correction=correction, wording_id=key) for key in keys)


def unlink(rule: Rule) -> None:
    """With a new meaning it is another rule, which no correction was about."""
    Replacement.objects.filter(Q(correction=rule) | Q(wording=rule)).delete()


def corrected_by(rules: QuerySet[Rule]) -> dict[int, frozenset[int]]:
    """For each correction among the rules, the wordings that it corrects. All are given by number."""
    corrections = rules.filter(replaces__isnull=False).order_by()
    found = defaultdict(set)
    for correction, wording in corrections.values_list("number", "replacements__wording__number"):
        found[correction].add(wording)
    return {correction: frozenset(wordings - {None}) for correction, wordings in found.items()}


class Corrections:
    """All those of one knowledge base. `standings` are always changes to the stored ones, by rule number."""

    def __init__(self, kb: KnowledgeBase) -> None:
        self._quorum = kb.quorum
        self._meanings: dict[int, str] = {}
        self._standings: dict[int, Standing] = {}
        self._supports: dict[int, int] = {}
        # An edit between the two queries could take away a wording that the first has named.
        with consistent_read():
            self._corrects = corrected_by(kb.rules.all())
            if self._corrects:
                self._read(kb)

    def __bool__(self) -> bool:
        return bool(self._corrects)

    def replaced(self, standings: Mapping[int, Standing] | None = None) -> dict[int, int]:
        """Each replaced rule with its correction."""
        proposals = {}
        supports = {}
        for number, stored in self._standings.items():
            standing = (standings or {}).get(number, stored)
            if standing == Standing.WITHDRAWN:
                continue
            proposals[number] = terms.Proposal(
                number, self._meanings[number], terms.Standing(standing), corrects=self._corrects.get(number)
            )
            if standing != Standing.REJECTED:
                supports[number] = self._supports[number]
        return replacements(proposals, supports, self._quorum).replaced

    def locked_rule_under(self, correction: int, standings: Mapping[int, Standing]) -> int | None:
        """A locked rule that the correction corrects, if there is one."""
        for old in sorted(self._corrects.get(correction, ())):
            if standings.get(old, self._standings[old]) == Standing.LOCKED:
                return old
        return None

    def having(self, standing: Standing, standings: Mapping[int, Standing]) -> dict[int, int]:
        """Each rule that a correction with this standing corrects, with that correction."""
        found = {}
        for correction, olds in self._corrects.items():
            if standings.get(correction, self._standings[correction]) == standing:
                found.update(dict.fromkeys(olds, correction))
        return found

    def _read(self, kb: KnowledgeBase) -> None:
        corrections = kb.rules.filter(replaces__isnull=False).values("id")
        corrected = Replacement.objects.filter(correction__in=corrections).values("wording")
        rules = Rule.objects.filter(Q(id__in=corrections) | Q(id__in=corrected)).order_by(*RANK_ORDER)
        rows = rules.values_list("number", "meaning", "standing", "support")
        for number, meaning, standing, support in rows:
            self._meanings[number] = meaning
            self._standings[number] = Standing(standing)
            self._supports[number] = support
