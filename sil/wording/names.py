"""Names and numbers in the reader's language."""

from django.utils.formats import get_format
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from hazop.methods.decimals import HOURS_A_YEAR
from lopa.methods.bands import Sil
from lopa.services.wording import sil_label
from sil.methods import notation

UNKNOWN = "—"
_HOURS_A_MONTH = HOURS_A_YEAR // 12


def number(value: float | None) -> str:
    """A calculated figure, rounded."""
    return UNKNOWN if value is None else notation.rounded(value, get_format("DECIMAL_SEPARATOR"))


def amount(value: float | None) -> str:
    """A typed value or a limit, in full."""
    return UNKNOWN if value is None else notation.amount(value, get_format("DECIMAL_SEPARATOR"))


def apart(value: float, limit: float) -> tuple[str, str]:
    return notation.apart(value, limit, get_format("DECIMAL_SEPARATOR"))


def percent(fraction: float | None) -> str:
    return UNKNOWN if fraction is None else f"{number(float(f'{100 * fraction:.3g}'))}%"


def interval(hours: float | None) -> str:
    if hours is None:
        return UNKNOWN
    if hours and not hours % HOURS_A_YEAR:
        years = int(hours // HOURS_A_YEAR)
        return ngettext("%d year", "%d years", years) % years
    if hours and not hours % _HOURS_A_MONTH:
        months = int(hours // _HOURS_A_MONTH)
        return ngettext("%d month", "%d months", months) % months
    return f"{amount(hours)} h"


def sil_name(sil: Sil | None) -> str:
    """Of a requirement or of a design, which can achieve no SIL but cannot need none."""
    return _("No SIL") if sil == "none" else sil_label(sil)


def sil_mark(sil: str) -> str:
    """As the risk graph prints it."""
    return "–" if sil == "none" else sil


def category_name(category: str) -> str:
    return category.replace("_", "")


def parameter_names() -> dict[str, str]:
    return {
        "injury": _("Fatalities"),
        "environment": _("Environmental grade"),
        "cost": _("Financial loss"),
        "occupancy": _("Occupancy"),
        "avoidable": _("Hazard can be avoided"),
        "demand_rate": _("Demands a year"),
    }


def avoidance_names() -> dict[str, str]:
    return {
        "failure_shown": _("A failure of the SIS is shown to the operator"),
        "independent_shutdown": _("There is an independent way to shut down"),
        "time_to_act": _("There is time to act"),
    }


def target_names() -> dict[str, str]:
    return {
        "band": _("SIL"),
        "reduction": _("RRF"),
        "limit": _("Target"),
        "high_demand": _("High-demand mode"),
    }
