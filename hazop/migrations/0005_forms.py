import django.db.models.deletion
from django.db import migrations, models

import hazop.study_methods


class Migration(migrations.Migration):
    dependencies = [
        ("hazop", "0004_repairs_and_pages_of_edits"),
    ]

    operations = [
        migrations.AddField(
            model_name="cause",
            name="serial",
            field=models.PositiveIntegerField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="deviation",
            name="serial",
            field=models.PositiveIntegerField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="node",
            name="extra",
            field=models.JSONField(blank=True, default=dict, verbose_name="extra columns"),
        ),
        migrations.AddField(
            model_name="node",
            name="kept_number",
            field=models.CharField(blank=True, max_length=200, verbose_name="frozen number"),
        ),
        migrations.AddField(
            model_name="node",
            name="label",
            field=models.CharField(blank=True, max_length=200, verbose_name="number"),
        ),
        migrations.AddField(
            model_name="node",
            name="serial",
            field=models.PositiveIntegerField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="recommendation",
            name="extra",
            field=models.JSONField(blank=True, default=dict, verbose_name="extra columns"),
        ),
        migrations.AddField(
            model_name="recommendation",
            name="kept_number",
            field=models.CharField(blank=True, max_length=200, verbose_name="frozen number"),
        ),
        migrations.AddField(
            model_name="recommendation",
            name="label",
            field=models.CharField(blank=True, max_length=200, verbose_name="number"),
        ),
        migrations.AddField(
            model_name="recommendation",
            name="place",
            field=models.JSONField(blank=True, default=dict),
        ),
        migrations.AddField(
            model_name="row",
            name="kept_number",
            field=models.CharField(blank=True, max_length=200, verbose_name="frozen number"),
        ),
        migrations.AddField(
            model_name="row",
            name="label",
            field=models.CharField(blank=True, max_length=200, verbose_name="number"),
        ),
        migrations.AddField(
            model_name="row",
            name="lost_reference",
            field=models.TextField(blank=True, verbose_name="deleted row referred to"),
        ),
        migrations.AddField(
            model_name="row",
            name="same_as",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to="hazop.row",
                verbose_name="cross-reference",
            ),
        ),
        migrations.AddField(
            model_name="row",
            name="serial",
            field=models.PositiveIntegerField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="safeguard",
            name="extra",
            field=models.JSONField(blank=True, default=dict, verbose_name="extra columns"),
        ),
        migrations.AddField(
            model_name="study",
            name="form",
            field=models.JSONField(blank=True, default=dict, verbose_name="form"),
        ),
        migrations.AddField(
            model_name="study",
            name="moc_reference",
            field=models.TextField(blank=True, verbose_name="management-of-change reference"),
        ),
        migrations.AddField(
            model_name="study",
            name="separate_verifier",
            field=models.BooleanField(default=False, verbose_name="verifier is not the closer"),
        ),
        migrations.AddField(
            model_name="study",
            name="tag_pattern",
            field=models.CharField(blank=True, max_length=200, verbose_name="tag pattern of the plant"),
        ),
        migrations.AlterField(
            model_name="study",
            name="method",
            field=models.CharField(
                choices=hazop.study_methods.method_choices,
                default="hazop",
                max_length=10,
                verbose_name="method",
            ),
        ),
    ]
