from django.conf import settings
from django.db import migrations, models

_SUGGESTION = migrations.CreateModel(
    name="Suggestion",
    fields=[
        ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
        ("variable", models.TextField()),
        ("first_name", models.TextField(blank=True)),
        ("values", models.JSONField()),
        ("note", models.TextField(blank=True)),
        ("created_at", models.DateTimeField(auto_now_add=True)),
        (
            "answer",
            models.CharField(
                choices=[("open", "Open"), ("accepted", "Accepted"), ("declined", "Declined")],
                default="open",
                max_length=8,
            ),
        ),
        ("reason", models.TextField(blank=True)),
        (
            "author",
            models.ForeignKey(
                null=True, on_delete=models.SET_NULL, related_name="suggestions", to=settings.AUTH_USER_MODEL
            ),
        ),
        (
            "kb",
            models.ForeignKey(
                on_delete=models.CASCADE, related_name="suggestions", to="knowledge.knowledgebase"
            ),
        ),
    ],
    options={"db_table": "moderation_suggestion", "ordering": ["-id"]},
)


class Migration(migrations.Migration):
    """The model comes from the app labelled `moderation`. Its table is there already."""

    dependencies = [
        ("moderation", "0003_hand_over_suggestions"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [migrations.SeparateDatabaseAndState(state_operations=[_SUGGESTION])]
