"""A row's ratings, as the API describes them and answers with them."""

from typing import Any

from rest_framework import serializers

from hazop.methods.matrix import Matrix
from hazop.methods.rating import STAGES, Ratings, in_full


def _codes(help_text: str, **options: bool) -> serializers.DictField:
    return serializers.DictField(child=serializers.CharField(allow_null=True), help_text=help_text, **options)  # type: ignore[arg-type]


class RatingSerializer(serializers.Serializer[Any]):
    likelihood = serializers.CharField(allow_null=True, required=False, help_text="A code of the matrix.")
    frequency = serializers.FloatField(allow_null=True, required=False, help_text="A year.")
    severity = _codes("By category, or `overall`.", required=False)
    likelihoods = _codes("By category, where it differs from `likelihood`.", required=False)
    quantities = serializers.DictField(
        child=serializers.FloatField(allow_null=True), required=False, help_text="By category, in its unit."
    )
    detection = serializers.CharField(allow_null=True, required=False, help_text="An FMEA's, from 1 to 10.")
    risk = serializers.CharField(allow_null=True, read_only=True, help_text="Null while incomplete.")
    risks = _codes("The class of each category.", read_only=True)
    rpn = serializers.IntegerField(allow_null=True, read_only=True)
    fuzzy_risk = serializers.FloatField(allow_null=True, read_only=True)
    flags = serializers.ListField(child=serializers.CharField(), read_only=True)


class RatingsSerializer(serializers.Serializer[Any]):
    before = RatingSerializer(required=False)
    current = RatingSerializer(required=False)
    after = RatingSerializer(required=False)


def ratings_in_full(matrix: Matrix, ratings: Ratings) -> Ratings:
    return {stage: in_full(matrix, ratings.get(stage)) for stage in STAGES}
