"""Every index slows each insert. A link's row already leads its unique index, and few rows refer to another."""

import django.db.models.deletion
from django.db import migrations, models


def without_index(name: str, table: str, column: str) -> migrations.RunSQL:
    return migrations.RunSQL(
        f'DROP INDEX IF EXISTS "{name}"', f'CREATE INDEX IF NOT EXISTS "{name}" ON "{table}" ("{column}")'
    )


class Migration(migrations.Migration):
    dependencies = [("hazop", "0009_external_id_of_recommendation")]

    operations = [
        without_index("hazop_row_safeguards_row_id_bc284888", "hazop_row_safeguards", "row_id"),
        without_index("hazop_row_recommendations_row_id_9f2d2b0a", "hazop_row_recommendations", "row_id"),
        # On SQLite, altering the field would copy the whole table.
        migrations.SeparateDatabaseAndState(
            [without_index("hazop_row_same_as_id_eba63246", "hazop_row", "same_as_id")],
            [
                migrations.AlterField(
                    "row",
                    "same_as",
                    models.ForeignKey(
                        blank=True,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="hazop.row",
                        verbose_name="cross-reference",
                    ),
                )
            ],
        ),
        migrations.AddIndex(
            "row",
            models.Index(
                fields=["same_as"], condition=models.Q(same_as__isnull=False), name="rows_that_refer"
            ),
        ),
    ]
