"""A row that only refers to another ("see 2.1.3.1"). It has no rating or LOPA of its own."""

from collections.abc import Collection, Sequence

from django.utils.translation import gettext as _

from hazop.models import Change, Row
from hazop.services.errors import Invalid
from hazop.services.writer import Writer

_LONGEST_QUOTE = 200


def referred_to(row: Row) -> Row:
    """The row at the end of the references, which has the rating."""
    while row.same_as:
        row = row.same_as
    return row


def check_reference(row: Row, changed: Collection[str]) -> None:
    if {"same_as", "ratings", "consequence"} & set(changed) and not row._state.adding:
        row.lost_reference = ""
    if row.same_as_id is None:
        return
    if row.ratings:
        message = _(
            "A cross-reference takes its rating from the row that it refers to, and has none of its own."
        )
        advice = _("Clear this row's rating first.") if "same_as" in changed else _("Rate that row.")
        raise Invalid({"same_as" if "same_as" in changed else "ratings": f"{message} {advice}"})
    chain, target = [], row.same_as if "same_as" in changed else None
    while target is not None:
        chain.append(target)
        if target.id == row.id:
            numbers = " → ".join(each.number for each in (row, *chain))
            raise Invalid({"same_as": _("These references would make a loop: %(rows)s.") % {"rows": numbers}})
        target = target.same_as


def flag_lost_references(writer: Writer, changes: Sequence[Change]) -> None:
    deleted = {c.record_id: c.before for c in changes if c.kind == "row" and c.action == Change.Action.DELETE}
    if not deleted:
        return
    edit = writer.reversed_edit
    # Taking back the edit that made a reference loses nothing.
    made = (
        edit.changes.filter(kind="row", after__has_key="same_as")
        if edit and edit.purpose != edit.Purpose.UNDO
        else ()
    )
    passed_over = deleted.keys() | {change.record_id for change in made}
    for change in changes:
        stays = change.kind == "row" and change.before and change.record_id not in passed_over
        if stays and (gone := deleted.get(change.before.get("same_as"))):
            writer.derive([(change.record, {"lost_reference": gone["consequence"][:_LONGEST_QUOTE] or "?"})])
