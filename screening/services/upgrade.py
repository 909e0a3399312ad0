"""Correcting the FURIA results of an earlier release, and telling members which changed."""

from collections.abc import Iterator, Mapping
from typing import Any

from hazop.services.writer import Writer
from lopa.services.corrections import Told, tell
from screening.models import Screening
from screening.services.screenings import recalculate_study
from screening.services.wording import in_words


def correct_study(writer: Writer) -> None:
    recalculate_study(writer)
    tell_of_screenings(writer)


def tell_of_screenings(writer: Writer) -> None:
    def screenings(before: Mapping[int, Any]) -> Iterator[Told]:
        for each in Screening.objects.filter(study=writer.study).select_related(
            "row__cause__deviation__node"
        ):
            if before.get(each.id):
                old, new = in_words(each.accident, before[each.id]), in_words(each.accident, each.result)
                why = [f"{name}: {value}." for name, value in new.inputs if (name, value) not in old.inputs]
                why += [f"{new.advice}."] if new.band_code == "incomplete" else []
                why += [warning for warning in new.warnings if warning not in old.warnings]
                sides = (f"{side.risk} {side.band}".strip() for side in (old, new))
                name = f"FURIA {each.row.number} {new.accident}"
                yield Told(each.id, name, next(sides), next(sides), " ".join(why))

    tell(writer, "screening", "result", screenings)
