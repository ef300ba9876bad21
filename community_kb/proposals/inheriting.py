"""Copies the opposition, objections and corrections of an idea onto a new wording of that idea.

The new wording, called an *heir* here, needs copies of its own because rules that mean the same today may not
do so tomorrow. While `type` is limo or city, `type != limo` and `type = city` are one idea. Once combi is
added they are two, and whoever opposed the one idea must then oppose both.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from django.db.models import QuerySet

from community_kb.knowledge.models import KnowledgeBase
from community_kb.proposals.models import GONE, NO_VOTE, Objection, Replacement, Rule, Standing, Vote
from community_kb.runtime.database.queries import in_batches, rows_among

#: The primary keys of new rules, by their meaning.
_Heirs = Mapping[str, Sequence[int]]


def inherit(kb: KnowledgeBase, numbers: range) -> None:
    """Passes on to these new rules what the older wordings of their ideas have. Call it before `tally`."""
    first_new = numbers[0]
    if first_new == 1:
        return  # A new knowledge base's first file can be large, and has nothing to inherit.
    new_rules = kb.rules.filter(number__range=(first_new, numbers[-1]))
    heirs = defaultdict(list)
    replaceable_heirs = defaultdict(list)
    for key, meaning, standing, replaces in new_rules.values_list("id", "meaning", "standing", "replaces"):
        heirs[meaning].append(key)
        # A locked rule must always hold, so it inherits no corrections. Nor does a rule that is a correction
        # itself. Say that rule 1 means A, rule 2 corrects it to B, and the new rule 3 corrects rule 2 back to
        # A. As an heir of rule 1, rule 3 would be replaced by the very rule that it corrects.
        if replaces is None and standing != Standing.LOCKED:
            replaceable_heirs[meaning].append(key)
    for meanings in in_batches(heirs):
        older = kb.rules.filter(meaning__in=meanings, number__lt=first_new)
        _inherit_opposition(kb, older.exclude(standing__in=GONE), heirs)
        # A rejected wording passes on its corrections too. Otherwise, if it were reopened, its correction
        # would replace it but not its heir, and the corrected meaning would stay in force through the heir.
        _inherit_corrections(older.exclude(standing=Standing.WITHDRAWN), replaceable_heirs)


def _inherit_corrections(older: QuerySet[Rule], heirs: _Heirs) -> None:
    """Makes each correction that replaces an older wording replace its heirs too."""
    stored = Replacement.objects.filter(wording__in=older.values("id"))
    inherited = []
    for meaning, correction in stored.values_list("wording__meaning", "correction").distinct():
        for heir in heirs.get(meaning, ()):
            inherited.append(Replacement(correction_id=correction, wording_id=heir))
    Replacement.objects.bulk_create(inherited)


def _inherit_opposition(kb: KnowledgeBase, older: QuerySet[Rule], heirs: _Heirs) -> None:
    """Makes everyone who opposes an older wording oppose its heirs too.

    That includes suspended people, for the day that they are reinstated.
    """
    opposing = Vote.objects.filter(rule__in=older.values("id"), opposes=True)
    inherited = []
    for meaning, voter in opposing.values_list("rule__meaning", "voter").distinct():
        for heir in heirs[meaning]:
            inherited.append(Vote(kb=kb, rule_id=heir, voter_id=voter, value=NO_VOTE, opposes=True))
    if not inherited:
        return
    # An opponent may be the new wording's author, who has a vote on it already.
    Vote.objects.bulk_create(
        inherited, update_conflicts=True, unique_fields=["rule", "voter"], update_fields=["opposes"]
    )
    _inherit_objections(opposing, inherited)


def _inherit_objections(opposing: QuerySet[Vote], inherited: Sequence[Vote]) -> None:
    """Copies each opponent's latest objection to an idea onto the votes that they have just inherited."""
    oldest_first = Objection.objects.filter(vote__in=opposing).order_by("created_at", "id")
    latest = {}
    for objection in oldest_first.select_related("vote__rule"):
        latest[objection.vote.rule.meaning, objection.vote.voter_id] = objection
    rule_keys = {vote.rule_id for vote in inherited}
    new_votes = rows_among(Vote.objects.all(), "rule", rule_keys, "id", "rule__meaning", "voter")
    copies = []
    for _, vote_key, meaning, voter in new_votes:
        if (meaning, voter) in latest:
            copies.append(latest[meaning, voter].copy_for(vote_key))
    Objection.objects.bulk_create(copies)
