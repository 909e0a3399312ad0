from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0002_end_access_for_good"),
    ]

    operations = [
        migrations.AlterField(
            model_name="user",
            name="password_links",
            field=models.PositiveIntegerField(db_default=0, default=0),
        ),
        migrations.AlterField(
            model_name="user",
            name="times_switched_off",
            field=models.PositiveIntegerField(db_default=0, default=0),
        ),
    ]
