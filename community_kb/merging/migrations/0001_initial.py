import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("knowledge", "0001_initial"),
        ("proposals", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Explanation",
            fields=[
                (
                    "rule",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="explanation",
                        serialize=False,
                        to="proposals.rule",
                    ),
                ),
                ("because", models.TextField(blank=True)),
                ("is_minimal", models.BooleanField()),
            ],
        ),
        migrations.CreateModel(
            name="MergeState",
            fields=[
                ("lease", models.UUIDField(db_index=True, null=True)),
                ("lease_until", models.DateTimeField(null=True)),
                ("stage", models.CharField(blank=True, max_length=60)),
                ("done", models.PositiveIntegerField(default=0)),
                ("total", models.PositiveIntegerField(default=0)),
                (
                    "kb",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="+",
                        serialize=False,
                        to="knowledge.knowledgebase",
                    ),
                ),
                ("is_explained", models.BooleanField(default=True)),
                ("seconds", models.FloatField(null=True)),
                ("failure", models.TextField(blank=True)),
                ("failed_at", models.DateTimeField(null=True)),
                ("failed_revision", models.PositiveBigIntegerField(default=0)),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Cover",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("support", models.IntegerField()),
                (
                    "by",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="covers",
                        to="proposals.rule",
                    ),
                ),
                (
                    "pruned",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="covered_by",
                        to="proposals.rule",
                    ),
                ),
            ],
            options={
                "indexes": [models.Index(fields=["by", "support"], name="merging_cov_by_id_e6514d_idx")],
            },
        ),
        migrations.CreateModel(
            name="Merge",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.PositiveIntegerField()),
                ("revision", models.PositiveBigIntegerField()),
                ("examples", models.JSONField()),
                ("fingerprint", models.CharField(max_length=32)),
                ("core_fingerprint", models.CharField(max_length=32)),
                ("proven", models.BooleanField()),
                ("checks", models.PositiveIntegerField(null=True)),
                ("seconds", models.FloatField()),
                ("counts", models.JSONField()),
                ("ideas", models.PositiveIntegerField()),
                ("finished_at", models.DateTimeField(auto_now_add=True)),
                (
                    "kb",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="merges",
                        to="knowledge.knowledgebase",
                    ),
                ),
                (
                    "vocabulary",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="knowledge.vocabularyversion",
                    ),
                ),
            ],
            options={
                "ordering": ["-number"],
                "constraints": [models.UniqueConstraint(fields=("kb", "number"), name="one_merge_a_number")],
            },
        ),
        migrations.CreateModel(
            name="Verdict",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("rule", models.PositiveIntegerField()),
                ("since", models.PositiveIntegerField()),
                ("until", models.PositiveIntegerField(null=True)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("core", "In the core"),
                            ("redundant", "Already covered"),
                            ("conflict", "In conflict"),
                            ("held", "Held for review"),
                            ("waiting", "Needs votes"),
                            ("pending", "Not merged yet"),
                            ("locked", "Locked"),
                            ("rejected", "Rejected"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        max_length=9,
                    ),
                ),
                ("is_approved", models.BooleanField()),
                ("idea", models.PositiveIntegerField()),
                ("support", models.IntegerField()),
                ("score", models.IntegerField()),
                ("cause", models.TextField(blank=True)),
                (
                    "kb",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="knowledge.knowledgebase",
                    ),
                ),
            ],
            options={
                "indexes": [
                    models.Index(fields=["kb", "rule", "until"], name="merging_ver_kb_id_102a63_idx"),
                    models.Index(fields=["kb", "until"], name="merging_ver_kb_id_ed3596_idx"),
                ],
            },
        ),
    ]
