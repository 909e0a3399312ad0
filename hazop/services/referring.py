"""Finding the row that someone names by its number, and what a page needs to show a reference to it."""

import re

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from hazop.models import Row, Study
from hazop.services.errors import Invalid
from hazop.services.kinds import Values
from hazop.services.steps import Step

_DOTTED = re.compile(r"\d{1,6}(?:\.\d{1,6}){0,3}")
_LEVELS = ("cause__deviation__node__", "cause__deviation__", "cause__", "")


def placed_rows(study: Study) -> QuerySet[Row]:
    return (
        Row.objects.filter(study=study)
        .select_related("cause__deviation__node")
        .order_by(*Row.WORKSHEET_ORDER)
    )


def numbered(study: Study, number: str, *, whole: bool = True) -> QuerySet[Row]:
    """The row with this number. Without `whole`, those whose number begins so."""
    wanted = Q(label__iexact=number) if whole else Q(label__istartswith=number)
    parts = number.rstrip(".").split(".")
    if _DOTTED.fullmatch(number.rstrip(".")) and (len(parts) == len(_LEVELS) or not whole):
        wanted |= Q(label="", **{f"{path}position": part for path, part in zip(_LEVELS, parts, strict=False)})
    return placed_rows(study).filter(wanted) if number and "\0" not in number else Row.objects.none()


def whereabouts(row: Row) -> Values:
    return {"number": row.number, "node": row.cause.deviation.node.key}


def referred_from(rows: QuerySet[Row]) -> list[Row]:
    """The rows that these refer to, those that they refer to in turn, and so on."""
    found: dict[int, Row] = {}
    wanted = {each for each in rows.exclude(same_as=None).values_list("same_as", flat=True) if each}
    while wanted:
        reached = Row.objects.filter(pk__in=wanted).select_related("cause__deviation__node")
        found |= {row.id: row for row in reached}
        wanted = {row.same_as_id for row in reached if row.same_as_id} - set(found)
    return list(found.values())


def refer(step: Step) -> None:
    """Makes a row a reference to the row with `number`, which the page has not loaded."""
    number = str(step.sent.get("number"))[:80]
    target = numbered(step.writer.study, number).first()
    if target is None:
        raise Invalid({"same_as": _("No row has the number %(number)s.") % {"number": number}})
    step.writer.update(step.record(), step.values | {"same_as": target})
