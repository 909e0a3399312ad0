from rest_framework import serializers

from hazop.api.forms import OwnColumnsViewSet, own_column_fields
from hazop.models import CRITERIA, Safeguard


class SafeguardViewSet(OwnColumnsViewSet):
    model = Safeguard
    declared = {
        **own_column_fields(),
        "criteria": serializers.ListField(child=serializers.ChoiceField(CRITERIA), required=False),
    }
