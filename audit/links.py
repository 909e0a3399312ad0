from django.urls import reverse
from django.utils.http import urlencode

from audit.check.findings import Place


def cell_link(study_id: int, place: Place, column: str) -> str:
    address = reverse("go", args=[study_id, place.kind, place.id])
    return f"{address}?{urlencode({'column': column})}" if column else address
