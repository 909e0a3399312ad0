"""SIL's tabs, loaders and example."""

from django.utils.translation import gettext_lazy as _

from hazop.extensions import EXAMPLES, LOADERS, RECORD_PAGES, SLOTS, TABS, Tab
from sil.example import DISTILLATION_COLUMN
from sil.views import registers


def register_pages() -> None:
    TABS.extend(
        [
            Tab(50, "sil-functions", _("Safety functions"), section_label=_("SIL")),
            Tab(50, "sil-devices", _("Devices"), 1),
            Tab(50, "sil-calibration", _("Calibration"), 2),
        ]
    )
    LOADERS.update(sil=registers.load_functions, sil_calibration=registers.load_calibration)
    RECORD_PAGES.update(safety_function="sil-functions", device="sil-devices", calibration="sil-calibration")
    SLOTS["sized"].append("sil/sized.html")
    EXAMPLES["distillation-column"] = DISTILLATION_COLUMN
