"""Meetings, who came, the parking lot and comments."""

from collections.abc import Collection
from zoneinfo import available_timezones

from django.utils.translation import gettext as _

from hazop.methods.pace import LONGEST_NIGHT, overnight
from hazop.models import Comment, Meeting, Participant, Question, Role, has_role
from hazop.services.errors import Invalid
from hazop.services.kinds import Kind
from hazop.services.writer import Writer


class ParticipantKind(Kind[Participant]):
    name = "participant"
    model = Participant
    inputs = ("name", "discipline", "company")


class MeetingKind(Kind[Meeting]):
    name = "meeting"
    model = Meeting
    inputs = ("date", "start", "end", "time_zone", "notes", "nodes", "attendees")

    def prepare(self, writer: Writer, record: Meeting, changed: Collection[str]) -> None:
        if record.start and record.end and overnight(record.start, record.end) > LONGEST_NIGHT:
            message = _(
                "A meeting cannot end before it starts. One that passes midnight lasts 16 hours at most."
            )
            raise Invalid({"end": message})
        if "time_zone" in changed and record.time_zone not in available_timezones():
            raise Invalid({"time_zone": _("Name a time zone such as America/Sao_Paulo.")})


class QuestionKind(Kind[Question]):
    name = "question"
    model = Question
    inputs = ("row", "text", "owner", "answer")


class CommentKind(Kind[Comment]):
    name = "comment"
    model = Comment
    inputs = ("row", "text")
    results = recorded = ("author", "written")
    parent = "row"

    def allows(self, writer: Writer, record: Comment, fields: Collection[str] | None) -> bool:
        """Any member may comment. Only the author may reword a comment, and editors may remove it."""
        is_own = record.author in ("", writer.user.username)
        return is_own or (has_role(writer.role, Role.EDITOR) and (fields is None or record._state.adding))

    def prepare(self, writer: Writer, record: Comment, changed: Collection[str]) -> None:
        record.author = record.author or writer.user.username
