import django.db.models.deletion
from django.db import migrations, models

import hazop.models.fields
import hazop.models.records


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("hazop", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="ConsequenceGroup",
            fields=[
                ("id", models.BigAutoField(primary_key=True, serialize=False)),
                ("version", models.PositiveIntegerField(default=1)),
                ("key", models.CharField(default=hazop.models.records.new_key, max_length=40)),
                ("position", models.PositiveIntegerField(default=0)),
                ("name", models.TextField(blank=True, verbose_name="consequence")),
                ("top_event", models.TextField(blank=True, verbose_name="top event")),
                ("result", models.JSONField(blank=True, default=dict)),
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
                "verbose_name": "consequence group",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="HumanTask",
            fields=[
                ("id", models.BigAutoField(primary_key=True, serialize=False)),
                ("version", models.PositiveIntegerField(default=1)),
                ("key", models.CharField(default=hazop.models.records.new_key, max_length=40)),
                ("position", models.PositiveIntegerField(default=0)),
                ("name", models.TextField(blank=True, verbose_name="task")),
                (
                    "profile",
                    models.CharField(
                        choices=[("nureg", "Nuclear (NUREG)"), ("process", "Process industry")],
                        default="nureg",
                        max_length=10,
                        verbose_name="profile in use",
                    ),
                ),
                ("has_diagnosis", models.BooleanField(default=True, verbose_name="has a diagnosis part")),
                ("has_action", models.BooleanField(default=True, verbose_name="has an action part")),
                ("diagnosis", models.JSONField(blank=True, default=dict, verbose_name="diagnosis")),
                ("action", models.JSONField(blank=True, default=dict, verbose_name="action")),
                (
                    "dependence",
                    models.CharField(
                        choices=[
                            ("zero", "None"),
                            ("low", "Low"),
                            ("moderate", "Moderate"),
                            ("high", "High"),
                            ("complete", "Complete"),
                        ],
                        default="zero",
                        max_length=10,
                        verbose_name="dependence",
                    ),
                ),
                (
                    "opportunities_per_year",
                    hazop.models.fields.FrequencyField(
                        blank=True, null=True, verbose_name="opportunities a year"
                    ),
                ),
                ("justification", models.TextField(blank=True, verbose_name="justification")),
                ("result", models.JSONField(blank=True, default=dict)),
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
                "verbose_name": "human task",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="EventTree",
            fields=[
                ("id", models.BigAutoField(primary_key=True, serialize=False)),
                ("version", models.PositiveIntegerField(default=1)),
                ("key", models.CharField(default=hazop.models.records.new_key, max_length=40)),
                ("position", models.PositiveIntegerField(default=0)),
                ("name", models.TextField(blank=True, verbose_name="initiating event")),
                (
                    "initiating_frequency",
                    hazop.models.fields.FrequencyField(
                        blank=True, null=True, verbose_name="initiating frequency"
                    ),
                ),
                ("justification", models.TextField(blank=True, verbose_name="justification")),
                ("branches", models.JSONField(blank=True, default=dict, verbose_name="branches")),
                ("result", models.JSONField(blank=True, default=dict)),
                (
                    "row",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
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
                    "task",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="trees",
                        to="lopa.humantask",
                        verbose_name="human task",
                    ),
                ),
            ],
            options={
                "verbose_name": "event tree",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="LibraryEntry",
            fields=[
                ("id", models.BigAutoField(primary_key=True, serialize=False)),
                ("version", models.PositiveIntegerField(default=1)),
                ("key", models.CharField(default=hazop.models.records.new_key, max_length=40)),
                (
                    "library",
                    models.CharField(
                        choices=[("events", "Initiating events"), ("layers", "Layers")],
                        max_length=10,
                        verbose_name="library",
                    ),
                ),
                ("code", models.CharField(blank=True, max_length=40, verbose_name="code")),
                ("name", models.TextField(blank=True, verbose_name="description")),
                ("value", hazop.models.fields.NumberField(blank=True, null=True, verbose_name="value")),
                (
                    "unit",
                    models.CharField(
                        choices=[
                            ("year", "a year"),
                            ("metre_year", "a metre-year"),
                            ("opportunity", "an opportunity"),
                            ("lift", "a lift"),
                        ],
                        default="year",
                        max_length=20,
                        verbose_name="unit",
                    ),
                ),
                (
                    "control_system",
                    models.BooleanField(default=False, verbose_name="the control system is the cause"),
                ),
                (
                    "layer_type",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("control_loop", "Control loop"),
                            ("alarm", "Alarm and operator"),
                            ("sif", "Safety function (SIF)"),
                            ("relief", "Relief device"),
                            ("passive", "Passive barrier"),
                            ("mitigation", "Mitigation system"),
                            ("check_valve", "Lone ordinary check valve"),
                            ("backflow", "High-integrity backflow protection"),
                            ("training", "Training"),
                            ("procedure", "Procedure"),
                            ("inspection", "Inspection"),
                            ("maintenance", "Maintenance"),
                            ("other", "Other layer"),
                        ],
                        max_length=20,
                        verbose_name="type of layer",
                    ),
                ),
                ("source", models.TextField(blank=True, verbose_name="source")),
                ("hidden", models.BooleanField(default=False, verbose_name="hidden")),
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
                "verbose_name": "library entry",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="LopaScenario",
            fields=[
                ("id", models.BigAutoField(primary_key=True, serialize=False)),
                ("version", models.PositiveIntegerField(default=1)),
                ("key", models.CharField(default=hazop.models.records.new_key, max_length=40)),
                (
                    "initiating_frequency",
                    hazop.models.fields.FrequencyField(
                        blank=True, null=True, verbose_name="initiating frequency"
                    ),
                ),
                (
                    "initiating_justification",
                    models.TextField(blank=True, verbose_name="justification of the frequency"),
                ),
                (
                    "initiating_event",
                    models.JSONField(blank=True, default=dict, verbose_name="initiating event"),
                ),
                (
                    "exposure",
                    hazop.models.fields.NumberField(
                        blank=True, null=True, verbose_name="metres, opportunities or lifts"
                    ),
                ),
                ("outcome", models.CharField(blank=True, max_length=40, verbose_name="outcome")),
                ("cause_tags", models.TextField(blank=True, verbose_name="equipment in the cause")),
                (
                    "control_system_is_cause",
                    models.BooleanField(default=False, verbose_name="the control system is the cause"),
                ),
                (
                    "justifications",
                    models.JSONField(blank=True, default=dict, verbose_name="justifications of credit"),
                ),
                ("notes", models.TextField(blank=True, verbose_name="notes")),
                ("result", models.JSONField(blank=True, default=dict)),
                (
                    "group",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="scenarios",
                        to="lopa.consequencegroup",
                        verbose_name="consequence group",
                    ),
                ),
                (
                    "layers",
                    models.ManyToManyField(
                        blank=True, related_name="layer_of", to="hazop.safeguard", verbose_name="layers"
                    ),
                ),
                (
                    "row",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="lopa_scenario",
                        to="hazop.row",
                        verbose_name="row",
                    ),
                ),
                (
                    "sif",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="sized_by",
                        to="hazop.safeguard",
                        verbose_name="safety function being sized",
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
                    "task",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="scenarios",
                        to="lopa.humantask",
                        verbose_name="human task",
                    ),
                ),
                (
                    "tree",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="scenarios",
                        to="lopa.eventtree",
                        verbose_name="event tree",
                    ),
                ),
            ],
            options={
                "verbose_name": "LOPA scenario",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="LopaFactor",
            fields=[
                ("id", models.BigAutoField(primary_key=True, serialize=False)),
                ("version", models.PositiveIntegerField(default=1)),
                ("key", models.CharField(default=hazop.models.records.new_key, max_length=40)),
                ("position", models.PositiveIntegerField(default=0)),
                (
                    "role",
                    models.CharField(
                        choices=[("enabling", "Enabling condition"), ("modifier", "Conditional modifier")],
                        default="enabling",
                        max_length=10,
                        verbose_name="type of factor",
                    ),
                ),
                ("name", models.TextField(blank=True, verbose_name="description")),
                (
                    "probability",
                    hazop.models.fields.ProbabilityField(blank=True, null=True, verbose_name="probability"),
                ),
                (
                    "hours_a_year",
                    hazop.models.fields.NumberField(
                        blank=True, null=True, verbose_name="hours a year at risk"
                    ),
                ),
                ("categories", models.JSONField(blank=True, default=list, verbose_name="categories")),
                ("justification", models.TextField(blank=True, verbose_name="justification")),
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
                    "scenario",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="factors",
                        to="lopa.lopascenario",
                        verbose_name="LOPA scenario",
                    ),
                ),
            ],
            options={
                "verbose_name": "LOPA factor",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="FrequencyLink",
            fields=[
                ("id", models.BigAutoField(primary_key=True, serialize=False)),
                ("version", models.PositiveIntegerField(default=1)),
                ("key", models.CharField(default=hazop.models.records.new_key, max_length=40)),
                ("outcome", models.CharField(blank=True, max_length=40, verbose_name="outcome")),
                (
                    "row",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="frequency_link",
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
                    "tree",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="links",
                        to="lopa.eventtree",
                        verbose_name="event tree",
                    ),
                ),
                (
                    "scenario",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="links",
                        to="lopa.lopascenario",
                        verbose_name="LOPA scenario",
                    ),
                ),
            ],
            options={
                "verbose_name": "linked frequency",
                "abstract": False,
            },
        ),
        migrations.AddConstraint(
            model_name="consequencegroup",
            constraint=models.UniqueConstraint(fields=("study", "key"), name="lopa_consequencegroup_key"),
        ),
        migrations.AddConstraint(
            model_name="humantask",
            constraint=models.UniqueConstraint(fields=("study", "key"), name="lopa_humantask_key"),
        ),
        migrations.AddConstraint(
            model_name="eventtree",
            constraint=models.UniqueConstraint(fields=("study", "key"), name="lopa_eventtree_key"),
        ),
        migrations.AddConstraint(
            model_name="libraryentry",
            constraint=models.UniqueConstraint(fields=("study", "key"), name="lopa_libraryentry_key"),
        ),
        migrations.AddConstraint(
            model_name="lopascenario",
            constraint=models.UniqueConstraint(fields=("study", "key"), name="lopa_lopascenario_key"),
        ),
        migrations.AddConstraint(
            model_name="lopafactor",
            constraint=models.UniqueConstraint(fields=("study", "key"), name="lopa_lopafactor_key"),
        ),
        migrations.AddConstraint(
            model_name="frequencylink",
            constraint=models.UniqueConstraint(fields=("study", "key"), name="lopa_frequencylink_key"),
        ),
    ]
