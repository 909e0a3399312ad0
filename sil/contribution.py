from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from hazop.contributions import Contribution
from hazop.extensions import Tab
from lopa.contribution import CONTRIBUTION as LOPA
from sil.example import DISTILLATION_COLUMN
from sil.oil_terminal import with_its_function
from sil.services.devices import DeviceKind, DeviceTypeKind, split_device
from sil.services.events import ServiceEventKind
from sil.services.kinds import (
    CalibrationKind,
    SafetyFunctionKind,
    SrsDefaultsKind,
    VotingGroupKind,
    accept_target_step,
)
from sil.services.recalculation import recalculate
from sil.services.upgrade import correct_study
from sil.views import loaders

CONTRIBUTION = Contribution(
    kinds=[
        *(CalibrationKind, SrsDefaultsKind, DeviceTypeKind, DeviceKind),
        *(SafetyFunctionKind, VotingGroupKind, ServiceEventKind),
    ],
    operations={"split_device": split_device, "accept_target": accept_target_step},
    recalculations=[recalculate],
    repairs={"designs-keep-to-their-grounds": correct_study},
    tabs=[
        Tab(50, "sil-functions", _("Safety functions"), section_label=_("SIL")),
        Tab(50, "sil-devices", _("Devices"), 1),
        Tab(50, "sil-device-types", _("Device types"), 2),
        Tab(50, "sil-specifications", _("SRS"), 3),
        Tab(50, "sil-cause-effect", pgettext_lazy("SIL", "Cause and effect"), 4),
        Tab(50, "sil-service", _("In service"), 5),
        Tab(50, "sil-calibration", _("Calibration"), 6),
    ],
    loaders={
        "sil": loaders.load_functions,
        "sil_devices": loaders.load_devices,
        "sil_function": loaders.load_function,
        "sil_design": loaders.load_design,
        "device_types": loaders.load_device_types,
        "srs_defaults": loaders.load_defaults,
        "sil_service": loaders.load_service,
        "sil_calibration": loaders.load_calibration,
    },
    record_pages={
        "safety_function": "sil-functions",
        "device": "sil-devices",
        "device_type": "sil-device-types",
        "srs_defaults": "sil-specifications",
        "service_event": "sil-service",
        "calibration": "sil-calibration",
    },
    examples={
        "distillation-column": DISTILLATION_COLUMN,
        "oil-terminal": with_its_function(LOPA.examples["oil-terminal"]),
    },
    slots={"sized": "sil/sized.html"},
)
