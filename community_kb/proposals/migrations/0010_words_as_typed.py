from django.apps.registry import Apps
from django.db import migrations, models
from django.db.models import Exists, OuterRef, Subquery


def credit_sentences_to_last_edits(apps: Apps, schema_editor: object) -> None:
    """An edited rule's sentence was typed for its last edit. The earlier sentences were not kept."""
    edits = apps.get_model("proposals", "Edit").objects.exclude(kind="renamed")
    rule = apps.get_model("proposals", "Rule").objects.filter(id=OuterRef("rule"))
    later = edits.filter(rule=OuterRef("rule"), id__gt=OuterRef("id"))
    edits.exclude(Exists(later)).update(new_sentence=Subquery(rule.values("sentence")))


class Migration(migrations.Migration):
    dependencies = [("proposals", "0009_approvals_that_lapse")]

    operations = [
        migrations.AddField(model_name="edit", name="old_sentence", field=models.TextField(blank=True)),
        migrations.AddField(model_name="edit", name="new_sentence", field=models.TextField(blank=True)),
        migrations.AddField(
            model_name="objection", name="first_counter_example", field=models.JSONField(null=True)
        ),
        migrations.RunPython(credit_sentences_to_last_edits, migrations.RunPython.noop),
    ]
