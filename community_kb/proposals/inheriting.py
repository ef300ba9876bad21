"""A new wording takes on the opposition, objections and corrections of the idea that it is proposed into.

It then keeps them if a change of the variables parts it from the older wordings.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from django.db.models import QuerySet

from community_kb.knowledge.models import KnowledgeBase
from community_kb.proposals.models import GONE, NO_VOTE, Objection, Replacement, Rule, Standing, Vote
from community_kb.runtime.database.queries import in_batches, rows_among


def inherit(kb: KnowledgeBase, numbers: range) -> None:
    """Call it for rules that were just added, before they are tallied."""
    if numbers[0] == 1:
        return  # A new knowledge base's first file can be large, and has nothing to inherit.
    new_rules = kb.rules.filter(number__range=(numbers[0], numbers[-1]))
    heirs = defaultdict(list)
    replaceable = defaultdict(list)
    for key, meaning, standing, replaces in new_rules.values_list("id", "meaning", "standing", "replaces"):
        heirs[meaning].append(key)
        # A correction may go back to a meaning that was replaced, and a lock must hold.
        if replaces is None and standing != Standing.LOCKED:
            replaceable[meaning].append(key)
    for meanings in in_batches(heirs):
        older = kb.rules.filter(meaning__in=meanings, number__lt=numbers[0])
        _inherit_opposition(kb, older.exclude(standing__in=GONE), heirs)
        # A rejected wording counts here, or reopening it would leave the new one in force in its place.
        _inherit_corrections(older.exclude(standing=Standing.WITHDRAWN), replaceable)


def _inherit_corrections(older: QuerySet[Rule], heirs: Mapping[str, Sequence[int]]) -> None:
    stored = Replacement.objects.filter(wording__in=older.values("id"))
    inherited = []
    for meaning, correction in stored.values_list("wording__meaning", "correction").distinct():
        for heir in heirs.get(meaning, ()):
            inherited.append(Replacement(correction_id=correction, wording_id=heir))
    Replacement.objects.bulk_create(inherited)


def _inherit_opposition(kb: KnowledgeBase, older: QuerySet[Rule], heirs: Mapping[str, Sequence[int]]) -> None:
    """A suspended person's is passed on too, for the day that they are reinstated."""
    opposing = Vote.objects.filter(rule__in=older.values("id"), opposes=True)
    votes = []
    for meaning, voter in opposing.values_list("rule__meaning", "voter").distinct():
        for heir in heirs[meaning]:
            votes.append(Vote(kb=kb, rule_id=heir, voter_id=voter, value=NO_VOTE, opposes=True))
    if not votes:
        return
    # The author has a vote on the new wording already.
    Vote.objects.bulk_create(
        votes, update_conflicts=True, unique_fields=["rule", "voter"], update_fields=["opposes"]
    )
    _inherit_objections(opposing, votes)


def _inherit_objections(opposing: QuerySet[Vote], inherited: Sequence[Vote]) -> None:
    oldest_first = Objection.objects.filter(vote__in=opposing).order_by("created_at", "id")
    newest = {}
    for objection in oldest_first.select_related("vote__rule"):
        newest[objection.vote.rule.meaning, objection.vote.voter_id] = objection
    rule_keys = {vote.rule_id for vote in inherited}
    new_votes = rows_among(Vote.objects.all(), "rule", rule_keys, "id", "rule__meaning", "voter")
    copies = []
    for _, key, meaning, voter in new_votes:
        if (meaning, voter) in newest:
            copies.append(newest[meaning, voter].copy_for(key))
    Objection.objects.bulk_create(copies)
