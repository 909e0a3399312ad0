from django.urls import reverse
from django.utils.http import urlencode

from audit.check.findings import Place

_OWN_PAGES = {"lopa_scenario": "lopa-scenario", "safety_function": "sil-function"}
# In place of a column: the finding is put right in the SIL register.
REGISTER = "sil_register"
COMPLETENESS = "completeness"
_IN_PLACE_OF_COLUMNS = {COMPLETENESS: "coverage", REGISTER: "sil-functions", "sil_service": "sil-service"}


def cell_link(study_id: int, place: Place, column: str, line: str = "") -> str:
    if column in _IN_PLACE_OF_COLUMNS:
        return reverse(_IN_PLACE_OF_COLUMNS[column], args=[study_id])
    if place.kind in _OWN_PAGES:
        page = reverse(_OWN_PAGES[place.kind], args=[study_id, place.key])
        return f"{page}?{urlencode({'at': line, 'column': column})}" if line else page
    if place.kind == "consequence_group":
        return f"{reverse('bow-ties', args=[study_id])}?{urlencode({'at': place.key})}"
    address = reverse("go", args=[study_id, place.kind, place.id])
    return f"{address}?{urlencode({'column': column})}" if column else address
