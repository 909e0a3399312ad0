from typing import Any

from django.db import migrations

from revisions.surroundings import surroundings


def vouch_for_the_words_as_they_stand(apps: Any, schema_editor: Any) -> None:
    alias = schema_editor.connection.alias
    confirmed = apps.get_model("revisions", "Review").objects.using(alias).filter(confirmed=True)
    rows = apps.get_model("hazop", "Row").objects.using(alias).filter(pk__in=confirmed.values("row"))
    for row_id, vouched in surroundings(rows).items():
        confirmed.filter(row=row_id).update(vouched=vouched)


class Migration(migrations.Migration):
    dependencies = [("revisions", "0002_approvals_and_confirmed_words")]

    operations = [migrations.RunPython(vouch_for_the_words_as_they_stand, migrations.RunPython.noop)]
