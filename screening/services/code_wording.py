"""FURIA's codes in the reader's language."""

from collections.abc import Mapping

from django.utils.formats import get_format
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from hazop.methods.notation import written
from screening.models import Screening

_UNITS = {
    "distance_m": "m",
    "inventory_t": "t",
    "lfl_percent": "%",
    "idlh_ppm": "ppm",
    "vaporisation_index": "°C",
    "molar_mass": "g/mol",
    "boiling_point_c": "°C",
    "process_temperature_c": "°C",
}
# A JSON column need not keep the order of keys.
_RULE_ORDER = (
    *("criticality", "liquid_inventory", "confined_inventory", "cloud_inventory", "distance", "frequency"),
    *("lfl", "idlh", "vaporisation_index", "molar_mass"),
)


def module_names() -> dict[str, str]:
    return {code: str(label) for code, label in Screening.Accident.choices} | {
        "flammable_criticality": _("Criticality of a flammable substance"),
        "toxic_criticality": _("Criticality of a toxic substance"),
    }


def input_names() -> dict[str, str]:
    return {
        "frequency": _("frequency"),
        "distance_m": _("distance to the population"),
        "inventory_t": _("inventory released"),
        "substance": _("substance"),
        "process_temperature_c": _("process temperature"),
        "boiling_point_c": _("boiling point"),
        "vaporisation_index": _("vaporisation index"),
        "molar_mass": _("molar mass"),
        "lfl_percent": _("lower flammable limit"),
        "idlh_ppm": _("IDLH"),
    }


def variable_names() -> dict[str, str]:
    return {
        "frequency": _("frequency"),
        "distance": _("distance"),
        "liquid_inventory": _("inventory spilt"),
        "confined_inventory": _("inventory in the vessel"),
        "cloud_inventory": _("inventory of the cloud"),
        "lfl": _("lower flammable limit"),
        "idlh": _("IDLH"),
        "vaporisation_index": _("vaporisation index"),
        "molar_mass": _("molar mass"),
        "criticality": _("criticality"),
        "risk": _("risk"),
    }


def term_names(variable: str) -> dict[str, str]:
    """Portuguese adjectives agree with their noun, and these variables are the feminine ones."""
    if variable in ("frequency", "distance", "criticality"):
        return {
            "very_low": pgettext("feminine", "very low"),
            "low": pgettext("feminine", "low"),
            "medium": pgettext("feminine", "medium"),
            "high": pgettext("feminine", "high"),
            "very_high": pgettext("feminine", "very high"),
        }
    return {
        "very_low": pgettext("masculine", "very low"),
        "low": pgettext("masculine", "low"),
        "medium": pgettext("masculine", "medium"),
        "high": pgettext("masculine", "high"),
        "very_high": pgettext("masculine", "very high"),
        "small": pgettext("inventory", "small"),
        "large": pgettext("inventory", "large"),
        "very_large": pgettext("inventory", "very large"),
        "gas": pgettext("substance", "gas"),
        "boiling": pgettext("substance", "boiling"),
        "volatile": pgettext("substance", "volatile"),
        "involatile": pgettext("substance", "involatile"),
        "light": pgettext("substance", "light"),
        "heavy": pgettext("substance", "heavy"),
    }


def term_name(variable: str, code: str) -> str:
    """A term that the team added is shown as they wrote it."""
    return term_names(variable).get(code, code)


def band_names() -> dict[str, str]:
    return {
        "minor": pgettext("FURIA band", "Minor"),
        "moderate": pgettext("FURIA band", "Moderate"),
        "critical": pgettext("FURIA band", "Critical"),
    }


def band_advice() -> dict[str, str]:
    return {
        "minor": _("No quantitative analysis is called for"),
        "moderate": _("Decide after a closer look"),
        "critical": _("Quantitative analysis is required"),
    }


def origin_names() -> dict[str, str]:
    return {"published": _("Published"), "guideword": _("Guideword's own"), "study": _("This study's")}


def unit_of(name: str) -> str:
    return pgettext("unit", "a year") if name == "frequency" else _UNITS.get(name, "")


def quantity(name: str, value: float) -> str:
    return f"{written(value, get_format('DECIMAL_SEPARATOR'))} {unit_of(name)}".strip()


def on_scale(value: float | None) -> str:
    """Risk or criticality, rounded as the bands are."""
    return "" if value is None else f"{value:.1f}".replace(".", get_format("DECIMAL_SEPARATOR"))


def terms_in_words(when: Mapping[str, str]) -> dict[str, str]:
    names = variable_names()
    return {names[name]: term_name(name, when[name]) for name in _RULE_ORDER if name in when}


def condition_in_words(when: Mapping[str, str]) -> str:
    return "; ".join(f"{variable}: {term}" for variable, term in terms_in_words(when).items())
