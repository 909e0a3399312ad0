"""What makes a valid matrix. These serializers also describe it in the OpenAPI document."""

import json
from itertools import pairwise
from typing import Any, cast

from django.utils.translation import gettext as _
from rest_framework import serializers

from fuzzyrisk import DEFUZZIFIERS, SHAPES
from hazop.methods.matrix import OVERALL, TOLERABILITIES, MatrixDefinition
from hazop.methods.text import fold
from hazop.services.errors import Invalid
from hazop.services.numbers import Frequency

_FEWEST_LEVELS, _MOST_LEVELS = 2, 10


def _text(longest: int) -> serializers.CharField:
    return serializers.CharField(max_length=longest, allow_blank=True, default="")


class Level(serializers.Serializer[Any]):
    code = serializers.CharField(max_length=30)
    name = _text(100)


class LikelihoodLevel(Level):
    description = _text(2000)
    lower_limit = Frequency(allow_null=True, default=None, help_text="A year. The first level has none.")


class SeverityLevel(Level):
    descriptions = serializers.DictField(child=_text(2000), default=dict, help_text="By category.")
    tolerable_frequency = Frequency(allow_null=True, default=None)


class RiskClass(Level):
    colour = serializers.RegexField(r"\A#[0-9a-fA-F]{6}\Z")
    tolerability = serializers.ChoiceField(TOLERABILITIES)


class FuzzyOptions(serializers.Serializer[Any]):
    shape = serializers.ChoiceField(SHAPES, default=SHAPES[0])
    defuzzifier = serializers.ChoiceField(DEFUZZIFIERS, default=DEFUZZIFIERS[0])


class RiskMatrix(serializers.Serializer[Any]):
    """Every scale runs from the least to the worst. `cells[severity][likelihood]` is a class's code."""

    likelihoods = LikelihoodLevel(many=True)
    severities = SeverityLevel(many=True)
    categories = Level(many=True)
    classes = RiskClass(many=True)
    cells = serializers.ListField(child=serializers.ListField(child=serializers.CharField(allow_null=True)))
    fuzzy = FuzzyOptions()


def clean_matrix(sent: Any) -> MatrixDefinition:
    serializer = RiskMatrix(data=sent)
    if not serializer.is_valid():
        raise Invalid(serializer.errors)
    definition = cast(MatrixDefinition, json.loads(json.dumps(serializer.validated_data)))
    _check_scales(definition)
    _check_bands(definition)
    _check_cells(definition)
    categories = {category["code"] for category in definition["categories"]}
    for level in definition["severities"]:
        level["descriptions"] = {k: text for k, text in level["descriptions"].items() if k in categories}
    return definition


def _check_scales(definition: Any) -> None:
    for scale in ("likelihoods", "severities", "classes", "categories"):
        codes = [fold(level["code"]) for level in definition[scale]]
        fewest = 0 if scale == "categories" else _FEWEST_LEVELS
        if not fewest <= len(codes) <= _MOST_LEVELS:
            message = _("A scale has from %(fewest)d to %(most)d levels.")
            raise Invalid({scale: message % {"fewest": fewest, "most": _MOST_LEVELS}})
        taken = [OVERALL] if scale == "categories" else []
        for level, code in zip(definition[scale], codes, strict=True):
            if code in taken:
                raise Invalid({scale: _("The code “%(code)s” is already taken.") % level})
            taken.append(code)
    order = [TOLERABILITIES.index(each["tolerability"]) for each in definition["classes"]]
    if order != sorted(order):
        raise Invalid({"classes": _("List the classes from the most tolerable to the least.")})


def _check_bands(definition: MatrixDefinition) -> None:
    first, *others = definition["likelihoods"]
    first["lower_limit"] = None
    limits = [level["lower_limit"] for level in others if level["lower_limit"] is not None]
    if limits and len(limits) < len(others):
        raise Invalid({"likelihoods": _("Give a lower limit to every likelihood but the first, or to none.")})
    for (low, high), level in zip(pairwise(limits), others[1:], strict=False):
        if high <= low:
            message = _("The lower limit of likelihood “%(code)s” must be above that of the level before it.")
            raise Invalid({"likelihoods": message % level})


def _check_cells(definition: MatrixDefinition) -> None:
    cells = definition["cells"]
    if [len(row) for row in cells] != [len(definition["likelihoods"])] * len(definition["severities"]):
        raise Invalid({"cells": _("There must be a row for each severity, with a cell for each likelihood.")})
    known = {None, *(each["code"] for each in definition["classes"])}
    for code in (code for row in cells for code in row if code not in known):
        raise Invalid({"cells": _("“%(code)s” is not a risk class of this matrix.") % {"code": code}})
