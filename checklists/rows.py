"""Finding the row that someone names, to link it to an incident."""

import re

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from hazop.methods.numbering import dotted
from hazop.methods.text import fold
from hazop.models import Row, Study
from hazop.services.citations import cite
from hazop.services.errors import Invalid
from hazop.services.steps import Step

_MOST_OFFERED = 8


def numbers_of(rows: QuerySet[Row]) -> dict[int, str]:
    places = rows.order_by(*Row.WORKSHEET_ORDER).values_list("id", "label", *Row.WORKSHEET_ORDER)
    return {row_id: dotted(positions, label) for row_id, label, *positions in places}


def rows_named(study: Study, text: str) -> list[tuple[str, Row]]:
    """The row whose number begins the text, or those whose numbers the text begins, or those that hold it."""
    typed = fold(re.sub(r"[\x00-\x1f]", " ", text[:200]))
    rows = Row.objects.filter(study=study)
    numbers = numbers_of(rows)
    folded = {row_id: fold(number) for row_id, number in numbers.items()}
    ids = (
        [row_id for row_id, number in folded.items() if f"{typed} ".startswith(f"{number} ")]
        or [row_id for row_id, number in folded.items() if number.startswith(typed)]
        or list(rows.filter(folded__contains=typed).values_list("id", flat=True)[:_MOST_OFFERED])
    )
    found = rows.filter(pk__in=ids[:_MOST_OFFERED]).order_by(*Row.WORKSHEET_ORDER)
    return [(numbers.get(row.id, ""), row) for row in found]


def cover_incident(step: Step) -> None:
    """Links the row that was chosen, or the only one that the typed text can mean."""
    key, text = step.sent.get("target"), str(step.sent.get("text", ""))
    if key is None:
        found = rows_named(step.writer.study, text)
        if len(found) != 1:
            message = _("“%(text)s” does not name one row. Type its number, or choose it from the list.")
            raise Invalid({"rows": message % {"text": text[:80]}})
        key = found[0][1].key
    cite(step.writer, step.record(), "rows", key, None, step.sent.get("replaces"))
