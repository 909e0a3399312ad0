from sil.models.design import FAILURE_DATA, Device, DeviceType, FailureData, Role, VotingGroup
from sil.models.functions import AVOIDANCE, SafetyFunction, SilCalibration, SrsDefaults, Verdict
from sil.models.service import ServiceEvent

__all__ = [
    "AVOIDANCE",
    "FAILURE_DATA",
    "Device",
    "DeviceType",
    "FailureData",
    "Role",
    "SafetyFunction",
    "ServiceEvent",
    "SilCalibration",
    "SrsDefaults",
    "Verdict",
    "VotingGroup",
]
