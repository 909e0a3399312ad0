"""What makes a valid matrix. These serializers also describe it in the OpenAPI document."""

import json
from itertools import pairwise
from typing import Any, cast

from django.utils.translation import gettext as _
from rest_framework import serializers

from fuzzyrisk import DEFUZZIFIERS, SHAPES
from hazop.methods.matrix import FMEA_LEVELS, OVERALL, TOLERABILITIES, MatrixDefinition, cells_by_action
from hazop.methods.text import fold
from hazop.services.errors import Invalid
from hazop.services.numbers import Frequency, Number

_FEWEST_LEVELS, _MOST_LEVELS = 2, 10
_SCALES = ("likelihoods", "severities", "classes", "categories")
_LEAST_LIMIT, _GREATEST_LIMIT = 1e-30, 1e30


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
    tolerable_frequencies = serializers.DictField(
        child=Frequency(allow_null=True),
        required=False,
        allow_null=True,
        help_text="By category, where it differs from `tolerable_frequency`.",
    )


class Category(Level):
    unit = serializers.CharField(max_length=30, allow_blank=True, allow_null=True, required=False)
    limits = serializers.ListField(
        child=Number(),
        required=False,
        allow_null=True,
        help_text="The quantity at which each severity but the first begins.",
    )


class ActionLimits(serializers.Serializer[Any]):
    rpn = serializers.IntegerField(min_value=1, max_value=FMEA_LEVELS**3)
    severity = serializers.IntegerField(
        min_value=1, max_value=FMEA_LEVELS, help_text="9 and 10 need action whatever this is."
    )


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
    categories = Category(many=True)
    classes = RiskClass(many=True)
    cells = serializers.ListField(child=serializers.ListField(child=serializers.CharField(allow_null=True)))
    fuzzy = FuzzyOptions()
    detections = Level(many=True, required=False, help_text="An FMEA's. The last is the hardest to detect.")
    action_limits = ActionLimits(required=False, help_text="An FMEA's. Its cells follow from them.")


def clean_matrix(sent: Any) -> MatrixDefinition:
    _check_sizes(sent)
    serializer = RiskMatrix(data=sent)
    if not serializer.is_valid():
        raise Invalid(serializer.errors)
    definition = cast(MatrixDefinition, json.loads(json.dumps(serializer.validated_data)))
    _check_scales(definition)
    _check_bands(definition)
    if "detections" in definition or "action_limits" in definition:
        _check_fmea(definition)
        classes = [each["code"] for each in definition["classes"]]
        definition["cells"] = cells_by_action(definition["action_limits"], classes)
    _check_cells(definition)
    _drop_blanks(definition)
    _check_targets(definition)
    _check_limits(definition)
    categories = {category["code"] for category in definition["categories"]}
    for level in definition["severities"]:
        level["descriptions"] = {k: text for k, text in level["descriptions"].items() if k in categories}
    return definition


def _check_sizes(sent: Any) -> None:
    """Before any level is read, so that a huge matrix is refused at once."""
    for scale in (*_SCALES, "detections", "cells"):
        levels = sent.get(scale) if isinstance(sent, dict) else None
        fewest = 0 if scale in ("categories", "cells") else _FEWEST_LEVELS
        if not isinstance(levels, list):
            continue
        nested = (part for level in levels for part in _parts(level) if isinstance(part, list))
        if not fewest <= len(levels) <= _MOST_LEVELS or any(len(part) > _MOST_LEVELS for part in nested):
            message = _("A scale has from %(fewest)d to %(most)d levels.")
            raise Invalid({scale: message % {"fewest": fewest, "most": _MOST_LEVELS}})


def _parts(level: Any) -> list[Any]:
    return list(level.values()) if isinstance(level, dict) else [level]


def _check_scales(definition: Any) -> None:
    for scale in _SCALES:
        codes = [fold(level["code"]) for level in definition[scale]]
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


def _check_fmea(definition: Any) -> None:
    for name in ("detections", "action_limits"):
        if name not in definition:
            raise Invalid({name: _("An FMEA's matrix needs both its detection scale and its action limits.")})
    for scale in ("likelihoods", "severities", "detections"):
        if [level["code"] for level in definition[scale]] != [str(n + 1) for n in range(FMEA_LEVELS)]:
            raise Invalid({scale: _("The scales of an FMEA have the codes 1 to 10, in that order.")})
    if tuple(each["tolerability"] for each in definition["classes"]) != TOLERABILITIES:
        raise Invalid({"classes": _("An FMEA has three classes: tolerable, moderate and intolerable.")})


def _drop_blanks(definition: Any) -> None:
    """So that a matrix that uses none of these stays equal to its preset, and to its stored copies."""
    for level in definition["severities"]:
        sent = level.pop("tolerable_frequencies", None) or {}
        if targets := {category: target for category, target in sent.items() if target is not None}:
            level["tolerable_frequencies"] = targets
    for category in definition["categories"]:
        for name in ("unit", "limits"):
            if not category.get(name):
                category.pop(name, None)


def _check_targets(definition: MatrixDefinition) -> None:
    categories = {category["code"] for category in definition["categories"]}
    for level in definition["severities"]:
        for code in sorted(set(level.get("tolerable_frequencies", ())) - categories):
            message = _(
                "Severity “%(level)s” has a tolerable frequency for “%(code)s”, which is no category."
            )
            raise Invalid({"severities": message % {"level": level["code"], "code": code[:80]}})


def _check_limits(definition: MatrixDefinition) -> None:
    count = len(definition["severities"]) - 1
    for category in definition["categories"]:
        limits = category.get("limits")
        rising = all(low < high for low, high in pairwise([_LEAST_LIMIT, *(limits or ()), _GREATEST_LIMIT]))
        if limits and not (len(limits) == count and rising):
            message = _("Category “%(code)s” needs %(count)d limits above zero, each above the one before.")
            raise Invalid({"categories": message % {"code": category["code"], "count": count}})
