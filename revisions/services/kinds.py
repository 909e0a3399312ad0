from collections.abc import Collection
from typing import Any

from django.utils.translation import gettext as _

from accounts.models import User
from hazop.methods.text import fold
from hazop.models import Change, Role, Study
from hazop.services.errors import Forbidden, Invalid, Refused
from hazop.services.kinds import Kind, R
from hazop.services.writer import Writer
from revisions.models import Approval, Closure, Revalidation, Review, Revision


def signature(user: User) -> str:
    """Anyone can take any full name, so the account's own name goes with it."""
    return f"{user.get_full_name()[:160]} ({user.username})" if user.get_full_name() else user.username


class Permanent(Kind[R]):
    """A facilitator puts it on the record, and nobody changes, deletes or undoes it."""

    role = Role.FACILITATOR
    undoable = False

    def allows(self, writer: Writer, record: R, fields: Collection[str] | None) -> bool:
        if not record._state.adding:
            raise Forbidden(_("This is a permanent record. It cannot be changed or deleted."))
        return super().allows(writer, record, fields)

    def allows_when_closed(self, change: Change) -> bool:
        return True


class RevalidationKind(Permanent[Revalidation]):
    name = "revalidation"
    model = Revalidation
    inputs = ()
    results = recorded = ("origin_title", "origin_revision", "baseline", "author", "started")
    files = ("baseline",)

    def prepare(self, writer: Writer, record: Revalidation, changed: Collection[str]) -> None:
        if not writer.imports:
            raise Refused(_("There is no such operation."))


class ReviewKind(Kind[Review]):
    name = "review"
    model = Review
    inputs = ("row", "confirmed")
    results = recorded = ("state", "baseline", "vouched", "reviewed_by", "reviewed_on")
    parent = "row"

    def clean(self, writer: Writer, record: Review, name: str, value: Any) -> Any:
        value = super().clean(writer, record, name, value)
        if name == "row" and not record._state.adding and value.id != record.row_id:
            raise Forbidden(_("A review stays with its row."))
        return value

    def prepare(self, writer: Writer, record: Review, changed: Collection[str]) -> None:
        if not record.baseline:
            raise Refused(_("Only the rows that a revalidation copied are reviewed."))


class RevisionKind(Permanent[Revision]):
    name = "revision"
    model = Revision
    inputs = ("label", "description", "approved_by")
    files = ("archive", "reports", "attachments")
    results = recorded = ("approver", "issued_by", "issued", "sequence", *files)

    def prepare(self, writer: Writer, record: Revision, changed: Collection[str]) -> None:
        if not (record.archive and record.reports):
            raise Refused(_("There is no such operation."))
        check_label(writer.study, record.label)
        record.imported = writer.imports


def check_label(study: Study, label: str) -> None:
    if fold(label) in map(fold, Revision.objects.filter(study=study).values_list("label", flat=True)):
        raise Invalid({"label": _("This study already has a revision “%(label)s”.") % {"label": label}})


class ApprovalKind(Permanent[Approval]):
    name = "approval"
    model = Approval
    inputs = ("revision",)
    results = recorded = ("author", "written")
    parent = "revision"
    role = Role.VIEWER

    def prepare(self, writer: Writer, record: Approval, changed: Collection[str]) -> None:
        if writer.imports:
            return
        if record.revision.imported:
            raise Forbidden(_("It came in a file, and was not issued on this server."))
        if record.revision.approver != writer.user.username:
            raise Forbidden(_("Only the member named as its approver can approve a revision."))
        if Approval.objects.filter(revision=record.revision).exists():
            raise Invalid({"revision": _("This revision is already approved.")})
        record.author = signature(writer.user)


class ClosureKind(Permanent[Closure]):
    name = "closure"
    model = Closure
    inputs = ("action", "reason")
    results = recorded = ("author", "written")

    def prepare(self, writer: Writer, record: Closure, changed: Collection[str]) -> None:
        if writer.imports:
            return
        closes = record.action == Closure.Action.CLOSE
        if closes == writer.study.closed:
            raise Invalid(
                {"action": _("The study is already closed.") if closes else _("The study is not closed.")}
            )
        if not closes and not record.reason:
            raise Invalid({"reason": _("Say why the study is being reopened.")})
        record.author = signature(writer.user)


# What happened to the study, not what it says. Neither compared nor copied into a revalidation.
HISTORY = ("revision", "approval", "issued_file", "closure", "revalidation", "review")
