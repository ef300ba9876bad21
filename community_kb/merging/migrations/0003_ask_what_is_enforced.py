"""No stored merge says which rules hold without being in force. So one is due wherever some might."""

from typing import Any

from django.db import migrations
from django.db.models import F
from django.db.models.functions import Coalesce, Now


def call_for_merges(apps: Any, schema_editor: Any) -> None:
    outside = apps.get_model("proposals", "Rule").objects.filter(status__in=["waiting", "held", "rejected"])
    apps.get_model("knowledge", "KnowledgeBase").objects.filter(id__in=outside.values("kb")).update(
        revision=F("revision") + 1,
        changed_revision=F("revision") + 1,
        unmerged_since=Coalesce("unmerged_since", Now()),
    )


class Migration(migrations.Migration):
    dependencies = [("merging", "0002_orders_and_opinions"), ("knowledge", "0002_orders_and_opinions")]
    operations = [migrations.RunPython(call_for_merges)]
