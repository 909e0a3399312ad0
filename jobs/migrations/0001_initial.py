import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import hazop.models.records


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("exchange", "0002_hand_over_the_tables"),
        ("hazop", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    # The tables exist already: exchange made them.
    operations = [
        migrations.SeparateDatabaseAndState(
            state_operations=[
                migrations.CreateModel(
                    name="Job",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "key",
                            models.CharField(
                                default=hazop.models.records.new_key, max_length=40, unique=True
                            ),
                        ),
                        ("title", models.TextField()),
                        (
                            "state",
                            models.CharField(
                                choices=[
                                    ("waiting", "Waiting"),
                                    ("running", "Running"),
                                    ("done", "Done"),
                                    ("failed", "Failed"),
                                ],
                                default="waiting",
                                max_length=10,
                            ),
                        ),
                        ("progress", models.FloatField(default=0)),
                        ("step", models.TextField(blank=True)),
                        ("error", models.TextField(blank=True)),
                        ("result", models.JSONField(blank=True, default=dict)),
                        ("next_page", models.TextField(blank=True)),
                        ("file_name", models.TextField(blank=True)),
                        ("content_type", models.CharField(blank=True, max_length=100)),
                        ("content", models.BinaryField(default=b"")),
                        ("created", models.DateTimeField(default=django.utils.timezone.now)),
                        ("heartbeat", models.DateTimeField(default=django.utils.timezone.now)),
                        (
                            "study",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="jobs",
                                to="hazop.study",
                            ),
                        ),
                        (
                            "user",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="jobs",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                    ],
                    options={
                        "db_table": "exchange_job",
                    },
                ),
            ]
        )
    ]
