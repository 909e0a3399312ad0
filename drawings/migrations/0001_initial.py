import django.db.models.deletion
from django.db import migrations, models

import hazop.models.records


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("hazop", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Drawing",
            fields=[
                ("id", models.BigAutoField(primary_key=True, serialize=False)),
                ("version", models.PositiveIntegerField(default=1)),
                ("key", models.CharField(default=hazop.models.records.new_key, max_length=40)),
                ("position", models.PositiveIntegerField(default=0)),
                ("number", models.CharField(blank=True, max_length=200, verbose_name="drawing number")),
                ("revision", models.CharField(blank=True, max_length=50, verbose_name="revision")),
                ("title", models.CharField(blank=True, max_length=300, verbose_name="title")),
                (
                    "file",
                    models.CharField(
                        help_text="The SHA-256 of the uploaded file.", max_length=64, verbose_name="file"
                    ),
                ),
                ("file_name", models.CharField(blank=True, max_length=255, verbose_name="file name")),
                ("format", models.CharField(blank=True, max_length=4, verbose_name="format")),
                ("pages", models.JSONField(blank=True, default=list, verbose_name="pages")),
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
                "verbose_name": "drawing",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Mark",
            fields=[
                ("id", models.BigAutoField(primary_key=True, serialize=False)),
                ("version", models.PositiveIntegerField(default=1)),
                ("key", models.CharField(default=hazop.models.records.new_key, max_length=40)),
                ("page", models.PositiveIntegerField(default=1, verbose_name="page")),
                (
                    "shape",
                    models.CharField(
                        choices=[("line", "Line"), ("area", "Area")],
                        default="line",
                        max_length=4,
                        verbose_name="shape",
                    ),
                ),
                (
                    "colour",
                    models.CharField(
                        blank=True,
                        help_text="As `#rrggbb`. Left out, it is the node's colour.",
                        max_length=7,
                        verbose_name="colour",
                    ),
                ),
                ("points", models.JSONField(default=list, verbose_name="points")),
                (
                    "drawing",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="marks",
                        to="drawings.drawing",
                        verbose_name="drawing",
                    ),
                ),
                (
                    "node",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="marks",
                        to="hazop.node",
                        verbose_name="node",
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
                "verbose_name": "mark",
                "abstract": False,
            },
        ),
        migrations.AddConstraint(
            model_name="drawing",
            constraint=models.UniqueConstraint(fields=("study", "key"), name="drawings_drawing_key"),
        ),
        migrations.AddConstraint(
            model_name="mark",
            constraint=models.UniqueConstraint(fields=("study", "key"), name="drawings_mark_key"),
        ),
    ]
