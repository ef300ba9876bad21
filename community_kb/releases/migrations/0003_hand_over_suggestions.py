from django.db import migrations


class Migration(migrations.Migration):
    """The model moves to the app `variables`. Its table stays as it is."""

    dependencies = [("moderation", "0002_corrections_and_archive")]

    operations = [
        migrations.SeparateDatabaseAndState(state_operations=[migrations.DeleteModel(name="Suggestion")]),
    ]
