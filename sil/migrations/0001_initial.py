import django.db.models.deletion
from django.db import migrations, models

import hazop.models.fields
import hazop.models.records
import sil.models.fields
import sil.models.functions


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("hazop", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Device",
            fields=[
                ("id", models.BigAutoField(primary_key=True, serialize=False)),
                ("version", models.PositiveIntegerField(default=1)),
                ("key", models.CharField(default=hazop.models.records.new_key, max_length=40)),
                ("tag", models.CharField(max_length=100, verbose_name="tag")),
                ("description", models.TextField(blank=True, verbose_name="description")),
                (
                    "lambda_du",
                    sil.models.fields.RateField(
                        blank=True, null=True, verbose_name="dangerous undetected rate, λDU"
                    ),
                ),
                (
                    "lambda_dd",
                    sil.models.fields.RateField(
                        blank=True, null=True, verbose_name="dangerous detected rate, λDD"
                    ),
                ),
                ("source", models.TextField(blank=True, verbose_name="source")),
                ("result", models.JSONField(blank=True, default=dict, verbose_name="result")),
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
                "verbose_name": "device",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="SafetyFunction",
            fields=[
                ("id", models.BigAutoField(primary_key=True, serialize=False)),
                ("version", models.PositiveIntegerField(default=1)),
                ("key", models.CharField(default=hazop.models.records.new_key, max_length=40)),
                ("trip_point", models.TextField(blank=True, verbose_name="trip point")),
                ("safe_state", models.TextField(blank=True, verbose_name="safe state")),
                ("response_time", models.TextField(blank=True, verbose_name="response time")),
                ("notes", models.TextField(blank=True, verbose_name="notes")),
                ("injury", hazop.models.fields.NumberField(blank=True, null=True, verbose_name="fatalities")),
                (
                    "environment",
                    hazop.models.fields.NumberField(
                        blank=True, null=True, verbose_name="environmental grade"
                    ),
                ),
                (
                    "cost",
                    hazop.models.fields.NumberField(blank=True, null=True, verbose_name="financial loss"),
                ),
                (
                    "occupancy",
                    hazop.models.fields.ProbabilityField(blank=True, null=True, verbose_name="occupancy"),
                ),
                (
                    "avoidance",
                    models.JSONField(
                        blank=True, default=list, verbose_name="conditions for avoiding the hazard"
                    ),
                ),
                (
                    "demand_rate",
                    hazop.models.fields.FrequencyField(blank=True, null=True, verbose_name="demand rate"),
                ),
                (
                    "vary",
                    models.JSONField(
                        blank=True,
                        default=sil.models.functions.every_scaled_parameter,
                        verbose_name="parameters that may vary",
                    ),
                ),
                ("link_pfd", models.BooleanField(default=False, verbose_name="linked PFD")),
                ("before_link", models.JSONField(blank=True, null=True)),
                ("result", models.JSONField(blank=True, default=dict, verbose_name="result")),
                (
                    "safeguard",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="safety_function",
                        to="hazop.safeguard",
                        verbose_name="safeguard",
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
                "verbose_name": "safety function",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="SilCalibration",
            fields=[
                ("id", models.BigAutoField(primary_key=True, serialize=False)),
                ("version", models.PositiveIntegerField(default=1)),
                ("key", models.CharField(default=hazop.models.records.new_key, max_length=40)),
                (
                    "lopa_rule",
                    models.CharField(
                        choices=[("summed", "Add the scenarios"), ("worst", "Take the worst scenario")],
                        default="summed",
                        max_length=10,
                        verbose_name="rule for LOPA",
                    ),
                ),
                ("injury", models.JSONField(blank=True, default=dict, verbose_name="fatalities")),
                (
                    "environment",
                    models.JSONField(blank=True, default=dict, verbose_name="environmental grade"),
                ),
                ("cost", models.JSONField(blank=True, default=dict, verbose_name="financial loss")),
                ("occupancy", models.JSONField(blank=True, default=dict, verbose_name="occupancy")),
                ("demand_rate", models.JSONField(blank=True, default=dict, verbose_name="demand rate")),
                ("currency", models.CharField(blank=True, max_length=20, verbose_name="currency")),
                ("basis", models.TextField(blank=True, verbose_name="basis of the calibration")),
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
                "verbose_name": "calibration",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="VotingGroup",
            fields=[
                ("id", models.BigAutoField(primary_key=True, serialize=False)),
                ("version", models.PositiveIntegerField(default=1)),
                ("key", models.CharField(default=hazop.models.records.new_key, max_length=40)),
                ("position", models.PositiveIntegerField(default=0)),
                (
                    "role",
                    models.CharField(
                        choices=[
                            ("sensor", "Sensor"),
                            ("logic_solver", "Logic solver"),
                            ("final_element", "Final element"),
                        ],
                        default="sensor",
                        max_length=20,
                        verbose_name="subsystem of the function",
                    ),
                ),
                ("voting", models.CharField(default="1oo1", max_length=20, verbose_name="voting")),
                (
                    "beta",
                    hazop.models.fields.ProbabilityField(
                        blank=True, null=True, verbose_name="common-cause fraction, β"
                    ),
                ),
                (
                    "beta_d",
                    hazop.models.fields.ProbabilityField(
                        blank=True, null=True, verbose_name="detected common-cause fraction, βD"
                    ),
                ),
                (
                    "test_interval_h",
                    sil.models.fields.IntervalField(
                        blank=True, null=True, verbose_name="proof-test interval"
                    ),
                ),
                (
                    "test_coverage",
                    hazop.models.fields.ProbabilityField(
                        blank=True, default=1.0, null=True, verbose_name="proof-test coverage"
                    ),
                ),
                (
                    "mission_h",
                    sil.models.fields.IntervalField(blank=True, null=True, verbose_name="mission time"),
                ),
                (
                    "mttr_h",
                    sil.models.fields.IntervalField(
                        blank=True, null=True, verbose_name="time to restore, MTTR"
                    ),
                ),
                (
                    "mrt_h",
                    sil.models.fields.IntervalField(blank=True, null=True, verbose_name="repair time, MRT"),
                ),
                (
                    "certified_pfd",
                    hazop.models.fields.ProbabilityField(blank=True, null=True, verbose_name="certified PFD"),
                ),
                (
                    "certified_pfh",
                    sil.models.fields.RateField(blank=True, null=True, verbose_name="certified PFH"),
                ),
                ("source", models.TextField(blank=True, verbose_name="source")),
                (
                    "devices",
                    models.ManyToManyField(
                        blank=True, related_name="groups", to="sil.device", verbose_name="devices"
                    ),
                ),
                (
                    "function",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="groups",
                        to="sil.safetyfunction",
                        verbose_name="safety function",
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
                "verbose_name": "voting group",
                "abstract": False,
            },
        ),
        migrations.AddConstraint(
            model_name="device",
            constraint=models.UniqueConstraint(fields=("study", "key"), name="sil_device_key"),
        ),
        migrations.AddConstraint(
            model_name="safetyfunction",
            constraint=models.UniqueConstraint(fields=("study", "key"), name="sil_safetyfunction_key"),
        ),
        migrations.AddConstraint(
            model_name="silcalibration",
            constraint=models.UniqueConstraint(fields=("study", "key"), name="sil_silcalibration_key"),
        ),
        migrations.AddConstraint(
            model_name="silcalibration",
            constraint=models.UniqueConstraint(fields=("study",), name="one_calibration"),
        ),
        migrations.AddConstraint(
            model_name="votinggroup",
            constraint=models.UniqueConstraint(fields=("study", "key"), name="sil_votinggroup_key"),
        ),
    ]
