"""Each correction gets a list of the wordings that it corrects, which were found by their meaning until now.

A retirement is on no such list, so one that was replaced holds again.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from django.db import migrations
from django.db.models import F
from django.utils import timezone

_FIELDS = ("id", "number", "meaning", "standing", "replaces", "is_retirement")


def name_replaced_wordings(apps: Any, schema_editor: Any) -> None:
    rules = apps.get_model("proposals", "Rule").objects
    replacement = apps.get_model("proposals", "Replacement")
    for kb in list(rules.filter(replaces__isnull=False).order_by().values_list("kb", flat=True).distinct()):
        stored = rules.filter(kb=kb).exclude(standing="withdrawn").values_list(*_FIELDS, named=True)
        rows = [replacement(correction_id=new, wording_id=old) for new, old in _pairs(list(stored))]
        replacement.objects.bulk_create(rows, batch_size=1000)
        rules.filter(kb=kb, is_retirement=True, standing="locked").update(status="locked")
        apps.get_model("knowledge", "KnowledgeBase").objects.filter(id=kb).update(
            revision=F("revision") + 1, changed_revision=F("revision") + 1, unmerged_since=timezone.now()
        )


def _pairs(rules: list[Any]) -> set[tuple[int, int]]:
    """The primary keys of each correction and each wording that it corrects."""
    by_number = {rule.number: rule for rule in rules}
    by_meaning = defaultdict(list)
    for rule in rules:
        by_meaning[rule.meaning].append(rule)
    pairs = set()
    for correction in rules:
        for old in _ancestors(correction, by_number):
            for wording in by_meaning[old.meaning]:
                if _is_corrected(wording, old, correction):
                    pairs.add((correction.id, wording.id))
    return pairs


def _ancestors(correction: Any, by_number: dict[int, Any]) -> Iterator[Any]:
    while correction.replaces in by_number:
        correction = by_number[correction.replaces]
        yield correction


def _is_corrected(wording: Any, old: Any, correction: Any) -> bool:
    """`wording` means the same as `old`, which the correction names, or the one that it names does."""
    if wording.is_retirement:
        return False
    if wording.meaning == correction.meaning:
        # The correction goes back to an earlier meaning, or a change of the variables has joined the two.
        return bool(wording.number == correction.replaces)
    if wording.replaces is not None and wording.number > correction.number:
        return False
    return bool(old.standing != "rejected" or wording.standing == "rejected")


class Migration(migrations.Migration):
    dependencies = [("proposals", "0007_replacements")]
    operations = [migrations.RunPython(name_replaced_wordings)]
