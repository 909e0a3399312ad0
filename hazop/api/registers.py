from rest_framework import serializers

from hazop.api.filters import Mentions, filtering
from hazop.api.forms import OwnColumnsViewSet, own_column_fields
from hazop.models import CRITERIA, Safeguard


@filtering(tag=Mentions("text", "tag", "equipment", "design_tags"))
class SafeguardViewSet(OwnColumnsViewSet):
    model = Safeguard
    declared = {
        **own_column_fields(),
        "criteria": serializers.ListField(child=serializers.ChoiceField(CRITERIA), required=False),
    }
