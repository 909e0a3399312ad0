"""Sending rows to LOPA."""

from collections.abc import Iterable
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import prefetch_related_objects
from django.utils.translation import gettext as _

from hazop.models import Row, Safeguard
from hazop.services.access import require_editor
from hazop.services.bulk import batches
from hazop.services.errors import Invalid
from hazop.services.kinds import Values, kind_of
from hazop.services.ratings import level_code
from hazop.services.writer import Writer
from lopa.methods.libraries import ROW_SOURCE
from lopa.methods.placement import severities_of
from lopa.models import LopaScenario


def send_rows(writer: Writer, rows: Iterable[Row]) -> list[LopaScenario]:
    """Each scenario claims its row's safeguards. Cross-references and rows in LOPA are passed over."""
    require_editor(writer)
    there = set(LopaScenario.objects.filter(study=writer.study).values_list("row", flat=True))
    rows = [row for row in rows if row.id not in there and not row.same_as_id]
    safeguards = kind_of(Row).linked_ids("safeguards", [row.id for row in rows])
    with writer.buffered():
        held = writer.referenced(kind_of(Row), rows)
        for batch in batches(held):
            prefetch_related_objects(batch, "lopa_scenario")
        writer.tables.find(kind_of(Safeguard), list({each for ids in safeguards.values() for each in ids}))
        sent = [
            writer.create(LopaScenario, {"row": row, "layers": safeguards[row.id]} | _starting_point(row))
            for row in held
        ]
    # Rows and scenarios that point at each other wait for the collector, which stops every thread.
    for row in held:
        row._state.fields_cache.pop("lopa_scenario", None)
    return sent


def rows_from(writer: Writer, risk: Any = None, severity: Any = None) -> list[Row]:
    """The rows at or above a class, or at or above a severity, before safeguards or as they stand."""
    matrix = writer.study.risk_matrix
    least_class = matrix.class_ranks.get(_level("risk", matrix.definition["classes"], risk))
    least_severity = matrix.severity_ranks.get(_level("severity", matrix.definition["severities"], severity))
    if not least_class and not least_severity:
        raise Invalid({"risk": _("Choose a risk class or a severity.")})

    def qualifies(row: Row) -> bool:
        classes = [row.ratings.get(stage, {}).get("risk") for stage in ("before", "current")]
        worst = matrix.worst(severities_of(matrix, row.ratings).values())
        return bool(
            (least_class and any(each and matrix.class_ranks[each] >= least_class for each in classes))
            or (least_severity and worst and matrix.severity_ranks[worst] >= least_severity)
        )

    return list(filter(qualifies, Row.objects.filter(study=writer.study).order_by(*Row.WORKSHEET_ORDER)))


def _level(field: str, levels: Any, typed: Any) -> str:
    try:
        return level_code(levels, typed) or ""
    except ValidationError as error:
        raise Invalid({field: error.messages}) from None


def _starting_point(row: Row) -> Values:
    """The current frequency already counts the safeguards, so only the one before them will do."""
    frequency = row.ratings.get("before", {}).get("frequency")
    return {"initiating_event": {"rate": frequency, "source": ROW_SOURCE}} if frequency else {}
