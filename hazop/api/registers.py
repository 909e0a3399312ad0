from rest_framework import serializers

from hazop.api.base import RecordViewSet
from hazop.models import CRITERIA, Safeguard


class SafeguardViewSet(RecordViewSet):
    model = Safeguard
    declared = {"criteria": serializers.ListField(child=serializers.ChoiceField(CRITERIA), required=False)}
