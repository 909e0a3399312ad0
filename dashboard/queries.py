"""What a page or an API call may ask of the dashboard, and the answers that need the database."""

from collections.abc import Sequence
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils.cache import get_conditional_response
from django.utils.translation import gettext as _
from rest_framework import serializers

from dashboard.methods.figures import Figures
from dashboard.methods.table import Ints
from dashboard.pictures import FORMATS, NAMES, THEMES, picture_of
from dashboard.studies import figures_of
from hazop.methods.rating import STAGES
from hazop.models import Row, Study
from hazop.services.errors import Invalid, Missing
from hazop.services.kinds import Values


class Scope(serializers.Serializer[Any]):
    node = serializers.IntegerField(required=False, help_text="Only this node.")
    stage = serializers.ChoiceField(
        STAGES, default=None, help_text="`current`, unless only another is rated."
    )


class RowChoice(Scope):
    show = serializers.ChoiceField(
        ["ranked", "differing", "incomplete", "unrated"],
        default="ranked",
        help_text="`differing` has a fuzzy value that is not its class. `incomplete` lacks a level.",
    )
    likelihood = serializers.CharField(required=False, help_text="With `severity`: one cell of the matrix.")
    severity = serializers.CharField(required=False)
    risk = serializers.CharField(required=False, help_text="One class.")
    offset = serializers.IntegerField(min_value=0, default=0)


class PictureChoice(Scope):
    theme = serializers.ChoiceField(list(THEMES), default="light")


def asked(shape: type[Scope], query: Any) -> Values:
    choice = shape(data={name: value for name, value in query.items() if value})
    if not choice.is_valid():
        raise Invalid(choice.errors)
    return dict(choice.validated_data)


def narrowed(figures: Figures, choice: Values) -> Figures:
    if "node" not in choice:
        return figures
    if choice["node"] not in figures.nodes:
        raise Missing(field="node")
    return figures.of_node(choice["node"])


def figures_for(study: Study, choice: Values) -> Figures:
    return narrowed(figures_of(study, choice["stage"]), choice)


def chosen_rows(figures: Figures, choice: Values) -> Ints:
    matrix = figures.matrix
    scales = {"likelihood": matrix.likelihood_ranks, "severity": matrix.severity_ranks}
    in_cell = bool(scales.keys() & choice.keys())
    wanted = scales if in_cell else {"risk": matrix.class_ranks} if "risk" in choice else {}
    for name, codes in wanted.items():
        if choice.get(name) not in codes:
            raise Invalid({name: _("Use one of: %(codes)s.") % {"codes": ", ".join(codes)}})
    if in_cell:
        return figures.in_cell(choice["likelihood"], choice["severity"])
    if "risk" in choice or choice["show"] == "unrated":
        return figures.in_class(choice.get("risk"))
    return {"ranked": figures.ranked, "differing": figures.differing, "incomplete": figures.incomplete}[
        choice["show"]
    ]()


def listed(figures: Figures, ids: Sequence[int]) -> list[Values]:
    """The rows' words, with the levels that placed them in the matrix."""
    rows = Row.objects.select_related("cause__deviation__node").in_bulk(ids)
    return [_line(figures, rows[each]) for each in ids if each in rows]


def _line(figures: Figures, row: Row) -> Values:
    rating = row.ratings.get(figures.stage, {})
    likelihood, severity = figures.table.levels_of(rating)
    return {
        "id": row.id,
        "number": row.number,
        "node_title": row.cause.deviation.node.title,
        "deviation_text": row.cause.deviation.text,
        "cause_text": row.cause.text,
        "consequence": row.consequence,
        "likelihood": likelihood,
        "severity": severity,
        **{name: rating.get(name) for name in ("frequency", "detection", "risk", "fuzzy_risk", "rpn")},
        "flags": rating.get("flags", []),
    }


def picture_response(request: HttpRequest, study: Study, name: str, file_format: str) -> HttpResponse:
    choice = asked(PictureChoice, request.GET)
    known = name in NAMES and file_format in FORMATS
    picture = picture_of(figures_for(study, choice), name) if known else None
    if picture is None:
        raise Missing(_("This study has no such picture."))
    tag = f'"{picture.digest}-{choice["theme"]}"'
    response = get_conditional_response(request, etag=tag) or HttpResponse(
        picture.render(file_format, choice["theme"]), FORMATS[file_format]
    )
    response["ETag"] = tag
    # An address that names the picture's data always gives the same picture.
    lasts = request.GET.get("v") == picture.digest
    response["Cache-Control"] = "private, max-age=86400, immutable" if lasts else "private, no-cache"
    return response
