"""Corrections that a user has saved for the next file of the same layout."""

from collections.abc import Collection
from dataclasses import replace

from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.models import User
from hazop.services.errors import Invalid
from importing.models import ImportMapping
from importing.reading import Choices, Reading

# The share of their column names that two files have in common, if they have one layout.
_ALIKE = 0.8


def save_mapping(user: User, name: str, choices: Choices, columns: Collection[str]) -> ImportMapping:
    """Replaces any of the same name."""
    values = {"choices": choices.to_json(), "columns": sorted(columns), "saved": timezone.now()}
    return ImportMapping.objects.update_or_create(user=user, name=name, defaults=values)[0]


def save_mapping_of(user: User, name: str, reading: Reading, chosen: Choices) -> None:
    """Sheets and header rows are left out: they differ from file to file."""
    read = reading.mapping()
    choices = replace(
        read,
        columns=chosen.columns,
        levels=chosen.levels,
        day_first=chosen.day_first,
        keep_numbers=chosen.keep_numbers,
    )
    sheets = (sheet for sheet in reading.sheets if sheet.verdict == "worksheet")
    save_mapping(user, name, choices, {column.name for sheet in sheets for column in sheet.columns})


def mapping_named(user: User, name: str) -> Choices:
    mapping = user.import_mappings.filter(name=name).first()
    if mapping is None:
        raise Invalid({"mapping": _("You have no saved mapping named “%(name)s”.") % {"name": name[:100]}})
    return Choices.from_json(mapping.choices)


def mapping_that_fits(user: User, layouts: Collection[set[str]]) -> ImportMapping | None:
    """The latest one whose file had nearly the same column names as one of `layouts`."""
    for mapping in user.import_mappings.order_by("-saved"):
        saved = set(mapping.columns)
        if any(names and len(names & saved) >= _ALIKE * len(names | saved) for names in layouts):
            return mapping
    return None
