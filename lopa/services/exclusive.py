"""Inputs of which a record has only one, such as the sources of a frequency."""

from collections.abc import Collection, Sequence
from typing import Any

from django.utils.translation import gettext as _

from hazop.services.errors import Invalid
from hazop.services.kinds import Kind


def keep_the_newest(kind: Kind[Any], record: Any, changed: Collection[str], names: Sequence[str]) -> None:
    """Giving one clears the others, in the same change, so that undo brings them back."""
    given = [name for name in names if name in changed and kind.read(record, name) not in (None, {})]
    if len(given) > 1:
        raise Invalid(dict.fromkeys(given, _("Give only one of: %s.") % ", ".join(given)))
    for name in names if given else ():
        if name not in given:
            setattr(record, name, kind.fields[name].get_default())
