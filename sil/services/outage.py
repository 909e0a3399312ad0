"""What a study's functions are worth while some devices are out of service."""

from collections.abc import Callable

from hazop.models import Study
from sil.methods.outage import pfd_without
from sil.models import SafetyFunction
from sil.services.design import designs_of


def pfds_without(study: Study, is_out: Callable[[str], bool]) -> dict[str, float]:
    """By the key of its safeguard, the PFD of each function that has a device whose tag `is_out`.

    It is never better than the PFD typed for the safeguard, and it is 1 where the design is incomplete.
    """
    functions = list(SafetyFunction.objects.filter(study=study).select_related("safeguard"))
    designs, found = designs_of([function.id for function in functions]), {}
    for function in functions:
        design, safeguard = designs[function.id], function.safeguard
        if any(is_out(device.tag) for device in design.devices):
            found[safeguard.key] = max(pfd_without(design.groups, is_out) or 1.0, safeguard.pfd or 0.0)
    return found
