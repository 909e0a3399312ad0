import os
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest
from django.db import connection

from tests import migrated
from tests.postgres import execute, new_database

# Without the columns' order and the names that Django makes up, since it looks those up before it uses them.
SCHEMA = {
    "sqlite": [
        """SELECT m.name, c.name, c.type, c."notnull", c.dflt_value, c.pk, m.sql LIKE '%AUTOINCREMENT%'
        FROM sqlite_master m, pragma_table_info(m.name) c WHERE m.type = 'table'""",
        """SELECT m.name, k."from", k."table", k."to"
        FROM sqlite_master m, pragma_foreign_key_list(m.name) k""",
        """SELECT m.name, i."unique", (SELECT group_concat(name) FROM pragma_index_info(i.name)),
        (SELECT substr(sql, instr(sql, ' ON ')) FROM sqlite_master WHERE name = i.name AND i.partial)
        FROM sqlite_master m, pragma_index_list(m.name) i""",
        "SELECT name, sql FROM sqlite_master WHERE type IN ('trigger', 'view')",
        "SELECT app, name FROM django_migrations",
    ],
    "postgresql": [
        """SELECT table_name, column_name, data_type, character_maximum_length, is_nullable, column_default,
        is_identity, generation_expression FROM information_schema.columns WHERE table_schema = 'public'""",
        """SELECT conrelid::regclass::text, pg_get_constraintdef(oid) FROM pg_constraint
        WHERE connamespace = 'public'::regnamespace""",
        r"SELECT regexp_replace(indexdef, 'INDEX \S+', '') FROM pg_indexes WHERE schemaname = 'public'",
        "SELECT app, name FROM django_migrations",
    ],
}


def ask_sqlite(path, query):
    with closing(sqlite3.connect(path)) as database:
        return database.execute(query).fetchall()


@pytest.mark.database
def test_a_new_database_is_what_all_the_migrations_would_make(tmp_path):
    if connection.vendor == "sqlite":
        url, ask = "", ask_sqlite
        new, stepwise = migrated.sqlite_template(), tmp_path / "guideword.sqlite3"
    else:
        cluster, ask = os.environ["TEST_DATABASE_URL"], execute
        new, stepwise = migrated.copy_postgresql(cluster), (url := new_database(cluster))
    variables = {
        "GUIDEWORD_HOME": str(tmp_path),
        "DATABASE_URL": url,
        "DJANGO_SETTINGS_MODULE": "guideword.settings",
    }
    command = [sys.executable, "manage.py", "migrate", "--skip-checks", "--verbosity", "0"]
    subprocess.run(command, env=os.environ | variables, cwd=migrated.ROOT, check=True)
    for query in SCHEMA[connection.vendor]:
        made, expected = (sorted(map(repr, ask(each, query))) for each in (new, stepwise))
        assert made
        assert made == expected
