import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("knowledge", "0004_sentences"),
        ("proposals", "0008_name_replaced_wordings"),
    ]

    operations = [
        migrations.AddField(
            model_name="rule",
            name="kept_at",
            field=models.PositiveBigIntegerField(null=True),
        ),
        migrations.CreateModel(
            name="ValueChange",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("revision", models.PositiveBigIntegerField()),
                ("variable", models.TextField()),
                ("value", models.TextField()),
                ("is_retirement", models.BooleanField(default=False)),
                ("attribute", models.TextField(blank=True)),
                ("earlier_amount", models.TextField(blank=True)),
                (
                    "kb",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="value_changes",
                        to="knowledge.knowledgebase",
                    ),
                ),
            ],
        ),
    ]
