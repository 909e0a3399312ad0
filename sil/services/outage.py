"""What a study's functions are worth while some devices are out of service."""

from collections.abc import Callable, Collection

from hazop.models import Study
from sil.methods.outage import pfd_without
from sil.models import SafetyFunction
from sil.services.design import designs_of


class Functions:
    """A study's functions, or those of some safeguards, loaded once for many questions."""

    def __init__(self, study: Study, safeguard_ids: Collection[int] | None = None) -> None:
        chosen = {"study": study} if safeguard_ids is None else {"safeguard__in": safeguard_ids}
        self._functions = list(
            SafetyFunction.objects.filter(**chosen).values_list("id", "safeguard__key", "safeguard__pfd")
        )
        self._designs = designs_of([pk for pk, _key, _pfd in self._functions])

    def pfds_without(self, is_out: Callable[[str], bool]) -> dict[str, float]:
        """By the key of its safeguard, the PFD of each function that has a device whose tag `is_out`.

        It is never better than the PFD typed for the safeguard, and it is 1 where the design is incomplete.
        """
        return {
            key: max(pfd_without(self._designs[pk].groups, is_out) or 1.0, typed or 0.0)
            for pk, key, typed in self._functions
            if any(is_out(device.tag) for device in self._designs[pk].devices)
        }


def pfds_without(study: Study, is_out: Callable[[str], bool]) -> dict[str, float]:
    return Functions(study).pfds_without(is_out)
