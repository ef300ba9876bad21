"""Keeps opinions with what people read, when a change of the variables splits or joins ideas."""

from collections import Counter
from collections.abc import Iterable

from analysis.merging.ranking import spread_opposition
from analysis.merging.terms import Proposal, Stance
from community_kb.database.queries import in_batches
from community_kb.knowledge.changes import Change
from community_kb.proposals.models import Objection, Rule, Vote
from community_kb.proposals.tally import by_rule, tally


def regroup(change: Change, meanings: Iterable[str]) -> None:
    """Call it once rules have their new meanings, with the old and the new ones.

    Their `idea` is still the old.
    """
    kb, wanted = change.kb, set(meanings)
    ideas: dict[int, list[Rule]] = {}
    for batch in in_batches(wanted):
        for rule in kb.rules.filter(meaning__in=batch).only("kb", "number", "idea", "meaning"):
            ideas.setdefault(rule.idea, []).append(rule)
    split = [rules for rules in ideas.values() if len({rule.meaning for rule in rules}) > 1]
    for rules in split:
        _spread_opposition(rules)
    tally(kb, wanted)
    old = {rule.id: idea for idea, rules in ideas.items() for rule in rules}
    new = dict(
        pair for batch in in_batches(old) for pair in kb.rules.filter(id__in=batch).values_list("id", "idea")
    )
    origins = Counter(idea for idea, _ in {(new[key], old[key]) for key in old})
    moved = {rule.id for rules in split for rule in rules} | {key for key in old if origins[new[key]] > 1}
    for keys in in_batches(moved):
        kb.rules.filter(id__in=keys).update(meaning_revision=change.revision)


def _spread_opposition(wordings: list[Rule]) -> None:
    """A suspended person's goes along too, for the day that they are reinstated."""
    rules = {rule.number: rule for rule in wordings}
    votes = by_rule(Vote.objects.filter(rule__in=wordings).values_list("rule", "voter", "value"))
    proposals = [Proposal(rule.number, rule.meaning, votes=votes[rule.id]) for rule in wordings]
    for voter, source, target in spread_opposition(proposals):
        vote, _ = Vote.objects.update_or_create(
            kb_id=rules[target].kb_id,
            rule=rules[target],
            voter_id=voter,
            defaults={"value": Stance.OPPOSES.value},
        )
        if objection := Objection.objects.filter(vote__rule=rules[source], vote__voter=vote.voter_id).first():
            objection.pk, objection.vote = None, vote
            objection.save()
