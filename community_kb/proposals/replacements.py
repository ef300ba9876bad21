"""Corrections and the ideas that they correct, as they stand now.

A status says so only after the next merge.
"""

from collections.abc import Mapping

from django.db.models import Q

from analysis.merging import terms
from analysis.merging.replacing import corrected_by, replacements
from community_kb.knowledge.models import KnowledgeBase
from community_kb.proposals.models import RANK_ORDER, Rule, Standing


class Corrections:
    def __init__(self, kb: KnowledgeBase, also: Rule | None = None) -> None:
        """It reads the idea of `also` too, for a correction that is still to come."""
        corrections, self._quorum = kb.rules.filter(replaces__isnull=False), kb.quorum
        olds = kb.rules.filter(
            Q(number__in=corrections.values("replaces")) | Q(number=also.number if also else 0)
        )
        rules = kb.rules.filter(Q(meaning__in=olds.values("meaning")) | Q(id__in=corrections.values("id")))
        self._rows = list(
            rules.exclude(standing=Standing.WITHDRAWN)
            .order_by(*RANK_ORDER)
            .values_list("number", "meaning", "standing", "replaces", "support")
            if also or corrections.exists()
            else []
        )

    def __bool__(self) -> bool:
        return bool(self._rows)

    def replaced(self, standings: Mapping[int, str] | None = None) -> dict[int, int]:
        """Each replaced rule with its correction, if some rules had these other standings."""
        proposals = self._proposals(standings or {})
        live = {n for n, rule in proposals.items() if rule.standing is not terms.Standing.REJECTED}
        return replacements(
            proposals, {row[0]: row[-1] for row in self._rows if row[0] in live}, self._quorum
        ).replaced

    def standings_replaced_by(self, replaces: int | None, meaning: str) -> dict[int, Standing]:
        """All the wordings that such a correction would replace."""
        proposals = self._proposals({})
        olds = {old.meaning for old in corrected_by(terms.Proposal(0, meaning, replaces=replaces), proposals)}
        return {n: Standing(rule.standing) for n, rule in proposals.items() if rule.meaning in olds}

    def approved_standing(self, replaces: int | None, meaning: str) -> Standing:
        """The replacement of a locked rule is locked."""
        is_locked = Standing.LOCKED in self.standings_replaced_by(replaces, meaning).values()
        return Standing.LOCKED if is_locked else Standing.APPROVED

    def _proposals(self, standings: Mapping[int, str]) -> dict[int, terms.Proposal]:
        return {
            number: terms.Proposal(number, meaning, terms.Standing(standing), replaces=replaces)
            for number, meaning, stored, replaces, _ in self._rows
            if (standing := standings.get(number, stored)) != Standing.WITHDRAWN
        }
