from datetime import UTC, datetime

from django.apps.registry import Apps
from django.db import migrations, models

LONG_AGO = datetime(2000, 1, 1, tzinfo=UTC)


def call_for_checks(apps: Apps, schema_editor: object) -> None:
    """Version 0.2.0 never checked a short merge. Where the latest one is short, its check is due at once."""
    merges = apps.get_model("merging", "Merge").objects
    for state in apps.get_model("merging", "MergeState").objects.all():
        latest = merges.filter(kb=state.kb_id).order_by("-number").first()
        if latest and latest.is_short:
            state.first_short_at = state.last_short_at = LONG_AGO
            state.save()


class Migration(migrations.Migration):
    dependencies = [
        ("merging", "0005_short_way"),
    ]

    operations = [
        migrations.AddField(
            model_name="merge",
            name="last_entry",
            field=models.PositiveBigIntegerField(default=0),
        ),
        migrations.AddField(
            model_name="merge",
            name="outcome",
            field=models.CharField(
                blank=True,
                choices=[("agreed", "Agreed"), ("differed", "Differed"), ("undecided", "Undecided")],
                default="",
                max_length=9,
            ),
        ),
        migrations.AddField(
            model_name="mergestate",
            name="differed_at",
            field=models.DateTimeField(null=True),
        ),
        migrations.AddField(
            model_name="mergestate",
            name="first_short_at",
            field=models.DateTimeField(null=True),
        ),
        migrations.AddField(
            model_name="mergestate",
            name="last_short_at",
            field=models.DateTimeField(null=True),
        ),
        migrations.RunPython(call_for_checks, migrations.RunPython.noop),
    ]
