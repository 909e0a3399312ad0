from django.utils.translation import gettext_lazy as _

from hazop.contributions import Contribution
from hazop.extensions import Tab
from sil.example import DISTILLATION_COLUMN
from sil.services.devices import DeviceKind, DeviceTypeKind, split_device
from sil.services.events import ServiceEventKind
from sil.services.kinds import CalibrationKind, SafetyFunctionKind, SrsDefaultsKind, VotingGroupKind
from sil.services.recalculation import correct_study, recalculate
from sil.views import registers

CONTRIBUTION = Contribution(
    kinds=[
        *(CalibrationKind, SrsDefaultsKind, DeviceTypeKind, DeviceKind),
        *(SafetyFunctionKind, VotingGroupKind, ServiceEventKind),
    ],
    operations={"split_device": split_device},
    recalculations=[recalculate],
    repairs={"designs-keep-to-their-grounds": correct_study},
    tabs=[
        Tab(50, "sil-functions", _("Safety functions"), section_label=_("SIL")),
        Tab(50, "sil-devices", _("Devices"), 1),
        Tab(50, "sil-calibration", _("Calibration"), 2),
    ],
    loaders={"sil": registers.load_functions, "sil_calibration": registers.load_calibration},
    record_pages={
        "safety_function": "sil-functions",
        "device": "sil-devices",
        "calibration": "sil-calibration",
    },
    examples={"distillation-column": DISTILLATION_COLUMN},
    slots={"sized": "sil/sized.html"},
)
