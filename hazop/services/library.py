"""A study's libraries: its method's, with the team's edits."""

from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers

from hazop.models import Deviation, Node, Study
from hazop.services.errors import Invalid
from hazop.services.writer import Writer
from hazop.study_methods import METHODS
from hazop.study_methods.library import Grid


def _texts(most: int) -> serializers.ListField:
    return serializers.ListField(
        child=serializers.CharField(max_length=300, allow_blank=True), max_length=most
    )


class LibraryGrid(serializers.Serializer[Any]):
    guide_words = _texts(20)
    parameters = _texts(100)
    deviations = serializers.ListField(child=_texts(20), help_text="By parameter, then by guide word.")

    def validate(self, attrs: Any) -> Any:
        if [len(row) for row in attrs["deviations"]] != [len(attrs["guide_words"])] * len(
            attrs["parameters"]
        ):
            raise serializers.ValidationError(_("Each parameter needs a cell for each guide word."))
        return attrs


def grid_names(method: str) -> dict[str, str]:
    return {name: str(library.label) for name, library in METHODS[method].libraries.items()}


def library_of(study: Study) -> dict[str, Grid]:
    return {
        name: study.library.get(name) or each.grid() for name, each in study.study_method.libraries.items()
    }


def clean_library(sent: dict[str, Any]) -> dict[str, Any]:
    cleaned, known = {}, [name for method in METHODS.values() for name in method.libraries]
    for name, grid in sent.items():
        serializer = LibraryGrid(data=grid)
        if name not in known:
            raise Invalid({name: _("The grids are: %s.") % ", ".join(known)})
        if not serializer.is_valid():
            raise Invalid({name: serializer.errors})
        cleaned[name] = dict(serializer.validated_data)
    return cleaned


def deviations_in(grid: Grid) -> list[dict[str, str]]:
    return [
        {"text": text, "guide_word": guide_word, "parameter": parameter}
        for parameter, texts in zip(grid["parameters"], grid["deviations"], strict=True)
        for guide_word, text in zip(grid["guide_words"], texts, strict=True)
        if text
    ]


def add_deviations(writer: Writer, node: Node, grid_name: Any) -> None:
    grids = library_of(writer.study)
    if not isinstance(grid_name, str) or grid_name not in grids:
        raise Invalid({"library": _("The grids are: %s.") % ", ".join(grids)})
    grid = grids[grid_name]
    # A deviation with a cause counts as examined, so causes wait until the team chooses them.
    offers_causes = writer.study.study_method.libraries[grid_name].offers_causes
    topics = [{"text": topic} for topic in grid["parameters"] if topic]
    for values in topics if offers_causes else deviations_in(grid):
        writer.create(Deviation, {"node": node, **values})
