from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404

from hazop.extensions import PageData
from hazop.models import Meeting, Node, Participant, Question, Study
from hazop.services.summary import summarise_day
from hazop.views.access import in_study
from hazop.views.pages import study_page
from hazop.views.registers import rows_by


def load_meetings(study: Study, query: QueryDict) -> PageData:
    return PageData([Meeting.objects.all(), Participant.objects.all(), Node.objects.all()])


def load_questions(study: Study, query: QueryDict) -> PageData:
    asked = study.row_set.filter(pk__in=study.question_set.values("row"))
    return PageData([Question.objects.all()], {"rows": rows_by("id", asked)})


@in_study()
def meetings(request: HttpRequest, study: Study) -> HttpResponse:
    return study_page(request, study, "hazop/meetings.html", loader="meetings")


@in_study()
def participants(request: HttpRequest, study: Study) -> HttpResponse:
    return study_page(request, study, "hazop/participants.html", loader="meetings")


@in_study()
def questions(request: HttpRequest, study: Study) -> HttpResponse:
    return study_page(request, study, "hazop/questions.html", loader="questions")


@in_study()
def summary(request: HttpRequest, study: Study, key: str) -> HttpResponse:
    day = summarise_day(get_object_or_404(Meeting, study=study, key=key))
    return study_page(request, study, "hazop/summary.html", {"day": day}, tab="meetings")
