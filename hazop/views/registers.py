"""The study's safeguards, each with the rows that cite it."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, QueryDict

from hazop.extensions import PageData
from hazop.models import Row, Safeguard, Study
from hazop.services.row_numbers import NUMBER_FIELDS, number_from
from hazop.views.access import in_study
from hazop.views.pages import study_page


def rows_by(field: str, rows: QuerySet[Row]) -> dict[int, list[tuple[int, str]]]:
    """By the id of each record that `field` reaches, the id and number of its rows."""
    found = defaultdict(list)
    cited: Iterable[Any] = rows.order_by(*Row.WORKSHEET_ORDER).values_list(field, "id", *NUMBER_FIELDS)
    for target, row_id, *number in cited:
        if target is not None:
            found[target].append((row_id, number_from(number)))
    return found


def load_safeguards(study: Study, query: QueryDict) -> PageData:
    return PageData([Safeguard.objects.all()], {"rows": rows_by("safeguards", study.row_set.all())})


@in_study()
def safeguards(request: HttpRequest, study: Study) -> HttpResponse:
    return study_page(request, study, "hazop/safeguards.html", loader="safeguards")
