"""Changing a study's matrix, and rating its rows again."""

from collections import Counter
from collections.abc import Mapping, Sequence
from operator import attrgetter
from typing import Any

from django.utils.translation import gettext as _

from hazop.methods.matrix import Matrix
from hazop.methods.moves import SCALES, Mover, Moves, codes_of, codes_used
from hazop.methods.rating import Ratings, assess, is_blank
from hazop.models import Change, Row, Study
from hazop.services.errors import Invalid
from hazop.services.writer import Writer


class LevelsInUse(Invalid):
    """The new matrix has no place for levels that rows still use."""

    code = "levels_in_use"

    def __init__(self, counts: Counter[tuple[str, str]]) -> None:
        names = {
            "likelihood": _("likelihood"),
            "severity": _("severity"),
            "category": _("category"),
            "detection": _("detection"),
            "quantity": _("a quantity of"),
        }
        message = _("Say where the rows with %(scale)s “%(code)s” go (ratings: %(count)d).")
        self.levels = [
            {"scale": scale, "code": code, "count": count} for (scale, code), count in sorted(counts.items())
        ]
        messages = [message % (level | {"scale": names[str(level["scale"])]}) for level in self.levels]
        super().__init__({"matrix_moves": messages})

    def details(self) -> dict[str, Any]:
        return super().details() | {"levels_in_use": self.levels}


def change_matrix(writer: Writer, values: Mapping[str, Any], moves: Any = None) -> None:
    """Updates the study with `values`, then carries each row's levels over by `moves`."""
    old, old_preset = writer.study.risk_matrix, writer.study.matrix
    writer.update(writer.study, values)
    new = writer.study.risk_matrix
    moves = clean_moves(new, {} if moves is None else moves)
    # Moves belong to the change of matrix that they come with, so a request sent twice moves nothing more.
    if {"matrix", "matrix_definition"} & set(values) and old.definition == new.definition:
        return
    # "I" is the least severity of one preset and the worst of another, so a code alone proves nothing.
    strange = {
        scale
        for scale in ("likelihood", "severity")
        if writer.study.matrix != old_preset and codes_of(old, scale) != codes_of(new, scale)
    }
    if strange or any(moves.values()):
        writer.derive(_rated_again(writer, Mover(old, new, moves, strange)), derived=False)


def rate_again_on_new_matrix(writer: Writer, changes: Sequence[Change]) -> None:
    if any(
        c.kind == "study" and c.action == c.Action.UPDATE and c.touches("matrix_definition") for c in changes
    ):
        rate_again(writer)


def rate_again(writer: Writer) -> None:
    matrix = writer.study.risk_matrix
    writer.derive(_rated_again(writer, Mover(matrix, matrix, {})))


def levels_in_use(study: Study) -> dict[str, Counter[str]]:
    """By scale and code, how many ratings have it."""
    counts: dict[str, Counter[str]] = {scale: Counter() for scale in SCALES}
    for ratings in Row.objects.filter(study=study).values_list("ratings", flat=True):
        for rating in ratings.values():
            for scale, codes in codes_used(rating).items():
                counts[scale].update(codes)
    return counts


def _rated_again(writer: Writer, mover: Mover) -> list[tuple[Row, dict[str, Ratings]]]:
    results = []
    rows = Row.objects.filter(study=writer.study).only("ratings", "key", "version", "study", "cause")
    # Sorted here, and not under the lock. The log's index of records takes them quickest in this order.
    for row in sorted(rows, key=attrgetter("id")):
        ratings = {stage: mover.moved(rating) for stage, rating in row.ratings.items()}
        results.append((row, {stage: rating for stage, rating in ratings.items() if not is_blank(rating)}))
    if mover.unplaced:
        raise LevelsInUse(mover.unplaced)
    assess(mover.new, [rating for _row, ratings in results for rating in ratings.values()])
    return [(row, {"ratings": ratings}) for row, ratings in results]


def clean_moves(matrix: Matrix, moves: Any) -> Moves:
    if not isinstance(moves, dict) or not all(s in SCALES and isinstance(m, dict) for s, m in moves.items()):
        raise Invalid(
            {"matrix_moves": _("Give an object of old and new codes for each of: %s.") % ", ".join(SCALES)}
        )
    for scale, pairs in moves.items():
        for target in pairs.values():
            if target is not None and target not in codes_of(matrix, scale):
                message = _("“%(code)s” is not a level of the new matrix.") % {
                    "code": ascii(target).strip("'")
                }
                raise Invalid({"matrix_moves": message})
    return moves
