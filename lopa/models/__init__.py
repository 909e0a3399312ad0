from lopa.models.corrections import Correction, CorrectionsRead
from lopa.models.libraries import LibraryEntry
from lopa.models.scenarios import ConsequenceGroup, FrequencyLink, LopaFactor, LopaScenario, WaitingInputs
from lopa.models.sources import EventTree, HumanTask

__all__ = [
    "ConsequenceGroup",
    "Correction",
    "CorrectionsRead",
    "EventTree",
    "FrequencyLink",
    "HumanTask",
    "LibraryEntry",
    "LopaFactor",
    "LopaScenario",
    "WaitingInputs",
]
