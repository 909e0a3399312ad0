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
                    name="ImportRecord",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("file_name", models.TextField()),
                        ("sha256", models.CharField(max_length=64)),
                        ("format", models.CharField(max_length=20)),
                        ("user", models.CharField(max_length=150)),
                        ("time", models.DateTimeField(default=django.utils.timezone.now)),
                        ("warnings", models.JSONField(blank=True, default=list)),
                        (
                            "study",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="import_record",
                                to="hazop.study",
                            ),
                        ),
                    ],
                    options={
                        "db_table": "exchange_importrecord",
                    },
                ),
                migrations.CreateModel(
                    name="Upload",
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
                        ("file_name", models.TextField()),
                        ("choices", models.JSONField(blank=True, default=dict)),
                        ("mapping", models.TextField(blank=True)),
                        ("preview", models.JSONField(blank=True, null=True)),
                        ("created", models.DateTimeField(default=django.utils.timezone.now)),
                        ("content", models.BinaryField()),
                        (
                            "user",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="uploads",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                    ],
                    options={
                        "db_table": "exchange_upload",
                    },
                ),
                migrations.CreateModel(
                    name="ImportMapping",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("name", models.CharField(max_length=100)),
                        ("choices", models.JSONField()),
                        ("columns", models.JSONField(blank=True, default=list)),
                        ("saved", models.DateTimeField(default=django.utils.timezone.now)),
                        (
                            "user",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="import_mappings",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                    ],
                    options={
                        "db_table": "exchange_importmapping",
                        "constraints": [
                            models.UniqueConstraint(fields=("user", "name"), name="one_mapping_of_a_name")
                        ],
                    },
                ),
            ]
        )
    ]
