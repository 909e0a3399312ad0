"""The end-of-day summary."""

from collections import defaultdict
from dataclasses import asdict, dataclass
from datetime import date, datetime, time
from typing import Any
from zoneinfo import ZoneInfo

from django.db.models import Exists, OuterRef, Q
from django.utils import timezone

from hazop.methods.pace import Pace, Period, pace
from hazop.models import Change, Deviation, Meeting, Node, Participant, Question, Recommendation, Row
from hazop.services.kinds import kind_of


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
    day = (_moment(meeting, time.min), _moment(meeting, time.max))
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
        new_rows=Row.objects.filter(pk__in=new["row"]).count(),
        new_recommendations=list(
            Recommendation.objects.filter(pk__in=new["recommendation"]).order_by("number")
        ),
        open_questions=list(questions.order_by("id")),
        pace=pace(
            filter(None, map(_period, all_meetings)),
            finishes.values(),
            list(nodes.values_list("deviation_count", "finished_count")),
        ),
    )


def _finishes(study_id: int) -> dict[int, datetime]:
    """When each finished deviation first left the open state. One that was imported or copied never did."""
    finished = Deviation.objects.filter(study=study_id).exclude(status=Deviation.Status.OPEN)
    changes = Change.objects.filter(
        kind="deviation", record_id__in=finished.values("id"), action="update", before__status="open"
    )
    born_so = Change.objects.filter(
        kind="deviation", record_id=OuterRef("record_id"), edit=OuterRef("edit"), action="create"
    )
    return dict(changes.exclude(Exists(born_so)).order_by("-sequence").values_list("record_id", "edit__time"))


def _moment(meeting: Meeting, clock: time) -> datetime:
    return datetime.combine(meeting.date, clock, ZoneInfo(meeting.time_zone))


def _period(meeting: Meeting) -> Period | None:
    """Only the part that has passed. A meeting with no end counts on its own day, and is unknown after it."""
    now = timezone.now()
    if meeting.start is None or (meeting.end is None and now > _moment(meeting, time.max)):
        return None
    start, end = _moment(meeting, meeting.start), min(_moment(meeting, meeting.end or time.max), now)
    return (start, end) if start < end else None
