"""The end-of-day summary."""

from collections import defaultdict
from dataclasses import asdict, dataclass
from datetime import UTC, date, datetime, time, timedelta
from typing import Any
from zoneinfo import ZoneInfo

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone

from hazop.methods.pace import LAST_MINUTE, Pace, Period, overnight, pace
from hazop.models import Change, Deviation, Meeting, Node, Participant, Question, Recommendation, Row
from hazop.services.kinds import kind_of

# A mistyped year must not overflow.
_EARLIEST, _LATEST = date(2, 1, 1), date(9998, 1, 1)
# Only a place for the cursor, or for a question.
_BLANK_ROW = Q(consequence="", ratings={}, safeguards=None, recommendations=None, same_as=None)


@dataclass(frozen=True)
class DaySummary:
    date: date
    meetings: list[Meeting]
    # By discipline.
    attendance: dict[str, list[str]]
    # Each node with the deviations finished in it that day.
    covered: list[tuple[Node, list[Deviation]]]
    new_rows: int
    new_recommendations: list[Recommendation]
    open_questions: list[Question]
    pace: Pace

    def as_json(self) -> dict[str, Any]:
        return {
            "date": self.date.isoformat(),
            "meetings": [meeting.id for meeting in self.meetings],
            "attendance": self.attendance,
            "covered": [
                {"node": node.id, "title": node.title, "finished_deviations": [each.id for each in finished]}
                for node, finished in self.covered
            ],
            "new_rows": self.new_rows,
            "new_recommendations": kind_of(Recommendation).snapshots(self.new_recommendations),
            "open_questions": kind_of(Question).snapshots(self.open_questions),
            "pace": asdict(self.pace),
        }


def summarise_day(meeting: Meeting) -> DaySummary:
    """Every meeting of that date. The pace and the open questions are those of the study as it is now."""
    study = meeting.study
    all_meetings = list(Meeting.objects.filter(study=study).order_by("date", "start", "id"))
    meetings = [each for each in all_meetings if each.date == meeting.date]
    day = _working_day(meeting, all_meetings)
    created = Change.objects.filter(study=study, action="create", edit__time__range=day, edit__purpose="do")
    # What came with the study, from a file or an example, is not the day's work.
    created = created.exclude(edit__in=study.changes.filter(sequence=1).values("edit"))

    finishes = _finishes(meeting.study_id)
    finished_today = [key for key, when in finishes.items() if day[0] <= when <= day[1]]
    by_node = defaultdict(list)
    for deviation in Deviation.objects.filter(pk__in=finished_today).order_by("position"):
        by_node[deviation.node_id].append(deviation)
    nodes = Node.objects.filter(study=study).order_by("position")
    covered = nodes.filter(Q(meetings__in=meetings) | Q(pk__in=by_node)).distinct()

    attendance = defaultdict(list)
    for person in (
        Participant.objects.filter(meetings__in=meetings).distinct().order_by("discipline", "position")
    ):
        attendance[person.discipline].append(person.name)
    new = {name: created.filter(kind=name).values("record_id") for name in ("row", "recommendation")}
    questions = Question.objects.filter(study=study, answer="").select_related("row__cause__deviation__node")
    return DaySummary(
        date=meeting.date,
        meetings=meetings,
        attendance=dict(attendance),
        covered=[(node, by_node[node.id]) for node in covered],
        new_rows=Row.objects.filter(pk__in=new["row"]).exclude(_BLANK_ROW).count(),
        new_recommendations=_still_standing(
            Recommendation.objects.filter(pk__in=new["recommendation"]), meeting.study_id, day[0]
        ),
        open_questions=list(questions.order_by("id")),
        pace=pace(
            filter(None, map(_period, all_meetings)),
            finishes.values(),
            list(nodes.values_list("deviation_count", "finished_count")),
        ),
    )


def _still_standing(new: QuerySet[Recommendation], study_id: int, since: datetime) -> list[Recommendation]:
    """Without those that only a deleted row cited."""
    deleted = Change.objects.filter(study=study_id, kind="row", action="delete", edit__time__gte=since)
    cited = {
        each
        for before in deleted.values_list("before", flat=True)
        for each in (before or {})["recommendations"]
    }
    stranded = cited.intersection(new.filter(rows=None).values_list("id", flat=True))
    return [each for each in new.order_by("number") if each.id not in stranded]


def _finishes(study_id: int) -> dict[int, datetime]:
    """When each was first finished. One that came with its node, from a file or a copy, never was."""
    finished = Deviation.objects.filter(study=study_id).exclude(status=Deviation.Status.OPEN)
    changes = Change.objects.filter(
        Q(action="update", before__status="open") | Q(action="create", after__no_credible_cause=True),
        kind="deviation",
        record_id__in=finished.values("id"),
        edit__purpose="do",
    )
    with_nodes = Change.objects.filter(study=study_id, kind="node", action="create").values("edit")
    born_so = Change.objects.filter(
        kind="deviation", record_id=OuterRef("record_id"), edit=OuterRef("edit"), action="create"
    ).filter(edit__in=with_nodes)
    return dict(changes.exclude(Exists(born_so)).order_by("-sequence").values_list("record_id", "edit__time"))


def _working_day(meeting: Meeting, all_meetings: list[Meeting]) -> Period:
    """The meeting's date. The small hours go with the day on which their meeting began."""
    first, last = _moment(meeting, time.min), _moment(meeting, time.max)
    for each in all_meetings:
        if end := _end(each):
            if each.date == meeting.date:
                last = max(last, end + LAST_MINUTE - timedelta.resolution)
            elif each.date < meeting.date:
                first = max(first, end + LAST_MINUTE)
    return first, last


def _moment(meeting: Meeting, clock: time, days_later: int = 0) -> datetime:
    """In UTC, so that a night on which the clocks change has its true length."""
    day = min(max(meeting.date, _EARLIEST), _LATEST) + timedelta(days_later)
    return datetime.combine(day, clock, ZoneInfo(meeting.time_zone)).astimezone(UTC)


def _end(meeting: Meeting) -> datetime | None:
    if meeting.start is None or meeting.end is None:
        return None
    return _moment(meeting, meeting.end, days_later=bool(overnight(meeting.start, meeting.end)))


def _period(meeting: Meeting) -> Period | None:
    """Only the part that has passed. A meeting with no end counts on its own day, and is unknown after it."""
    now, midnight = timezone.now(), _moment(meeting, time.max)
    if meeting.start is None or (meeting.end is None and now > midnight):
        return None
    start, end = _moment(meeting, meeting.start), min(_end(meeting) or midnight, now)
    return (start, end) if start < end else None
