"""Find and replace in the texts of a study."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

from django.utils.translation import gettext as _

from hazop.models import Cause, Deviation, Node, Recommendation, Row, Safeguard, Study
from hazop.services.access import require_editor
from hazop.services.errors import Invalid
from hazop.services.kinds import KINDS, Values, kind_of
from hazop.services.search import cell_of
from hazop.services.writer import Writer

MOST_CELLS = 2000

# By model, its fields of text and the way up to its node.
_TEXTS: dict[type[Any], tuple[tuple[str, ...], tuple[str, ...]]] = {
    Node: (("title", "design_intent", "boundaries", "operating_conditions", "drawings"), ()),
    Deviation: (("text", "notes"), ("node",)),
    Cause: (("text",), ("deviation__node",)),
    Row: (("consequence", "detection", "notes", "alarp"), ("cause__deviation__node",)),
    Safeguard: (("text", "tag", "equipment"), ()),
    Recommendation: (("text", "owner"), ()),
}


def replacements(
    study: Study, find: str, replace: str, *, match_case: bool, whole_words: bool
) -> list[Values]:
    """Each cell that would change. `parts` is its text, cut so that every second part is a match."""
    edges = (r"(?<!\w)", r"(?!\w)") if whole_words else ("", "")
    pattern = re.compile(f"{edges[0]}({re.escape(find)}){edges[1]}", 0 if match_case else re.IGNORECASE)
    found = list(islice(_changed_cells(study, pattern, replace), MOST_CELLS + 1))
    if len(found) > MOST_CELLS:
        message = _("That is in more than %(most)s cells. Find a longer text.") % {"most": MOST_CELLS}
        raise Invalid({"find": message})
    return found


def replace_all(writer: Writer, cells: list[Values]) -> None:
    require_editor(writer)
    with writer.buffered():
        for name in {cell["kind"] for cell in cells}:
            writer.tables.find(KINDS[name], [cell["id"] for cell in cells if cell["kind"] == name])
        for cell in cells:
            writer.update(writer.get(KINDS[cell["kind"]], cell["id"]), cell["values"])


def _changed_cells(study: Study, pattern: re.Pattern[str], replace: str) -> Iterator[Values]:
    form = study.current_form()
    for model, (fields, above) in _TEXTS.items():
        kind = kind_of(model)
        own = [column.id for column in form.own(kind.name) if column.type == "text"]
        places = [*((field, "") for field in fields), *(("extra", name) for name in own)]
        records = model.objects.filter(study=study)
        # Only the texts are read first, because few records match.
        texts = records.values_list("id", *fields, *(["extra"] if own else []))
        ids = [id_ for id_, *values in texts if any(map(pattern.search, _strings(values)))][: MOST_CELLS * 5]
        for record in records.filter(pk__in=ids).select_related(*above).order_by("id"):
            for field, name in places:
                text = record.extra.get(name) if name else getattr(record, field)
                parts = pattern.split(text) if isinstance(text, str) else []
                new = replace.join(parts[::2])
                if len(parts) > 1 and new != text:
                    yield cell_of(form, record, field, name) | {
                        "kind": kind.name,
                        "id": record.id,
                        "key": record.key,
                        "number": getattr(record, "shown_number", None) or getattr(record, "number", ""),
                        "parts": parts,
                        "values": {field: {name: new} if name else new},
                    }


def _strings(values: list[Any]) -> Iterator[str]:
    for value in values:
        yield from map(str, value.values()) if isinstance(value, dict) else [value]
