"""Recommendations: their numbers and their owners' accounts."""

from collections.abc import Collection, Sequence
from typing import Any

from django.utils.translation import gettext as _

from accounts.models import User
from hazop.methods.owners import Account, Directory
from hazop.models import Change, Recommendation, Study
from hazop.services.bulk import update_all
from hazop.services.closeout import keep_signatures_true
from hazop.services.errors import Forbidden, Refused
from hazop.services.kinds import kind_of
from hazop.services.own_columns import FormedKind
from hazop.services.signatures import earlier_states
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
        "external_id",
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
            record.assignee = _assignee(writer, record)
        keep_signatures_true(writer, record, changed)
        if not record.number:
            writer.study.last_recommendation_number += 1
            update_all([writer.study], ["last_recommendation_number"])
            record.number = writer.study.last_recommendation_number

    def check_deletion(self, writer: Writer, record: Recommendation) -> None:
        takes_back_own = writer.reverses and record.verified_by == writer.user.username
        if record.status == Status.VERIFIED and not takes_back_own:
            raise Refused(
                _("A verified action stays on the record, with its evidence. Change its status first.")
            )


def may_answer(writer: Writer, record: Recommendation) -> bool:
    """Whether the action is the writer's own, and not yet verified."""
    return record.assignee == writer.user.username and record.status != Status.VERIFIED


def accounts_of(study: Study) -> list[Account]:
    """Those who can be given an action. An account that is switched off cannot."""
    members = User.objects.filter(membership__study=study, is_active=True).order_by("username")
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
    directory, members = directory_of(writer.study), _usernames(writer.study)
    owned = Recommendation.objects.filter(study=writer.study).exclude(owner="")
    found = ((record, directory.find(record.owner)) for record in owned.exclude(assignee__in=members))
    writer.derive((record, {"assignee": name if name in joined else ""}) for record, name in found)


def _usernames(study: Study) -> set[str]:
    return set(User.objects.filter(membership__study=study).values_list("username", flat=True))


def _assignee(writer: Writer, record: Recommendation) -> str:
    """An undo brings back the account that the name stood for, whatever that account is called now."""
    if not record.owner:
        return ""
    if writer.reverses and record.id:
        states = earlier_states(writer, kind_of(Recommendation), [record.id])[record.id]
        linked = next((each["assignee"] for each in states if each["owner"] == record.owner), "")
        if linked in _usernames(writer.study):
            return str(linked)
    return directory_of(writer.study).find(record.owner)
