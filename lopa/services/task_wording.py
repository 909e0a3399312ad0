"""SPAR-H's factors and levels in the reader's language."""

from django.utils.translation import gettext as _
from django.utils.translation import pgettext


def factor_labels() -> dict[str, str]:
    return {
        "time": _("Available time"),
        "stress": _("Stress"),
        "complexity": _("Complexity"),
        "experience": _("Experience and training"),
        "procedures": _("Procedures"),
        "ergonomics": _("Ergonomics and interface"),
        "fitness": _("Fitness for duty"),
        "work_processes": _("Work processes"),
    }


def level_labels() -> dict[str, str]:
    return {
        "nominal": pgettext("SPAR-H", "Nominal"),
        "inadequate": pgettext("SPAR-H", "Inadequate"),
        "barely_adequate": pgettext("SPAR-H", "Barely adequate"),
        "extra": pgettext("SPAR-H", "Extra"),
        "expansive": pgettext("SPAR-H", "Expansive"),
        "extreme": pgettext("SPAR-H", "Extreme"),
        "high": pgettext("SPAR-H", "High"),
        "moderate": pgettext("SPAR-H", "Moderate"),
        "obvious": pgettext("SPAR-H", "Obvious diagnosis"),
        "low": pgettext("SPAR-H", "Low"),
        "missing": pgettext("SPAR-H", "Not available"),
        "incomplete": pgettext("SPAR-H", "Incomplete"),
        "poor": pgettext("SPAR-H", "Poor"),
        "symptom_oriented": pgettext("SPAR-H", "Symptom-oriented"),
        "misleading": pgettext("SPAR-H", "Missing or misleading"),
        "good": pgettext("SPAR-H", "Good"),
        "unfit": pgettext("SPAR-H", "Unfit"),
        "degraded": pgettext("SPAR-H", "Degraded"),
    }
