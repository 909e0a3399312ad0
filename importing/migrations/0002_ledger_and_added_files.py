from typing import Any

import django.db.models.deletion
from django.db import migrations, models


def count_warnings(apps: Any, schema_editor: Any) -> None:
    for record in apps.get_model("importing", "ImportRecord").objects.iterator():
        record.open_warnings = len(record.warnings)
        record.save(update_fields=["open_warnings"])


class Migration(migrations.Migration):
    dependencies = [
        ("hazop", "0007_abbreviations"),
        ("importing", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="importrecord",
            name="ledger",
            field=models.JSONField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="importrecord",
            name="open_warnings",
            field=models.PositiveIntegerField(default=0),
        ),
        migrations.AddField(
            model_name="upload",
            name="pages",
            field=models.BinaryField(default=bytes),
        ),
        migrations.AddField(
            model_name="upload",
            name="study",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="+",
                to="hazop.study",
            ),
        ),
        migrations.AlterField(
            model_name="importrecord",
            name="study",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="import_records", to="hazop.study"
            ),
        ),
        migrations.RunPython(count_warnings, migrations.RunPython.noop),
    ]
