from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("hazop", "0001_initial"),
        ("reports", "0001_initial"),
    ]

    operations = [
        migrations.RemoveConstraint(
            model_name="letterhead",
            name="exchange_letterhead_key",
        ),
        migrations.AddConstraint(
            model_name="letterhead",
            constraint=models.UniqueConstraint(fields=("study", "key"), name="reports_letterhead_key"),
        ),
    ]
