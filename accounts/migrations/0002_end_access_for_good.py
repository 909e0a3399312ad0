from typing import Any

from django.db import migrations, models


def end_what_was_only_paused(apps: Any, schema_editor: Any) -> None:
    apps.get_model("accounts", "User").objects.filter(is_active=False).update(times_switched_off=1)
    apps.get_model("accounts", "ApiToken").objects.filter(user__is_active=False).delete()


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="user",
            name="password_links",
            field=models.PositiveIntegerField(default=0),
        ),
        migrations.AddField(
            model_name="user",
            name="times_switched_off",
            field=models.PositiveIntegerField(default=0),
        ),
        migrations.RunPython(end_what_was_only_paused, migrations.RunPython.noop),
    ]
