import django.db.models.deletion
from django.db import migrations, models

import hazop.models.fields
import hazop.models.records
import screening.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("hazop", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Substance",
            fields=[
                ("id", models.BigAutoField(primary_key=True, serialize=False)),
                ("version", models.PositiveIntegerField(default=1)),
                ("key", models.CharField(default=hazop.models.records.new_key, max_length=40)),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("cas", models.CharField(blank=True, max_length=20, verbose_name="CAS number")),
                (
                    "molar_mass",
                    screening.fields.SmallNumberField(
                        blank=True, help_text="g/mol", null=True, verbose_name="molar mass"
                    ),
                ),
                (
                    "boiling_point_c",
                    screening.fields.SmallNumberField(
                        blank=True, help_text="°C", null=True, verbose_name="boiling point"
                    ),
                ),
                (
                    "lfl_percent",
                    screening.fields.SmallNumberField(
                        blank=True, help_text="% by volume", null=True, verbose_name="lower flammable limit"
                    ),
                ),
                (
                    "idlh_ppm",
                    hazop.models.fields.NumberField(
                        blank=True, help_text="ppm", null=True, verbose_name="IDLH"
                    ),
                ),
                ("reference", models.JSONField(blank=True, default=dict)),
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
                "verbose_name": "substance",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Screening",
            fields=[
                ("id", models.BigAutoField(primary_key=True, serialize=False)),
                ("version", models.PositiveIntegerField(default=1)),
                ("key", models.CharField(default=hazop.models.records.new_key, max_length=40)),
                (
                    "accident",
                    models.CharField(
                        choices=[
                            ("contamination", "Environmental contamination"),
                            ("jet_fire", "Jet fire"),
                            ("confined_explosion", "Confined explosion"),
                            ("pool_fire", "Pool fire"),
                            ("vapour_cloud_explosion", "Vapour cloud explosion"),
                            ("flash_fire", "Flash fire"),
                            ("toxic_cloud", "Toxic cloud"),
                        ],
                        max_length=30,
                        verbose_name="accident",
                    ),
                ),
                (
                    "frequency",
                    hazop.models.fields.FrequencyField(
                        blank=True,
                        help_text="A year. Null takes the row's current frequency.",
                        null=True,
                        verbose_name="frequency",
                    ),
                ),
                (
                    "distance_m",
                    hazop.models.fields.NumberField(
                        blank=True, help_text="m", null=True, verbose_name="distance to the population"
                    ),
                ),
                (
                    "inventory_t",
                    hazop.models.fields.NumberField(
                        blank=True, help_text="t", null=True, verbose_name="inventory released"
                    ),
                ),
                (
                    "process_temperature_c",
                    screening.fields.SmallNumberField(
                        blank=True, help_text="°C", null=True, verbose_name="process temperature"
                    ),
                ),
                ("result", models.JSONField(blank=True, default=dict)),
                (
                    "row",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="screening",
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
                (
                    "substance",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="screenings",
                        to="screening.substance",
                        verbose_name="substance",
                    ),
                ),
            ],
            options={
                "verbose_name": "FURIA screening",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="FuriaModel",
            fields=[
                ("id", models.BigAutoField(primary_key=True, serialize=False)),
                ("version", models.PositiveIntegerField(default=1)),
                ("key", models.CharField(default=hazop.models.records.new_key, max_length=40)),
                ("variables", models.JSONField(blank=True, default=dict, verbose_name="terms")),
                ("rules", models.JSONField(blank=True, default=dict, verbose_name="rules")),
                ("flags", models.JSONField(blank=True, default=list)),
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
                "verbose_name": "FURIA model",
                "abstract": False,
                "constraints": [
                    models.UniqueConstraint(fields=("study", "key"), name="screening_furiamodel_key"),
                    models.UniqueConstraint(fields=("study",), name="one_furia_model"),
                ],
            },
        ),
        migrations.AddConstraint(
            model_name="substance",
            constraint=models.UniqueConstraint(fields=("study", "key"), name="screening_substance_key"),
        ),
        migrations.AddConstraint(
            model_name="screening",
            constraint=models.UniqueConstraint(fields=("study", "key"), name="screening_screening_key"),
        ),
    ]
