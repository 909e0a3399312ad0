from sil.models.design import Device, Role, VotingGroup
from sil.models.functions import AVOIDANCE, SilCalibration, SafetyFunction, Verdict

__all__ = ["AVOIDANCE", "Device", "SilCalibration", "Role", "SafetyFunction", "Verdict", "VotingGroup"]
