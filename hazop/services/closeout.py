"""Closing and verifying an action. A signature stands only beside the words that it was given for."""

from collections.abc import Collection
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from hazop.models import Change, Recommendation, Study
from hazop.services.errors import Conflict, Invalid
from hazop.services.kinds import kind_of
from hazop.services.signatures import earlier_states
from hazop.services.writer import Writer

Status = Recommendation.Status

# What the team asks for.
WORDING = ("text", "proposed_pfd", "proposed_type")
SIGNATURES = ("closed_by", "closed_on", "verified_by", "verified_on")
_SIGNED = (*WORDING, "status", "response")


def keep_signatures_true(writer: Writer, record: Recommendation, changed: Collection[str]) -> None:
    if set(_SIGNED).isdisjoint(changed) or _comes_as_it_was(writer, record):
        return
    if writer.reverses:
        _restore(writer, record)
        return
    was = Recommendation() if record._state.adding else Recommendation.objects.get(pk=record.id)
    is_reworded = wording_of(was) != wording_of(record)
    if "status" in changed or "response" in changed:
        _check_answer(record, was)
        _sign(record, was, writer.user.username, is_reworded)
        check_independence(writer.study, record)
    elif is_reworded and (record.closed_by or record.status == Status.VERIFIED):
        record.status = Status.OPEN
        _unsign(record)


def wording_of(record: Any) -> tuple[Any, ...]:
    """Capitals and spacing can be put right without asking for anything else."""
    return " ".join(record.text.casefold().split()), record.proposed_pfd, record.proposed_type


def check_independence(study: Study, record: Recommendation) -> None:
    if study.separate_verifier and record.verified_by and record.verified_by == record.closed_by:
        message = _("In this study one person closes an action, with its response, and another verifies it.")
        raise Invalid({"status": message})


def _comes_as_it_was(writer: Writer, record: Recommendation) -> bool:
    """An imported or restored action keeps its state, sound or not. The study check finds the unsound."""
    return record._state.adding and (writer.imports or writer.study.sequence == 0 or record.id is not None)


def _check_answer(record: Recommendation, was: Recommendation) -> None:
    if record.status == Status.REJECTED and not record.response:
        raise Invalid({"response": _("Rejecting an action needs a reason. Write it in the response.")})
    if record.status not in Recommendation.UNFINISHED and not record.response:
        raise Invalid({"response": _("Closing an action needs a response that says what was done.")})
    if record.status == was.status == Status.VERIFIED and record.verified_by:
        raise Invalid({"response": _("This response has been verified. Change the status first.")})


def _sign(record: Recommendation, was: Recommendation, username: str, is_reworded: bool) -> None:
    if record.status in Recommendation.UNFINISHED:
        _unsign(record)
        return
    signature = username, timezone.localdate()
    # Verifying an action, or withdrawing that, leaves it closed by whoever wrote its response.
    only_verifies = Status.VERIFIED in (record.status, was.status) and record.status != Status.REJECTED
    stands = was.status not in Recommendation.UNFINISHED and was.response == record.response
    if is_reworded or not (only_verifies and stands):
        record.closed_by, record.closed_on = signature
    verifies = record.status == Status.VERIFIED
    record.verified_by, record.verified_on = signature if verifies else ("", None)


def _unsign(record: Recommendation) -> None:
    record.closed_by, record.closed_on, record.verified_by, record.verified_on = "", None, "", None


def _restore(writer: Writer, record: Recommendation) -> None:
    if record.status in Recommendation.UNFINISHED:
        _unsign(record)
        return
    kind = kind_of(Recommendation)
    states = earlier_states(writer, kind, [record.id])[record.id]
    signed = next((each for each in states if all(each[n] == kind.read(record, n) for n in _SIGNED)), None)
    if signed is None or (record.status == Status.VERIFIED and _lost_evidence(writer, record)):
        message = _("Someone has since changed this action, so its signatures cannot come back.")
        raise Conflict(message, can_overwrite=False)
    for name in SIGNATURES:
        setattr(record, name, kind.fields[name].to_python(signed[name]))


def _lost_evidence(writer: Writer, record: Recommendation) -> bool:
    since = writer.reversed_edit.id if writer.reversed_edit else 0
    removed = Change.objects.filter(
        study=writer.study,
        edit__gt=since,
        kind="evidence",
        action=Change.Action.DELETE,
        before__recommendation=record.id,
    )
    return removed.exclude(record_id__in=record.evidence.values("id")).exists()
