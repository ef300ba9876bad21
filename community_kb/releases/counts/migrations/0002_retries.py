from django.apps.registry import Apps
from django.db import migrations, models
from django.utils import timezone


def retry_unknown_counts(apps: Apps, schema_editor: object) -> None:
    """Until now, a count that was too hard could not be told from one that was interrupted."""
    apps.get_model("counts", "Count").objects.filter(digits="").update(retry_at=timezone.now())


class Migration(migrations.Migration):
    dependencies = [("counts", "0001_initial")]

    operations = [
        migrations.AddField(model_name="count", name="retry_at", field=models.DateTimeField(null=True)),
        migrations.AddField(
            model_name="count", name="tries", field=models.PositiveSmallIntegerField(default=1)
        ),
        migrations.RunPython(retry_unknown_counts, migrations.RunPython.noop),
    ]
