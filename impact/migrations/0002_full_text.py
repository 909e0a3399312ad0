"""The database keeps its own index of `Entry.words`, so a restored backup has one too.

SQLite drops the triggers when a migration rebuilds impact_entry. Such a migration must make them again.
"""

from typing import Any

from django.db import migrations

_ADD = "INSERT INTO impact_words (rowid, words) VALUES (new.id, new.words);"
_DROP = "INSERT INTO impact_words (impact_words, rowid, words) VALUES ('delete', old.id, old.words);"
_STATEMENTS = {
    "sqlite": [
        "CREATE VIRTUAL TABLE impact_words USING fts5"
        "(words, content=impact_entry, content_rowid=id, tokenize=ascii, detail=none, columnsize=0)",
        f"CREATE TRIGGER impact_words_insert AFTER INSERT ON impact_entry BEGIN {_ADD} END",
        f"CREATE TRIGGER impact_words_delete AFTER DELETE ON impact_entry BEGIN {_DROP} END",
        f"CREATE TRIGGER impact_words_update AFTER UPDATE ON impact_entry BEGIN {_DROP} {_ADD} END",
    ],
    "postgresql": [
        "ALTER TABLE impact_entry ADD lexemes tsvector "
        "GENERATED ALWAYS AS (array_to_tsvector(string_to_array(words, ' '))) STORED",
        "CREATE INDEX impact_words ON impact_entry USING gin (lexemes) WITH (gin_pending_list_limit = 256)",
    ],
}
_REVERSED = {
    "sqlite": [
        *(f"DROP TRIGGER impact_words_{each}" for each in ("insert", "delete", "update")),
        "DROP TABLE impact_words",
    ],
    "postgresql": ["ALTER TABLE impact_entry DROP lexemes"],
}


def _running(statements: dict[str, list[str]]) -> Any:
    def run(apps: Any, schema_editor: Any) -> None:
        for statement in statements[schema_editor.connection.vendor]:
            schema_editor.execute(statement)

    return run


class Migration(migrations.Migration):
    dependencies = [("impact", "0001_initial")]
    operations = [migrations.RunPython(_running(_STATEMENTS), _running(_REVERSED))]
