"""The grids of guide words and parameters that give a new node its deviations."""

from typing import Any, TypedDict

from django.utils.translation import gettext as _
from rest_framework import serializers

from hazop.models import Deviation, Node, Study
from hazop.services.errors import Invalid
from hazop.services.writer import Writer


class Grid(TypedDict):
    """`deviations[parameter][guide word]` is a text, or "" where the pair means nothing."""

    guide_words: list[str]
    parameters: list[str]
    deviations: list[list[str]]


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
    if method == Study.Method.APR:
        return {"hazards": _("Checklist of hazards")}
    return {"continuous": _("Continuous process"), "batch": _("Batch process")}


def library_of(study: Study) -> dict[str, Grid]:
    return {name: study.library.get(name) or _DEFAULTS[name]() for name in grid_names(study.method)}


def clean_library(sent: dict[str, Any]) -> dict[str, Any]:
    cleaned = {}
    for name, grid in sent.items():
        serializer = LibraryGrid(data=grid)
        if name not in _DEFAULTS:
            raise Invalid({name: _("The grids are: %s.") % ", ".join(_DEFAULTS)})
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
    for values in deviations_in(grids[grid_name]):
        writer.create(Deviation, {"node": node, **values})


def _grid(guide_words: list[str], rows: dict[str, dict[int, str]]) -> Grid:
    cells = [[row.get(column, "") for column in range(len(guide_words))] for row in rows.values()]
    return {"guide_words": guide_words, "parameters": list(rows), "deviations": cells}


_NO, _MORE, _LESS, _REVERSE, _AS_WELL_AS, _PART_OF, _OTHER_THAN, _EARLY, _LATE = range(9)


def _guide_words() -> list[str]:
    return [_("None"), _("More"), _("Less"), _("Reverse"), _("As well as"), _("Part of"), _("Other than")]


def _conditions() -> dict[str, dict[int, str]]:
    return {
        _("Pressure"): {_MORE: _("High pressure"), _LESS: _("Low pressure")},
        _("Temperature"): {_MORE: _("High temperature"), _LESS: _("Low temperature")},
        _("Level"): {_MORE: _("High level"), _LESS: _("Low level")},
    }


def _continuous() -> Grid:
    flow = {
        _NO: _("No flow"),
        _MORE: _("More flow"),
        _LESS: _("Less flow"),
        _REVERSE: _("Reverse flow"),
        _OTHER_THAN: _("Misdirected flow"),
    }
    others = {
        _("Composition"): {_AS_WELL_AS: _("Contamination"), _OTHER_THAN: _("Wrong composition")},
        _("Containment"): {_NO: _("Loss of containment")},
        _("Utilities"): {_NO: _("Loss of utilities")},
        _("Operation"): {_OTHER_THAN: _("Start-up, shutdown and maintenance")},
    }
    return _grid(_guide_words(), {_("Flow"): flow} | _conditions() | others)


def _batch() -> Grid:
    steps = {
        _("Charge"): {
            _NO: _("Nothing charged"),
            _MORE: _("Too much charged"),
            _LESS: _("Too little charged"),
            _AS_WELL_AS: _("Contamination"),
            _OTHER_THAN: _("Wrong material"),
        },
        _("Step"): {
            _NO: _("Step left out"),
            _REVERSE: _("Steps out of order"),
            _PART_OF: _("Step not finished"),
            _EARLY: _("Step too early"),
            _LATE: _("Step too late"),
        },
        _("Duration"): {_MORE: _("Step too long"), _LESS: _("Step too short")},
        _("Mixing"): {_NO: _("No mixing"), _LESS: _("Poor mixing")},
        _("Reaction"): {_NO: _("No reaction"), _MORE: _("Runaway reaction"), _AS_WELL_AS: _("Side reaction")},
    }
    return _grid([*_guide_words(), _("Early"), _("Late")], steps | _conditions())


def _hazards() -> Grid:
    families = {
        _("Flammable release"): [
            _("Small release of flammable material"),
            _("Large release of flammable material"),
        ],
        _("Toxic release"): [_("Small release of toxic material"), _("Large release of toxic material")],
        _("Pollution"): [_("Spill to soil or water")],
        _("Internal explosion"): [_("Flammable mixture inside equipment")],
        _("Stored energy"): [_("Overpressure"), _("Vacuum"), _("Runaway reaction")],
        _("Exposure"): [_("Very hot or very cold material"), _("Lack of oxygen"), _("Electric shock")],
        _("Impact"): [_("Dropped load"), _("Collision of a vehicle or ship")],
        _("Outside events"): [_("Fire nearby"), _("Severe weather or flood"), _("Loss of utilities")],
    }
    return _grid([""] * 3, {family: dict(enumerate(hazards)) for family, hazards in families.items()})


_DEFAULTS = {"continuous": _continuous, "batch": _batch, "hazards": _hazards}
