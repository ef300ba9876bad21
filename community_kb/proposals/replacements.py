"""Which wordings each correction replaces, and which corrections are in effect right now.

A correction is a rule that is proposed to take the place of another. It is *in effect* once it has won the
vote or a moderator has approved it, and only then are the old wordings replaced. Their status shows that
after the next merge. `Corrections` works it out at once.
"""

from collections.abc import Mapping
from typing import NamedTuple

from django.db.models import Q, QuerySet

from analysis.merging import inputs
from analysis.merging.replacing import replacements
from community_kb.knowledge.models import KnowledgeBase
from community_kb.proposals.models import RANK_ORDER, Replacement, Rule, Standing
from community_kb.runtime.database.connections import consistent_read


def wordings_to_replace(kb: KnowledgeBase, old: int, meaning: str) -> QuerySet[Rule]:
    """The wordings that a new correction of rule `old` replaces, if the correction has this meaning.

    They are the wordings of the old rule's idea and, if the old rule is a correction too, the wordings that
    it corrects. Any that mean the same as the new correction are spared.

    Say that rule 1 means A, and rule 2 corrects it to B. A correction of rule 2 to C replaces rules 1 and 2.
    A correction of rule 2 back to A replaces only rule 2.
    """
    old_rule = kb.rules.filter(number=old)
    corrected_before = Replacement.objects.filter(correction__in=old_rule).values("wording")
    wordings = kb.rules.filter(Q(meaning__in=old_rule.values("meaning")) | Q(id__in=corrected_before))
    return wordings.filter(is_retirement=False).exclude(standing=Standing.WITHDRAWN).exclude(meaning=meaning)


def link_correction(correction: Rule) -> None:
    """Stores what a rule replaces, if it is a correction. Call it whenever a rule is given a meaning."""
    if correction.replaces is not None:
        wordings = wordings_to_replace(correction.kb, correction.replaces, correction.meaning)
        keys = wordings.values_list("id", flat=True)
        Replacement.objects.bulk_create(Replacement(correction=correction, wording_id=key) for key in keys)


def unlink_corrections(rule: Rule) -> None:
    """Forgets what the rule replaces and what replaces it. Call it when an edit changes its meaning."""
    Replacement.objects.filter(Q(correction=rule) | Q(wording=rule)).delete()


def corrected_by(rules: QuerySet[Rule]) -> dict[int, frozenset[int]]:
    """For each correction among the rules, the wordings that it corrects. All are given by number."""
    corrections = rules.filter(replaces__isnull=False).order_by()
    corrected: dict[int, set[int]] = {}
    for correction, wording in corrections.values_list("number", "replacements__wording__number"):
        wordings = corrected.setdefault(correction, set())
        # A correction that has nothing left to replace comes as one row without a wording.
        if wording is not None:
            wordings.add(wording)
    return {correction: frozenset(wordings) for correction, wordings in corrected.items()}


class _StoredRule(NamedTuple):
    meaning: str
    standing: Standing
    support: int


class Corrections:
    """All the corrections in one knowledge base. The object is falsy if there are none.

    Rules are given by number. Each method takes `standings` that rules are about to get, and answers as if
    those were stored already.
    """

    def __init__(self, kb: KnowledgeBase) -> None:
        self._quorum = kb.quorum
        # An edit between the two queries could take away a wording that the first has named.
        with consistent_read():
            self._corrects = corrected_by(kb.rules.all())
            self._rules = _corrections_and_their_wordings(kb) if self._corrects else {}

    def __bool__(self) -> bool:
        return bool(self._corrects)

    def replaced(self, standings: Mapping[int, Standing] | None = None) -> dict[int, int]:
        """Maps each rule that is replaced to the correction that replaces it."""
        proposals = {}
        supports = {}
        for number, rule in self._rules.items():
            standing = self._standing_of(number, standings or {})
            if standing == Standing.WITHDRAWN:
                continue
            corrects = self._corrects.get(number)
            proposals[number] = inputs.Proposal(
                number, rule.meaning, inputs.Standing(standing), corrects=corrects
            )
            if standing != Standing.REJECTED:
                supports[number] = rule.support
        return replacements(proposals, supports, self._quorum).replaced

    def locked_rule_corrected_by(self, correction: int, standings: Mapping[int, Standing]) -> int | None:
        """The oldest locked rule that the correction corrects, if there is one."""
        for wording in sorted(self._corrects.get(correction, ())):
            if self._standing_of(wording, standings) == Standing.LOCKED:
                return wording
        return None

    def corrected_by_those_with(
        self, standing: Standing, standings: Mapping[int, Standing]
    ) -> dict[int, int]:
        """Maps each rule that is corrected by a correction with this standing to that correction."""
        correction_of = {}
        for correction, wordings in self._corrects.items():
            if self._standing_of(correction, standings) == standing:
                correction_of.update(dict.fromkeys(wordings, correction))
        return correction_of

    def _standing_of(self, number: int, standings: Mapping[int, Standing]) -> Standing:
        return standings.get(number, self._rules[number].standing)


def _corrections_and_their_wordings(kb: KnowledgeBase) -> dict[int, _StoredRule]:
    """Reads each rule that corrects or is corrected, by its number and from the highest rank down."""
    corrections = kb.rules.filter(replaces__isnull=False).values("id")
    corrected = Replacement.objects.filter(correction__in=corrections).values("wording")
    rules = Rule.objects.filter(Q(id__in=corrections) | Q(id__in=corrected)).order_by(*RANK_ORDER)
    rows = rules.values_list("number", "meaning", "standing", "support")
    return {
        number: _StoredRule(meaning, Standing(standing), support)
        for number, meaning, standing, support in rows
    }
