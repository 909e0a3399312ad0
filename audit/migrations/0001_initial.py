import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models

import hazop.models.records


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("hazop", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Evidence",
            fields=[
                ("id", models.BigAutoField(primary_key=True, serialize=False)),
                ("version", models.PositiveIntegerField(default=1)),
                ("key", models.CharField(default=hazop.models.records.new_key, max_length=40)),
                ("name", models.CharField(max_length=200, verbose_name="file name")),
                ("digest", models.CharField(max_length=64, verbose_name="SHA-256")),
                ("media_type", models.CharField(blank=True, max_length=100, verbose_name="file type")),
                ("size", models.PositiveIntegerField(default=0, verbose_name="size in bytes")),
                ("author", models.CharField(blank=True, max_length=150, verbose_name="author")),
                ("added", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "recommendation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="evidence",
                        to="hazop.recommendation",
                        verbose_name="recommendation",
                    ),
                ),
                (
                    "study",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="%(class)s_set",
                        to="hazop.study",
                    ),
                ),
            ],
            options={
                "verbose_name": "evidence",
                "abstract": False,
                "constraints": [models.UniqueConstraint(fields=("study", "key"), name="audit_evidence_key")],
            },
        ),
        migrations.CreateModel(
            name="Waiver",
            fields=[
                ("id", models.BigAutoField(primary_key=True, serialize=False)),
                ("version", models.PositiveIntegerField(default=1)),
                ("key", models.CharField(default=hazop.models.records.new_key, max_length=40)),
                ("finding", models.CharField(max_length=200, verbose_name="finding")),
                ("facts", models.CharField(max_length=64, verbose_name="fingerprint of the facts")),
                ("text", models.TextField(blank=True, verbose_name="what was waived")),
                ("reason", models.TextField(verbose_name="reason")),
                ("author", models.CharField(blank=True, max_length=150, verbose_name="author")),
                ("written", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "study",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="%(class)s_set",
                        to="hazop.study",
                    ),
                ),
            ],
            options={
                "verbose_name": "waiver",
                "abstract": False,
                "constraints": [models.UniqueConstraint(fields=("study", "key"), name="audit_waiver_key")],
            },
        ),
    ]
