from sil.models.design import Device, Role, VotingGroup
from sil.models.functions import AVOIDANCE, SafetyFunction, SilCalibration, Verdict

__all__ = ["AVOIDANCE", "Device", "Role", "SafetyFunction", "SilCalibration", "Verdict", "VotingGroup"]
