import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import hazop.models.fields
import hazop.models.records


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Deviation",
            fields=[
                ("id", models.BigAutoField(primary_key=True, serialize=False)),
                ("version", models.PositiveIntegerField(default=1)),
                ("key", models.CharField(default=hazop.models.records.new_key, max_length=40)),
                ("position", models.PositiveIntegerField(default=0)),
                ("folded", models.TextField(default="")),
                ("text", models.TextField(blank=True, verbose_name="deviation")),
                ("guide_word", models.TextField(blank=True, verbose_name="guide word")),
                ("parameter", models.TextField(blank=True, verbose_name="parameter")),
                ("no_credible_cause", models.BooleanField(default=False, verbose_name="no credible cause")),
                ("notes", models.TextField(blank=True, verbose_name="notes")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("open", "Open"),
                            ("examined", "Examined"),
                            ("no_credible_cause", "No credible cause"),
                        ],
                        default="open",
                        max_length=20,
                        verbose_name="status",
                    ),
                ),
            ],
            options={
                "verbose_name": "deviation",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Node",
            fields=[
                ("id", models.BigAutoField(primary_key=True, serialize=False)),
                ("version", models.PositiveIntegerField(default=1)),
                ("key", models.CharField(default=hazop.models.records.new_key, max_length=40)),
                ("position", models.PositiveIntegerField(default=0)),
                ("folded", models.TextField(default="")),
                ("title", models.TextField(verbose_name="title")),
                ("design_intent", models.TextField(blank=True, verbose_name="design intent")),
                ("boundaries", models.TextField(blank=True, verbose_name="boundaries")),
                ("operating_conditions", models.TextField(blank=True, verbose_name="operating conditions")),
                ("drawings", models.TextField(blank=True, verbose_name="drawings")),
                ("deviation_count", models.PositiveIntegerField(default=0)),
                ("finished_count", models.PositiveIntegerField(default=0)),
            ],
            options={
                "verbose_name": "node",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Recommendation",
            fields=[
                ("id", models.BigAutoField(primary_key=True, serialize=False)),
                ("version", models.PositiveIntegerField(default=1)),
                ("key", models.CharField(default=hazop.models.records.new_key, max_length=40)),
                ("folded", models.TextField(default="")),
                ("number", models.PositiveIntegerField(default=0, verbose_name="number")),
                ("text", models.TextField(verbose_name="recommendation")),
                ("owner", models.CharField(blank=True, max_length=300, verbose_name="owner")),
                ("due", models.DateField(blank=True, null=True, verbose_name="due date")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("open", "Open"),
                            ("in_progress", "In progress"),
                            ("done", "Done"),
                            ("verified", "Verified"),
                            ("rejected", "Rejected"),
                        ],
                        default="open",
                        max_length=20,
                        verbose_name="status",
                    ),
                ),
                ("response", models.TextField(blank=True, verbose_name="response")),
                (
                    "proposed_pfd",
                    hazop.models.fields.ProbabilityField(blank=True, null=True, verbose_name="proposed PFD"),
                ),
                (
                    "proposed_type",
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
                (
                    "assignee",
                    models.CharField(
                        blank=True, db_index=True, max_length=150, verbose_name="owner's account"
                    ),
                ),
                ("closed_by", models.CharField(blank=True, max_length=150, verbose_name="closed by")),
                ("closed_on", models.DateField(blank=True, null=True, verbose_name="closed on")),
                ("verified_by", models.CharField(blank=True, max_length=150, verbose_name="verified by")),
                ("verified_on", models.DateField(blank=True, null=True, verbose_name="verified on")),
            ],
            options={
                "verbose_name": "recommendation",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Safeguard",
            fields=[
                ("id", models.BigAutoField(primary_key=True, serialize=False)),
                ("version", models.PositiveIntegerField(default=1)),
                ("key", models.CharField(default=hazop.models.records.new_key, max_length=40)),
                ("folded", models.TextField(default="")),
                ("text", models.TextField(verbose_name="safeguard")),
                ("tag", models.CharField(blank=True, max_length=100, verbose_name="tag")),
                ("pfd", hazop.models.fields.ProbabilityField(blank=True, null=True, verbose_name="PFD")),
                ("criteria", models.JSONField(blank=True, default=list, verbose_name="criteria met")),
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
                ("equipment", models.TextField(blank=True, verbose_name="equipment relied on")),
                ("pfd_reference", models.JSONField(blank=True, default=dict, verbose_name="library entry")),
                ("pfd_justification", models.TextField(blank=True, verbose_name="justification of the PFD")),
                ("pfd_linked", models.BooleanField(default=False)),
                ("design_tags", models.JSONField(blank=True, default=list)),
            ],
            options={
                "verbose_name": "safeguard",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Study",
            fields=[
                ("id", models.BigAutoField(primary_key=True, serialize=False)),
                ("version", models.PositiveIntegerField(default=1)),
                ("title", models.CharField(max_length=300, verbose_name="title")),
                (
                    "method",
                    models.CharField(
                        choices=[("hazop", "HAZOP"), ("apr", "APR (preliminary hazard analysis)")],
                        default="hazop",
                        max_length=10,
                        verbose_name="method",
                    ),
                ),
                ("site", models.TextField(blank=True, verbose_name="site")),
                ("scope", models.TextField(blank=True, verbose_name="scope")),
                ("team", models.TextField(blank=True, verbose_name="team")),
                ("assumptions", models.TextField(blank=True, verbose_name="assumptions")),
                (
                    "matrix",
                    models.CharField(
                        choices=[
                            ("process-5x5", "process-5x5"),
                            ("iso-17776", "iso-17776"),
                            ("apr-5x5", "apr-5x5"),
                            ("appolo", "appolo"),
                        ],
                        default="process-5x5",
                        max_length=30,
                        verbose_name="risk matrix",
                    ),
                ),
                ("matrix_definition", models.JSONField(default=dict, verbose_name="risk matrix")),
                ("library", models.JSONField(blank=True, default=dict, verbose_name="library")),
                ("extra_columns", models.JSONField(blank=True, default=list, verbose_name="extra columns")),
                ("closed", models.BooleanField(default=False, verbose_name="closed")),
                ("origin", models.JSONField(blank=True, null=True, verbose_name="origin")),
                ("sequence", models.PositiveBigIntegerField(default=0)),
                ("last_recommendation_number", models.PositiveIntegerField(default=0)),
                ("created", models.DateTimeField(default=django.utils.timezone.now)),
                ("changed", models.DateTimeField(default=django.utils.timezone.now)),
            ],
            options={
                "verbose_name": "study",
            },
        ),
        migrations.CreateModel(
            name="Cause",
            fields=[
                ("id", models.BigAutoField(primary_key=True, serialize=False)),
                ("version", models.PositiveIntegerField(default=1)),
                ("key", models.CharField(default=hazop.models.records.new_key, max_length=40)),
                ("position", models.PositiveIntegerField(default=0)),
                ("folded", models.TextField(default="")),
                ("text", models.TextField(blank=True, verbose_name="cause")),
                (
                    "deviation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="causes",
                        to="hazop.deviation",
                        verbose_name="deviation",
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
                "verbose_name": "cause",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Edit",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("time", models.DateTimeField(default=django.utils.timezone.now)),
                ("client", models.CharField(blank=True, max_length=40)),
                (
                    "purpose",
                    models.CharField(
                        choices=[("do", "Do"), ("undo", "Undo"), ("redo", "Redo")], default="do", max_length=4
                    ),
                ),
                ("revertible", models.BooleanField(default=False)),
                ("receipt", models.CharField(blank=True, max_length=64, null=True)),
                ("answer", models.JSONField(blank=True, null=True)),
                (
                    "user",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "study",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="edits",
                        to="hazop.study",
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="deviation",
            name="node",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="deviations",
                to="hazop.node",
                verbose_name="node",
            ),
        ),
        migrations.CreateModel(
            name="Row",
            fields=[
                ("id", models.BigAutoField(primary_key=True, serialize=False)),
                ("version", models.PositiveIntegerField(default=1)),
                ("key", models.CharField(default=hazop.models.records.new_key, max_length=40)),
                ("position", models.PositiveIntegerField(default=0)),
                ("folded", models.TextField(default="")),
                ("consequence", models.TextField(blank=True, verbose_name="consequence")),
                ("detection", models.TextField(blank=True, verbose_name="means of detection")),
                ("notes", models.TextField(blank=True, verbose_name="notes")),
                ("alarp", models.TextField(blank=True, verbose_name="ALARP note")),
                ("ratings", models.JSONField(blank=True, default=dict, verbose_name="ratings")),
                (
                    "unplaced_levels",
                    models.JSONField(blank=True, default=dict, verbose_name="levels as written"),
                ),
                ("extra", models.JSONField(blank=True, default=dict, verbose_name="extra columns")),
                (
                    "cause",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="rows",
                        to="hazop.cause",
                        verbose_name="cause",
                    ),
                ),
                (
                    "recommendations",
                    models.ManyToManyField(
                        blank=True,
                        related_name="rows",
                        to="hazop.recommendation",
                        verbose_name="recommendations",
                    ),
                ),
                (
                    "safeguards",
                    models.ManyToManyField(
                        blank=True, related_name="rows", to="hazop.safeguard", verbose_name="safeguards"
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
                "verbose_name": "row",
                "abstract": False,
            },
        ),
        migrations.AddField(
            model_name="recommendation",
            name="proposed_for",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to="hazop.safeguard",
                verbose_name="improves",
            ),
        ),
        migrations.AddField(
            model_name="safeguard",
            name="study",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="%(class)s_set",
                to="hazop.study",
            ),
        ),
        migrations.AddField(
            model_name="recommendation",
            name="study",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="%(class)s_set",
                to="hazop.study",
            ),
        ),
        migrations.CreateModel(
            name="Question",
            fields=[
                ("id", models.BigAutoField(primary_key=True, serialize=False)),
                ("version", models.PositiveIntegerField(default=1)),
                ("key", models.CharField(default=hazop.models.records.new_key, max_length=40)),
                ("text", models.TextField(verbose_name="question")),
                ("owner", models.CharField(blank=True, max_length=300, verbose_name="owner")),
                ("answer", models.TextField(blank=True, verbose_name="answer")),
                (
                    "row",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="questions",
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
                "verbose_name": "question",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Participant",
            fields=[
                ("id", models.BigAutoField(primary_key=True, serialize=False)),
                ("version", models.PositiveIntegerField(default=1)),
                ("key", models.CharField(default=hazop.models.records.new_key, max_length=40)),
                ("position", models.PositiveIntegerField(default=0)),
                ("name", models.CharField(blank=True, max_length=300, verbose_name="name")),
                ("discipline", models.CharField(blank=True, max_length=300, verbose_name="discipline")),
                ("company", models.CharField(blank=True, max_length=300, verbose_name="company")),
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
                "verbose_name": "participant",
                "abstract": False,
            },
        ),
        migrations.AddField(
            model_name="node",
            name="study",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="%(class)s_set",
                to="hazop.study",
            ),
        ),
        migrations.CreateModel(
            name="Membership",
            fields=[
                ("id", models.BigAutoField(primary_key=True, serialize=False)),
                ("version", models.PositiveIntegerField(default=1)),
                ("key", models.CharField(default=hazop.models.records.new_key, max_length=40)),
                (
                    "role",
                    models.CharField(
                        choices=[("facilitator", "Facilitator"), ("editor", "Editor"), ("viewer", "Viewer")],
                        default="editor",
                        max_length=20,
                        verbose_name="role",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="user",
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
                "verbose_name": "member",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Meeting",
            fields=[
                ("id", models.BigAutoField(primary_key=True, serialize=False)),
                ("version", models.PositiveIntegerField(default=1)),
                ("key", models.CharField(default=hazop.models.records.new_key, max_length=40)),
                ("date", models.DateField(default=django.utils.timezone.localdate, verbose_name="date")),
                ("start", models.TimeField(blank=True, null=True, verbose_name="start")),
                ("end", models.TimeField(blank=True, null=True, verbose_name="end")),
                (
                    "time_zone",
                    models.CharField(
                        default=django.utils.timezone.get_default_timezone_name,
                        max_length=60,
                        verbose_name="time zone",
                    ),
                ),
                ("notes", models.TextField(blank=True, verbose_name="notes")),
                (
                    "nodes",
                    models.ManyToManyField(
                        blank=True, related_name="meetings", to="hazop.node", verbose_name="nodes"
                    ),
                ),
                (
                    "attendees",
                    models.ManyToManyField(
                        blank=True, related_name="meetings", to="hazop.participant", verbose_name="attendance"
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
                "verbose_name": "meeting",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Invitation",
            fields=[
                ("id", models.BigAutoField(primary_key=True, serialize=False)),
                ("version", models.PositiveIntegerField(default=1)),
                ("key", models.CharField(default=hazop.models.records.new_key, max_length=40)),
                (
                    "role",
                    models.CharField(
                        choices=[("facilitator", "Facilitator"), ("editor", "Editor"), ("viewer", "Viewer")],
                        default="viewer",
                        max_length=20,
                        verbose_name="role",
                    ),
                ),
                ("expires", models.DateTimeField(verbose_name="expiry")),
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
                "verbose_name": "invitation",
                "abstract": False,
            },
        ),
        migrations.AddField(
            model_name="deviation",
            name="study",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="%(class)s_set",
                to="hazop.study",
            ),
        ),
        migrations.CreateModel(
            name="Comment",
            fields=[
                ("id", models.BigAutoField(primary_key=True, serialize=False)),
                ("version", models.PositiveIntegerField(default=1)),
                ("key", models.CharField(default=hazop.models.records.new_key, max_length=40)),
                ("text", models.TextField(verbose_name="comment")),
                ("author", models.CharField(max_length=150, verbose_name="author")),
                ("written", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "row",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="comments",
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
                "verbose_name": "comment",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Change",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("sequence", models.PositiveBigIntegerField()),
                ("kind", models.CharField(max_length=40)),
                ("record_id", models.PositiveBigIntegerField()),
                ("key", models.CharField(max_length=40)),
                ("version", models.PositiveIntegerField()),
                (
                    "action",
                    models.CharField(
                        choices=[("create", "Create"), ("update", "Update"), ("delete", "Delete")],
                        max_length=6,
                    ),
                ),
                ("before", models.JSONField(blank=True, null=True)),
                ("after", models.JSONField(blank=True, null=True)),
                ("derived", models.BooleanField(default=False)),
                ("cited", models.JSONField(blank=True, null=True)),
                (
                    "edit",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="changes", to="hazop.edit"
                    ),
                ),
                (
                    "study",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="changes",
                        to="hazop.study",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="StoredFile",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("digest", models.CharField(max_length=64)),
                ("content", models.BinaryField()),
                (
                    "study",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="files",
                        to="hazop.study",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("study", "digest"), name="one_copy_of_a_file")
                ],
            },
        ),
        migrations.AddConstraint(
            model_name="safeguard",
            constraint=models.UniqueConstraint(fields=("study", "key"), name="hazop_safeguard_key"),
        ),
        migrations.AddConstraint(
            model_name="row",
            constraint=models.UniqueConstraint(fields=("study", "key"), name="hazop_row_key"),
        ),
        migrations.AddConstraint(
            model_name="recommendation",
            constraint=models.UniqueConstraint(fields=("study", "key"), name="hazop_recommendation_key"),
        ),
        migrations.AddConstraint(
            model_name="recommendation",
            constraint=models.UniqueConstraint(fields=("study", "number"), name="one_recommendation_number"),
        ),
        migrations.AddConstraint(
            model_name="question",
            constraint=models.UniqueConstraint(fields=("study", "key"), name="hazop_question_key"),
        ),
        migrations.AddConstraint(
            model_name="participant",
            constraint=models.UniqueConstraint(fields=("study", "key"), name="hazop_participant_key"),
        ),
        migrations.AddConstraint(
            model_name="node",
            constraint=models.UniqueConstraint(fields=("study", "key"), name="hazop_node_key"),
        ),
        migrations.AddConstraint(
            model_name="membership",
            constraint=models.UniqueConstraint(fields=("study", "key"), name="hazop_membership_key"),
        ),
        migrations.AddConstraint(
            model_name="membership",
            constraint=models.UniqueConstraint(fields=("study", "user"), name="one_membership"),
        ),
        migrations.AddConstraint(
            model_name="meeting",
            constraint=models.UniqueConstraint(fields=("study", "key"), name="hazop_meeting_key"),
        ),
        migrations.AddConstraint(
            model_name="invitation",
            constraint=models.UniqueConstraint(fields=("study", "key"), name="hazop_invitation_key"),
        ),
        migrations.AddIndex(
            model_name="edit",
            index=models.Index(fields=["study", "user", "id"], name="hazop_edit_study_i_4da6fc_idx"),
        ),
        migrations.AddConstraint(
            model_name="edit",
            constraint=models.UniqueConstraint(fields=("user", "receipt"), name="one_edit_for_a_receipt"),
        ),
        migrations.AddConstraint(
            model_name="deviation",
            constraint=models.UniqueConstraint(fields=("study", "key"), name="hazop_deviation_key"),
        ),
        migrations.AddConstraint(
            model_name="comment",
            constraint=models.UniqueConstraint(fields=("study", "key"), name="hazop_comment_key"),
        ),
        migrations.AddIndex(
            model_name="change",
            index=models.Index(fields=["record_id", "kind"], name="hazop_chang_record__763939_idx"),
        ),
        migrations.AddConstraint(
            model_name="change",
            constraint=models.UniqueConstraint(fields=("study", "sequence"), name="one_change_in_sequence"),
        ),
        migrations.AddConstraint(
            model_name="cause",
            constraint=models.UniqueConstraint(fields=("study", "key"), name="hazop_cause_key"),
        ),
    ]
