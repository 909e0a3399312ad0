"""Correcting classes that were stored when the worst severity governed, and not the worst class."""

from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import Any

from django.utils.translation import gettext as _

from hazop.methods.matrix import Matrix
from hazop.methods.rating import STAGES
from hazop.models import Row
from hazop.services.matrices import rate_again
from hazop.services.wording import matrix_in_language
from hazop.services.writer import Writer
from lopa.services.corrections import Told, tell


def correct_classes(writer: Writer) -> None:
    matrix = writer.study.risk_matrix
    if _worsens_with_severity(matrix):
        return

    def classes(ratings: Mapping[str, Any]) -> str:
        names = {
            each["code"]: each["name"] or each["code"]
            for each in matrix_in_language(matrix.definition)["classes"]
        }
        return " / ".join(names.get(ratings[stage]["risk"], "–") for stage in STAGES if stage in ratings)

    def describe(before: Mapping[int, Any]) -> Iterator[Told]:
        why = _("The category with the worst class governs, even where another has a worse severity.")
        for row in Row.objects.select_related("cause__deviation__node").in_bulk(before).values():
            yield Told(row.id, _("row %s") % row.number, classes(before[row.id]), classes(row.ratings), why)

    rate_again(writer)
    tell(writer, "row", "ratings", describe)


def _worsens_with_severity(matrix: Matrix) -> bool:
    """Nearly every matrix does, and then the two rules agree."""
    columns = zip(*matrix.definition["cells"], strict=True)
    ranks = ([matrix.class_ranks[code] for code in column if code] for column in columns)
    return all(lower <= higher for column in ranks for lower, higher in pairwise(column))
