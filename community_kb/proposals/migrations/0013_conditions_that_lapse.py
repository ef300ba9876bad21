from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("proposals", "0012_misread_sentences"),
    ]

    operations = [
        migrations.AddField(
            model_name="valuechange",
            name="earlier_conditional_amounts",
            field=models.JSONField(null=True),
        ),
        migrations.AddField(
            model_name="valuechange",
            name="lock",
            field=models.PositiveIntegerField(null=True),
        ),
    ]
