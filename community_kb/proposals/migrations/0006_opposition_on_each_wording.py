"""Opposition, with its objection, goes from the wording that it was cast on to the idea's newer wordings.

It was cast on the oldest wording, so any older one joined the idea later, and was never opposed. An idea
counts each person once, and only its oldest wording loses a point, so no support or score changes.
"""

from collections import defaultdict
from typing import Any

from django.db import migrations, models

_OPPOSES = -2
_NO_VOTE = 0


def mark_cast_opposition(apps: Any, schema_editor: Any) -> None:
    apps.get_model("proposals", "Vote").objects.filter(value=_OPPOSES).update(opposes=True)


def spread_to_newer_wordings(apps: Any, schema_editor: Any) -> None:
    cast = apps.get_model("proposals", "Vote").objects.filter(value=_OPPOSES)
    for kb in list(cast.values_list("kb", flat=True).distinct()):
        sources = _sources(apps, kb)
        _oppose(apps, kb, sources)
        _copy_objections(apps, kb, sources)


def _sources(apps: Any, kb: int) -> dict[tuple[int, int], int]:
    """For each wording and voter, the nearest older wording of the idea on which they cast opposition."""
    cast = apps.get_model("proposals", "Vote").objects.filter(kb=kb, value=_OPPOSES)
    opponents = defaultdict(list)
    for rule, voter in cast.values_list("rule", "voter"):
        opponents[rule].append(voter)
    oldest_first = apps.get_model("proposals", "Rule").objects.filter(kb=kb).order_by("number")
    cast_so_far: dict[int, dict[int, int]] = defaultdict(dict)
    sources = {}
    for rule, idea in oldest_first.values_list("id", "idea"):
        for voter, source in cast_so_far[idea].items():
            sources[rule, voter] = source
        for voter in opponents[rule]:
            cast_so_far[idea][voter] = rule
    return sources


def _oppose(apps: Any, kb: int, sources: dict[tuple[int, int], int]) -> None:
    vote = apps.get_model("proposals", "Vote")
    vote.objects.bulk_create(
        [
            vote(kb_id=kb, rule_id=rule, voter_id=voter, value=_NO_VOTE, opposes=True)
            for rule, voter in sources
        ],
        batch_size=1000,
        update_conflicts=True,
        unique_fields=["rule", "voter"],
        update_fields=["opposes"],
    )


def _copy_objections(apps: Any, kb: int, sources: dict[tuple[int, int], int]) -> None:
    objection = apps.get_model("proposals", "Objection")
    stored = {}
    for row in objection.objects.filter(vote__kb=kb).select_related("vote"):
        stored[row.vote.rule_id, row.vote.voter_id] = row
    unexplained = apps.get_model("proposals", "Vote").objects.filter(kb=kb, opposes=True, objection=None)
    copies = []
    for key, rule, voter in unexplained.exclude(value=_OPPOSES).values_list("id", "rule", "voter"):
        original = stored.get((sources[rule, voter], voter))
        if original:
            copies.append(
                objection(
                    vote_id=key,
                    reason=original.reason,
                    counter_example=original.counter_example,
                    created_at=original.created_at,
                )
            )
    objection.objects.bulk_create(copies, batch_size=1000)


class Migration(migrations.Migration):
    dependencies = [("proposals", "0005_sentences")]

    operations = [
        migrations.RemoveConstraint(model_name="vote", name="vote_is_a_stance"),
        migrations.AddField(model_name="vote", name="opposes", field=models.BooleanField(db_default=False)),
        migrations.RunPython(mark_cast_opposition),
        migrations.AddConstraint(
            model_name="vote",
            constraint=models.CheckConstraint(
                condition=models.Q(value__in=[-1, 1, 2]) | models.Q(value__in=[-2, 0], opposes=True),
                name="vote_is_a_stance",
            ),
        ),
        migrations.RunPython(spread_to_newer_wordings),
    ]
