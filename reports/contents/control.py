"""Document control: whose document it is, who signed it, and its revisions."""

from collections.abc import Iterator
from datetime import date

from django.utils import timezone
from django.utils.translation import gettext as _

from hazop.models import Study
from reports.contents import blocks
from reports.contents.blocks import day, narrow, table, wide
from reports.document import Block, Cell, Line, Revision, Table
from reports.models import Letterhead

_LONGEST_SITE = 300


def date_of(revision: Revision | None) -> date:
    return date.fromisoformat(revision["date"][:10]) if revision else timezone.localdate()


def signatures(letterhead: Letterhead, revision: Revision | None) -> dict[str, tuple[str, date | None]]:
    """A revision's own approver stands in place of a typed one."""
    approved = letterhead.approved_by, letterhead.approved_on
    if revision and revision["approver"]:
        # A revision gives a typed name no date, but the letterhead may have one for the same name.
        is_same = letterhead.approved_by and revision["approver"].startswith(f"{letterhead.approved_by} (")
        signed = revision.get("approved_on")
        approved = (
            revision["approver"],
            date.fromisoformat(signed) if signed else approved[1] if is_same else None,
        )
    return {
        "prepared": (letterhead.prepared_by, letterhead.prepared_on),
        "checked": (letterhead.checked_by, letterhead.checked_on),
        "approved": approved,
    }


def _dated(on: date | None) -> str:
    return blocks.day_text(on) if on else ""


def _roles() -> dict[str, str]:
    return {"prepared": _("Prepared by"), "checked": _("Checked by"), "approved": _("Approved by")}


def cover_facts(study: Study, letterhead: Letterhead, revision: Revision | None) -> Table:
    signed = signatures(letterhead, revision)
    facts: list[tuple[str, Cell]] = [
        (_("Client"), letterhead.client),
        (_("Project"), letterhead.project),
        (_("Site"), study.site if len(study.site) < _LONGEST_SITE else ""),
        (_("Management of change"), blocks.brief(study.moc_reference)),
        (_("Company"), letterhead.company),
        (_("Document number"), letterhead.document_number),
        (_("Revision"), revision["label"] if revision else _("Draft, not issued")),
        (_("Date"), day(date_of(revision))),
        (_("Issued by"), revision["issuer"] if revision else ""),
    ]
    for role, (name, on) in signed.items():
        facts.append((_roles()[role], name and " · ".join(filter(None, (name, _dated(on))))))
    return blocks.facts(facts)


def control_blocks(study: Study, letterhead: Letterhead, revision: Revision | None) -> list[Block]:
    columns = [narrow(_("Revision"), 18), narrow(_("Date"), 21), wide(_("Description"), 60)]
    revisions = table(
        [*columns, wide(_("Issued by"), 35), wide(_("Approved by"), 35)], _revisions(study, revision)
    )
    lines: list[Line] = [
        [_roles()[role], name, day(on)] for role, (name, on) in signatures(letterhead, revision).items()
    ]
    signed = table([wide(_("Role"), 39, fixed=True), wide(_("Name")), narrow(_("Date"), 24)], lines)
    return [revisions, *[signed] * any(line[1] for line in lines)]


def _revisions(study: Study, issuing: Revision | None) -> Iterator[Line]:
    """Revisions lie above reports, and are read through the study."""
    for each in study.revision_set.order_by("id"):
        approval = " · ".join(filter(None, (each.approval, _dated(each.approved_on))))
        yield [
            each.label,
            day(timezone.localdate(each.issued)),
            blocks.brief(each.description, 400),
            each.issued_by,
            approval,
        ]
    if issuing:
        about = blocks.brief(issuing.get("description", ""), 400)
        yield [
            blocks.strong(issuing["label"]),
            day(date_of(issuing)),
            about,
            issuing["issuer"],
            issuing["approver"],
        ]
    else:
        yield ["–", day(date_of(None)), blocks.quiet(_("Draft, not issued")), "", ""]
