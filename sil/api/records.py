from typing import Any

from rest_framework import serializers

from hazop.api.base import RecordViewSet
from hazop.services.kinds import Values
from sil.api import answers
from sil.methods.calibration import SCALED
from sil.methods.risk_graph import PARAMETERS
from sil.models import AVOIDANCE, Device, SafetyFunction, SilCalibration, VotingGroup


class GraphScale(serializers.Serializer[Any]):
    limits = serializers.ListField(child=serializers.FloatField(), required=False)
    top = serializers.FloatField(required=False)


class SafetyFunctionViewSet(RecordViewSet):
    model = SafetyFunction
    related = ("safeguard",)
    declared = {
        "tag": serializers.CharField(read_only=True, help_text="The safeguard's."),
        "text": serializers.CharField(read_only=True, help_text="The safeguard's."),
        "avoidance": serializers.ListField(
            child=serializers.ChoiceField(AVOIDANCE), required=False, help_text="P_A needs all three."
        ),
        "vary": serializers.ListField(child=serializers.ChoiceField(PARAMETERS), required=False),
        "result": answers.FunctionResult(read_only=True),
    }

    def more_about(self, record: SafetyFunction) -> Values:
        return super().more_about(record) | {"tag": record.safeguard.tag, "text": record.safeguard.text}


class VotingGroupViewSet(RecordViewSet):
    model = VotingGroup
    order = ("function", "position")


class DeviceViewSet(RecordViewSet):
    model = Device
    declared = {"result": answers.DeviceResult(read_only=True)}


class CalibrationViewSet(RecordViewSet):
    model = SilCalibration
    declared = {name: GraphScale(required=False) for name in SCALED}
