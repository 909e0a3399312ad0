"""Writes the type of each kind of record, for tsc to check the browser's code against. Run it before tsc."""

import os
import tempfile
from pathlib import Path
from typing import Any

import django
from django.db import models

TARGET = Path(__file__).resolve().parent.parent / ".types" / "kinds.d.ts"


def type_of(field: Any) -> str:
    if field.many_to_many:
        return "Id[]"
    if isinstance(field, models.JSONField):
        return "any"
    if field.is_relation:
        name = "Id" if hasattr(field.related_model, "version") else "string"
    elif isinstance(field, models.BooleanField):
        name = "boolean"
    elif isinstance(field, models.IntegerField | models.FloatField):
        name = "number"
    else:
        name = "string"
    return f"{name} | null" if field.null else name


def declarations() -> str:
    from hazop.services.kinds import KINDS

    lines = ["// Written by scripts/record_types.py.", "interface RecordFields {"]
    for name, kind in KINDS.items():
        fields = (f"    {field}: {type_of(each)};" for field, each in kind.fields.items())
        lines += [f"  {name}: {{", *fields, "  };"]
    return "\n".join([*lines, "}", ""])


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ.update(DJANGO_SETTINGS_MODULE="guideword.settings", GUIDEWORD_HOME=home, DATABASE_URL="")
        django.setup()
        TARGET.parent.mkdir(exist_ok=True)
        TARGET.write_text(declarations(), encoding="utf-8")
