"""The study's safeguards, each with the rows that cite it."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, QueryDict

from hazop.extensions import PageData
from hazop.methods.text import fold
from hazop.models import Row, Safeguard, Study
from hazop.services.row_numbers import NUMBER_FIELDS, number_from
from hazop.views.access import in_study
from hazop.views.pages import study_page
from hazop.views.paging import about_page, keys_of, on_page, page_of, place_in_register

SAFEGUARDS_A_PAGE = 100
_MOST_WORDS = 20


def rows_by(field: str, rows: QuerySet[Row]) -> dict[int, list[tuple[int, str]]]:
    """By the id of each record that `field` reaches, the id and number of its rows."""
    found = defaultdict(list)
    cited: Iterable[Any] = rows.order_by(*Row.WORKSHEET_ORDER).values_list(field, "id", *NUMBER_FIELDS)
    for target, row_id, *number in cited:
        if target is not None:
            found[target].append((row_id, number_from(number)))
    return found


def load_safeguards(study: Study, query: QueryDict) -> PageData:
    """A page of those that have all the words of `q`."""
    every = found = Safeguard.objects.filter(study=study)
    for word in fold(query.get("q", "").replace("\0", "")).split()[:_MOST_WORDS]:
        found = found.filter(folded__contains=word)
    page = page_of(keys_of(found), SAFEGUARDS_A_PAGE, query)
    shown = on_page(every, page, query)
    rows = rows_by("safeguards", Row.objects.filter(safeguards__in=shown))
    return PageData([shown], {"rows": rows, "page": about_page(page)})


@in_study()
def safeguards(request: HttpRequest, study: Study) -> HttpResponse:
    every = study.safeguard_set.all()
    context = {"searches": "q" in request.GET or every[SAFEGUARDS_A_PAGE:].exists()}
    place = place_in_register(request, every, "q")
    return study_page(request, study, "hazop/safeguards.html", context, loader="safeguards", parameters=place)
