"""Setting a finding aside, with a reason."""

from collections.abc import Collection, Mapping
from typing import Any

from django.utils.translation import gettext as _

from audit.check.drawings import from_other_studies
from audit.check.findings import RULES, Finding
from audit.check.run import Outcome, findings_of, outcomes_of, run_check
from audit.models import Waiver
from hazop.services.errors import Conflict, Forbidden, Invalid
from hazop.services.kinds import Kind, kind_of
from hazop.services.steps import Step
from hazop.services.writer import Writer

_LONGEST_QUOTE = 300


class WaiverKind(Kind[Waiver]):
    name = "waiver"
    model = Waiver
    inputs = ("finding", "facts", "text", "reason")
    results = recorded = ("author", "written")
    wordless = ("finding", "facts")

    def allows(self, writer: Writer, record: Waiver, fields: Collection[str] | None) -> bool:
        """A waiver is signed, so it is given or withdrawn, never changed."""
        return (fields is None or record._state.adding) and super().allows(writer, record, fields)

    def prepare(self, writer: Writer, record: Waiver, changed: Collection[str]) -> None:
        record.author = record.author or writer.user.username


def waive(writer: Writer, values: Mapping[str, Any]) -> Waiver:
    """Takes the place of any earlier waiver of the finding. `facts` is the fingerprint that was read."""
    if not kind_of(Waiver).allows(writer, Waiver(), ()):
        raise Forbidden
    name = values.get("finding")
    finding = _findings_now(writer).get(name) if isinstance(name, str) else None
    if finding is None and isinstance(name, str):
        finding = from_other_studies(writer.study, writer.user, keep=False).get(name)
    if finding is None:
        raise Invalid({"finding": _("The check has no such finding now. Someone may have put it right.")})
    if values.get("facts") not in (None, finding.fingerprint):
        raise Conflict(_("The facts of this finding have changed since you read it. Read it again."))
    for earlier in Waiver.objects.filter(study=writer.study, finding=finding.id):
        writer.delete(earlier)
    place = " ".join(filter(None, (finding.place.number, finding.place.text[:_LONGEST_QUOTE])))
    described = {"facts": finding.fingerprint, "text": f"{RULES[finding.rule].title}: {place}"}
    return writer.create(Waiver, {**values, **described})


def waive_step(step: Step) -> None:
    waive(step.writer, step.values)


def outcomes_now(writer: Writer) -> list[Outcome]:
    """In the middle of an edit. A study with no waiver is not checked."""
    has_waivers = Waiver.objects.filter(study=writer.study).exists()
    return outcomes_of(writer.study, _findings_now(writer)) if has_waivers else []


def _findings_now(writer: Writer) -> dict[str, Finding]:
    # What this edit has changed so far may yet be rolled back, and must not be remembered.
    check = run_check if any(change.kind != "waiver" for change in writer.changes) else findings_of
    return check(writer.study)
