import django.db.models.deletion
from django.db import migrations, models

import hazop.models.records


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("exchange", "0002_hand_over_the_tables"),
        ("hazop", "0001_initial"),
    ]

    # The tables exist already: exchange made them.
    operations = [
        migrations.SeparateDatabaseAndState(
            state_operations=[
                migrations.CreateModel(
                    name="Letterhead",
                    fields=[
                        ("id", models.BigAutoField(primary_key=True, serialize=False)),
                        ("version", models.PositiveIntegerField(default=1)),
                        ("key", models.CharField(default=hazop.models.records.new_key, max_length=40)),
                        ("company", models.CharField(blank=True, max_length=200, verbose_name="prepared by")),
                        ("client", models.CharField(blank=True, max_length=200, verbose_name="client")),
                        (
                            "document_number",
                            models.CharField(blank=True, max_length=60, verbose_name="document number"),
                        ),
                        ("logo", models.CharField(blank=True, max_length=64, verbose_name="logo")),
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
                        "verbose_name": "letterhead",
                        "db_table": "exchange_letterhead",
                        "abstract": False,
                        "constraints": [
                            models.UniqueConstraint(fields=("study", "key"), name="exchange_letterhead_key"),
                            models.UniqueConstraint(fields=("study",), name="one_letterhead"),
                        ],
                    },
                ),
            ]
        )
    ]
