"""A down-vote on an idea's oldest wording opposes the idea. This gives it a value of its own."""

from typing import Any

from django.db import migrations
from django.db.models import F

_DISLIKES, _OPPOSES = -1, -2


def mark_opposition(apps: Any, schema_editor: Any) -> None:
    votes = apps.get_model("proposals", "Vote").objects
    votes.filter(value=_DISLIKES, rule__number=F("rule__idea")).update(value=_OPPOSES)


class Migration(migrations.Migration):
    dependencies = [("proposals", "0002_orders_and_opinions")]
    operations = [migrations.RunPython(mark_opposition)]
