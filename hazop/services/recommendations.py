"""Recommendations: their numbers, their owners' accounts and the rules for closing them."""

from collections.abc import Collection, Sequence
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.models import User
from hazop.methods.owners import Account, Directory
from hazop.models import Change, Recommendation, Study
from hazop.services.bulk import update_all
from hazop.services.errors import Forbidden, Invalid
from hazop.services.own_columns import FormedKind
from hazop.services.writer import Writer

Status = Recommendation.Status

# All that an owner may write without being an editor.
ANSWER = frozenset({"status", "response"})


class RecommendationKind(FormedKind[Recommendation]):
    name = "recommendation"
    model = Recommendation
    inputs = (
        "text",
        "owner",
        "due",
        "status",
        "response",
        "proposed_pfd",
        "proposed_type",
        "proposed_for",
        "extra",
        "kept_number",
    )
    recorded = ("number", "label", "place", "closed_by", "closed_on", "verified_by", "verified_on")
    results = (*recorded, "assignee")
    searched = ("text", "owner", "extra")
    wordless = ("kept_number",)

    def allows(self, writer: Writer, record: Recommendation, fields: Collection[str] | None) -> bool:
        answers = fields is not None and ANSWER.issuperset(fields) and may_answer(writer, record)
        return answers or super().allows(writer, record, fields)

    def allows_when_closed(self, change: Change) -> bool:
        """Its follow-up goes on. What it proposes is the team's finding, and stays."""
        return not change.touches("text", "proposed_pfd", "proposed_type", "proposed_for")

    def clean(self, writer: Writer, record: Recommendation, name: str, value: Any) -> Any:
        value = super().clean(writer, record, name, value)
        if name == "status" and value == Status.VERIFIED and not super().allows(writer, record, [name]):
            raise Forbidden(_("Only an editor or a facilitator can verify an action."))
        return value

    def prepare(self, writer: Writer, record: Recommendation, changed: Collection[str]) -> None:
        if "owner" in changed:
            record.assignee = directory_of(writer.study).find(record.owner) if record.owner else ""
        if not ANSWER.isdisjoint(changed) and not _comes_as_it_was(writer, record):
            _check_answer(record, changed)
            if "status" in changed:
                _sign(record, writer.user)
        if not record.number:
            writer.study.last_recommendation_number += 1
            update_all([writer.study], ["last_recommendation_number"])
            record.number = writer.study.last_recommendation_number


def may_answer(writer: Writer, record: Recommendation) -> bool:
    """Whether the action is the writer's own, and not yet verified."""
    return record.assignee == writer.user.username and record.status != Status.VERIFIED


def accounts_of(study: Study) -> list[Account]:
    members = User.objects.filter(membership__study=study).order_by("username")
    return [Account(user.username, user.get_full_name(), user.email) for user in members]


def directory_of(study: Study) -> Directory:
    return Directory(accounts_of(study))


def follow_members(writer: Writer, changes: Sequence[Change]) -> None:
    """Someone who joins gets the actions that name them, and someone who leaves loses theirs.

    No other link is looked at again, so a member who takes another's name gains nothing.
    """
    moves = [change for change in changes if change.kind == "membership" and change.touches("user")]
    if not moves:
        return
    joined = {change.after["user"] for change in moves if change.after}
    accounts = accounts_of(writer.study)
    directory, members = Directory(accounts), {account.username for account in accounts}
    owned = Recommendation.objects.filter(study=writer.study).exclude(owner="")
    found = ((record, directory.find(record.owner)) for record in owned.exclude(assignee__in=members))
    writer.derive((record, {"assignee": name if name in joined else ""}) for record, name in found)


def _comes_as_it_was(writer: Writer, record: Recommendation) -> bool:
    """An imported or restored action keeps its state, sound or not. The study check finds the unsound."""
    return record._state.adding and (writer.imports or writer.study.sequence == 0 or record.id is not None)


def _check_answer(record: Recommendation, changed: Collection[str]) -> None:
    if record.status == Status.REJECTED and not record.response:
        raise Invalid({"response": _("Rejecting an action needs a reason. Write it in the response.")})
    if record.status not in Recommendation.UNFINISHED and not record.response:
        raise Invalid({"response": _("Closing an action needs a response that says what was done.")})
    if record.status == Status.VERIFIED and record.verified_by and "status" not in changed:
        raise Invalid({"response": _("This response has been verified. Change the status first.")})


def _sign(record: Recommendation, user: User) -> None:
    signature = user.username, timezone.localdate()
    if record.status in Recommendation.UNFINISHED:
        record.closed_by, record.closed_on = "", None
    # Verifying an action, or withdrawing that, leaves it closed by whoever closed it.
    elif not record.closed_by or not (record.status == Status.VERIFIED or _unverifies(record)):
        record.closed_by, record.closed_on = signature
    record.verified_by, record.verified_on = signature if record.status == Status.VERIFIED else ("", None)


def _unverifies(record: Recommendation) -> bool:
    return record.status == Status.DONE and bool(record.verified_by)
