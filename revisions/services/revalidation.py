"""Starting a revalidation: a copy of a study that remembers its origin."""

from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from accounts.models import User
from archive import export_archive, import_archive
from archive.building.builder import Builder
from hazop.models import Membership, Recommendation, Role, Row, StoredFile, Study
from hazop.services.carried import take_follow_up
from hazop.services.cleaning import clean_value
from hazop.services.errors import Forbidden, Invalid
from hazop.services.kinds import kind_of
from hazop.services.writer import writing
from jobs.tasks import Outcome, Progress
from revisions.models import Revalidation, Review, Revision
from revisions.services.frozen import frozen_archive, packed
from revisions.services.kinds import HISTORY, signature
from revisions.services.reviews import fingerprints

# These belong to the earlier study: the new team holds its own meetings, and judges each finding afresh.
LEFT_BEHIND = (*HISTORY, "meeting", "waiver")

# By kind, the fields that say that the earlier study was finished, and by whom.
_NOT_INHERITED = {
    "study": ("completed_on", "revalidation_due", "external_id"),
    "letterhead": ("prepared_by", "prepared_on", "checked_by", "checked_on", "approved_by", "approved_on"),
}


def check_revalidation(origin: Study, title: Any, revision_id: Any) -> tuple[str, int | None]:
    """The last two arguments of `revalidate`, from what was sent."""
    if origin.role != Role.FACILITATOR:
        raise Forbidden
    revisions = Revision.objects.filter(study=origin).values_list("id", flat=True)
    if revision_id not in (None, "") and str(revision_id) not in map(str, revisions):
        raise Invalid({"revision": _("This study has no such revision.")})
    try:
        field: Any = Study._meta.get_field("title")
        return clean_value(field, title or default_title(origin), origin), int(revision_id or 0) or None
    except ValidationError as error:
        raise Invalid({"title": error.messages}) from None


def default_title(origin: Study) -> str:
    return _("%(title)s (revalidation)") % {"title": origin.title[:280]}


def revalidate(
    progress: Progress, user_id: int, study_id: int, title: str, revision_id: int | None, receipt: Any = None
) -> Outcome:
    """A task of jobs. `receipt` is the pair that answers a repeat of the request."""
    user, origin = User.objects.get(pk=user_id), Study.objects.get(pk=study_id)
    revision = Revision.objects.get(pk=revision_id) if revision_id else None
    archive = (
        frozen_archive(study_id, revision.archive) if revision else export_archive(origin, with_files=False)
    )
    archive["records"] = {name: each for name, each in archive["records"].items() if name not in LEFT_BEHIND}
    for kind, names in _NOT_INHERITED.items():
        for record in archive["records"].get(kind, []) if kind != "study" else [archive["study"]]:
            for name in names:
                record.pop(name, None)
    baseline, origin_title = packed(archive), archive["study"]["title"]
    archive["study"]["title"] = title

    def remember(builder: Builder) -> None:
        copy = builder.study
        builder.flush()
        rows = fingerprints(Row.objects.filter(study=copy))
        blank = kind_of(Review).values(Review())
        builder.store(
            kind_of(Review), [blank | {"key": key, "row": key, "baseline": was} for key, was in rows]
        )
        builder.derive(
            [(copy, {"origin": {"title": origin_title, "study": origin.id}, "site_id": origin.site_id})]
        )
        facts = {"origin_title": origin_title, "origin_revision": revision.label if revision else ""}
        facts |= {"baseline": StoredFile.keep(copy, baseline), "author": signature(user)}
        builder.create(Revalidation, {}, kept=facts)
        if receipt:
            builder.edit.receipt = receipt[0]
            builder.edit.answer = {"sent": receipt[1], "body": {"study": copy.id}}

    step = _("Copying the study")
    copy = import_archive(
        user, archive, files_of=origin, progress=lambda done: progress(done, step), then=remember
    )
    team = Membership.objects.filter(study=origin, user__is_active=True).exclude(user=user)
    with writing(user, copy.id) as writer:
        for name, role in team.order_by("id").values_list("user__username", "role"):
            writer.create(Membership, {"user": name, "role": role})
        writer.settle()
        # The actions as they stand now, even in a copy of an earlier revision, with their owners' accounts.
        take_follow_up(writer, {each.key: each for each in Recommendation.objects.filter(study=origin)})
    return Outcome({"study": copy.id})
