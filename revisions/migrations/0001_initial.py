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
            name="Closure",
            fields=[
                ("id", models.BigAutoField(primary_key=True, serialize=False)),
                ("version", models.PositiveIntegerField(default=1)),
                ("key", models.CharField(default=hazop.models.records.new_key, max_length=40)),
                (
                    "action",
                    models.CharField(
                        choices=[("close", "Closed"), ("reopen", "Reopened")],
                        max_length=6,
                        verbose_name="status",
                    ),
                ),
                ("reason", models.TextField(blank=True, verbose_name="reason")),
                ("author", models.CharField(blank=True, max_length=320, verbose_name="author")),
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
                "verbose_name": "closure",
                "abstract": False,
                "constraints": [
                    models.UniqueConstraint(fields=("study", "key"), name="revisions_closure_key")
                ],
            },
        ),
        migrations.CreateModel(
            name="Revalidation",
            fields=[
                ("id", models.BigAutoField(primary_key=True, serialize=False)),
                ("version", models.PositiveIntegerField(default=1)),
                ("key", models.CharField(default=hazop.models.records.new_key, max_length=40)),
                ("origin_title", models.CharField(blank=True, max_length=300, verbose_name="origin")),
                ("origin_revision", models.CharField(blank=True, max_length=60, verbose_name="revision")),
                ("baseline", models.CharField(blank=True, max_length=64)),
                ("author", models.CharField(blank=True, max_length=320, verbose_name="author")),
                ("started", models.DateTimeField(default=django.utils.timezone.now)),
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
                "verbose_name": "revalidation",
                "abstract": False,
                "constraints": [
                    models.UniqueConstraint(fields=("study", "key"), name="revisions_revalidation_key"),
                    models.UniqueConstraint(fields=("study",), name="one_origin"),
                ],
            },
        ),
        migrations.CreateModel(
            name="Review",
            fields=[
                ("id", models.BigAutoField(primary_key=True, serialize=False)),
                ("version", models.PositiveIntegerField(default=1)),
                ("key", models.CharField(default=hazop.models.records.new_key, max_length=40)),
                ("confirmed", models.BooleanField(default=False, verbose_name="confirmed")),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("pending", "To review"),
                            ("confirmed", "Confirmed"),
                            ("changed", "Changed"),
                        ],
                        default="pending",
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                (
                    "baseline",
                    models.CharField(
                        blank=True, help_text="The row's fingerprint when it was copied.", max_length=32
                    ),
                ),
                ("reviewed_by", models.CharField(blank=True, max_length=320)),
                ("reviewed_on", models.DateField(blank=True, null=True)),
                (
                    "row",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="review",
                        to="hazop.row",
                        verbose_name="row",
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
                "verbose_name": "row review",
                "abstract": False,
                "constraints": [
                    models.UniqueConstraint(fields=("study", "key"), name="revisions_review_key")
                ],
            },
        ),
        migrations.CreateModel(
            name="Revision",
            fields=[
                ("id", models.BigAutoField(primary_key=True, serialize=False)),
                ("version", models.PositiveIntegerField(default=1)),
                ("key", models.CharField(default=hazop.models.records.new_key, max_length=40)),
                ("label", models.CharField(max_length=60, verbose_name="label")),
                ("description", models.TextField(blank=True, verbose_name="description")),
                ("approved_by", models.CharField(blank=True, max_length=300, verbose_name="approved by")),
                ("issued_by", models.CharField(blank=True, max_length=320, verbose_name="issued by")),
                ("issued", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "sequence",
                    models.PositiveBigIntegerField(default=0, help_text="The last change that it includes."),
                ),
                (
                    "archive",
                    models.CharField(blank=True, help_text="SHA-256 of the frozen records.", max_length=64),
                ),
                (
                    "reports",
                    models.CharField(blank=True, help_text="SHA-256 of the frozen reports.", max_length=64),
                ),
                (
                    "attachments",
                    models.JSONField(
                        blank=True, default=list, help_text="SHA-256 of each file that it cites."
                    ),
                ),
                ("imported", models.BooleanField(default=False)),
                (
                    "study",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="revision_set",
                        to="hazop.study",
                    ),
                ),
            ],
            options={
                "verbose_name": "revision",
                "abstract": False,
                "constraints": [
                    models.UniqueConstraint(fields=("study", "key"), name="revisions_revision_key")
                ],
            },
        ),
    ]
