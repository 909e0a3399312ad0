from django.http import HttpRequest, HttpResponse, JsonResponse, QueryDict

from checklists.models import Answer, Checklist, ChecklistQuestion, Incident
from checklists.rows import numbers_of, rows_named
from checklists.shipped import SHIPPED
from hazop.extensions import PageData
from hazop.models import Recommendation, Row, Study
from hazop.views.access import in_study
from hazop.views.pages import study_page


def load_checklists(study: Study, query: QueryDict) -> PageData:
    cited = ChecklistQuestion.objects.filter(study=study).values("recommendations")
    return PageData(
        [
            Checklist.objects.all(),
            ChecklistQuestion.objects.all(),
            Recommendation.objects.filter(pk__in=cited),
        ]
    )


def load_incidents(study: Study, query: QueryDict) -> PageData:
    linked = Row.objects.filter(study=study, pk__in=Incident.objects.filter(study=study).values("rows"))
    return PageData([Incident.objects.all(), linked], {"numbers": numbers_of(linked)})


@in_study()
def checklists(request: HttpRequest, study: Study) -> HttpResponse:
    config = {
        "shipped": {name: str(each.title) for name, each in SHIPPED.items()},
        "answers": [(code, str(label)) for code, label in Answer.choices],
        "states": {code: str(label) for code, label in ChecklistQuestion.State.choices},
    }
    return study_page(request, study, "checklists/checklists.html", loader="checklists", config=config)


@in_study()
def incidents(request: HttpRequest, study: Study) -> HttpResponse:
    return study_page(request, study, "checklists/incidents.html", loader="incidents")


@in_study()
def rows_to_link(request: HttpRequest, study: Study) -> HttpResponse:
    found = rows_named(study, request.GET.get("q", ""))
    results = [{"key": row.key, "number": number, "text": row.consequence[:200]} for number, row in found]
    return JsonResponse({"results": results})
