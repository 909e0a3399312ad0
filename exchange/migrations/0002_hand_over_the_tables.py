from django.db import migrations

_MODELS = ("ImportMapping", "ImportRecord", "Job", "Letterhead", "Upload")


class Migration(migrations.Migration):
    dependencies = [("exchange", "0001_initial")]

    # The tables stay as they are, and become those of jobs, importing and reports.
    operations = [
        migrations.SeparateDatabaseAndState(
            state_operations=[migrations.DeleteModel(name) for name in _MODELS]
        )
    ]
