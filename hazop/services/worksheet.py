"""The kinds of the worksheet, and each node's progress."""

from collections.abc import Collection, Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Count, Exists, OuterRef, Q
from django.utils.translation import gettext as _

from hazop.methods.patches import Path
from hazop.methods.rating import ALL_INPUTS, STAGES
from hazop.models import Cause, Change, Deviation, Node, Row
from hazop.services.bulk import batches
from hazop.services.cleaning import clean_text
from hazop.services.cross_references import check_reference
from hazop.services.errors import Invalid
from hazop.services.kinds import Kind
from hazop.services.own_columns import FormedKind
from hazop.services.ratings import clean_ratings_once
from hazop.services.writer import Writer


class NodeKind(FormedKind[Node]):
    name = "node"
    model = Node
    searched = ("title", "design_intent", "boundaries", "operating_conditions", "drawings", "extra")
    inputs = (*searched, "kept_number")
    recorded = ("label", "serial")
    results = (*recorded, "deviation_count", "finished_count")
    wordless = ("kept_number",)


class DeviationKind(Kind[Deviation]):
    name = "deviation"
    model = Deviation
    inputs = ("node", "text", "guide_word", "parameter", "no_credible_cause", "notes")
    recorded = ("serial",)
    results = (*recorded, "status")
    parent = "node"
    searched = ("text",)


class CauseKind(Kind[Cause]):
    name = "cause"
    model = Cause
    inputs = ("deviation", "text")
    results = recorded = ("serial",)
    parent = "deviation"
    searched = ("text",)


class RowKind(FormedKind[Row]):
    name = "row"
    model = Row
    inputs = (
        *("cause", "consequence", "detection", "notes", "alarp", "ratings", "unplaced_levels", "extra"),
        *("safeguards", "recommendations", "same_as", "kept_number"),
    )
    results = recorded = ("label", "serial", "lost_reference")
    wordless = ("kept_number",)
    parent = "cause"
    searched = ("consequence", "detection", "notes", "alarp", "extra")

    def clean(self, writer: Writer, record: Row, name: str, value: Any) -> Any:
        value = super().clean(writer, record, name, value)
        if name == "ratings":
            return clean_ratings_once(writer.study.risk_matrix, value)
        if name == "unplaced_levels":
            if not all(stage in STAGES and isinstance(texts, dict) for stage, texts in value.items()):
                raise ValidationError(_("The stages are before, current and after, and each is an object."))
            return {stage: kept for stage, texts in value.items() if (kept := _texts(texts))}
        return value

    def prepare(self, writer: Writer, record: Row, changed: Collection[str]) -> None:
        check_reference(record, changed)

    def is_input(self, path: Path) -> bool:
        return path[2] in ALL_INPUTS if path[0] == "ratings" else super().is_input(path)


def _texts(values: dict[str, Any]) -> dict[str, str]:
    return {name: text for name, value in values.items() if (text := clean_text(value))}


def update_progress(writer: Writer, changes: Sequence[Change]) -> None:
    deviation_ids, node_ids, just_closed = set(), set(), set()
    for change in changes:
        if change.kind == "cause" and change.touches("text", "deviation"):
            if (
                change.action != change.Action.UPDATE
                or "deviation" in change.after
                or _fills_or_clears(change)
            ):
                deviation_ids |= change.values_of("deviation")
        elif change.kind == "deviation":
            if change.touches("node", "status"):
                node_ids |= change.values_of("node")
            if change.after and "no_credible_cause" in change.after:
                deviation_ids.add(change.record_id)
                just_closed |= {change.record_id} if change.after["no_credible_cause"] else set()
    for batch in batches(sorted(deviation_ids)):
        _update_statuses(writer, batch, just_closed)
    if node_ids:
        finished = Count("deviations", filter=~Q(deviations__status=Deviation.Status.OPEN))
        nodes = Node.objects.filter(pk__in=node_ids).annotate(total=Count("deviations"), finished=finished)
        writer.derive((n, {"deviation_count": n.total, "finished_count": n.finished}) for n in nodes)


def deviation_status(*, has_causes: bool, closed: bool) -> str:
    if has_causes:
        return Deviation.Status.EXAMINED.value
    return (Deviation.Status.NO_CREDIBLE_CAUSE if closed else Deviation.Status.OPEN).value


def _fills_or_clears(change: Change) -> bool:
    return bool(change.before["text"]) != bool(change.after["text"])


def _update_statuses(writer: Writer, ids: Sequence[int], just_closed: Collection[int]) -> None:
    causes = Cause.objects.filter(deviation=OuterRef("pk")).exclude(text="")
    deviations = list(Deviation.objects.filter(pk__in=ids).annotate(has_causes=Exists(causes)))
    contradicted = [each for each in deviations if each.has_causes and each.no_credible_cause]
    if any(each.id in just_closed for each in contradicted):
        raise Invalid({"no_credible_cause": _("It has causes. Delete them first.")})
    # A cause found later opens the deviation again.
    writer.derive(((each, {"no_credible_cause": False}) for each in contradicted), derived=False)
    writer.derive(
        (each, {"status": deviation_status(has_causes=each.has_causes, closed=each.no_credible_cause)})
        for each in deviations
    )
