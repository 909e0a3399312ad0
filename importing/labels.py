"""What the preview calls each meaning of a column, and each verdict on a sheet."""

from collections.abc import Mapping

from django.utils.translation import gettext as _

from hazop.services.wording import in_language
from importing.reading.meanings import Meaning
from importing.wording import stage_labels

_CATEGORIES = ("people", "assets", "environment", "reputation")


def meaning_groups() -> dict[str, dict[str, str]]:
    groups = {
        _("Worksheet"): {
            "node": _("Node"),
            "deviation": _("Deviation or hazard"),
            "guide_word": _("Guide word"),
            "parameter": _("Parameter"),
            "cause": _("Cause"),
            "consequence": _("Consequence"),
            "detection": _("Means of detection"),
            "safeguard": _("Safeguards"),
            "recommendation": _("Recommendations"),
            "notes": _("Notes"),
            "number": _("Item number"),
            "extra": _("Keep as an extra column"),
            "ignore": _("Leave out"),
        }
    }
    for stage in ("current", "before", "after"):
        meanings = [Meaning(field, stage) for field in _rating_labels()]
        meanings[2:2] = [Meaning("severity", stage, category) for category in _CATEGORIES]
        groups[stage_labels()[stage]] = {str(each): label_of(each, {}) for each in meanings}
    return groups | _detail_groups()


def label_of(meaning: Meaning, labels: Mapping[str, str]) -> str:
    """`labels` are those of the plain fields."""
    label = _rating_labels().get(meaning.field) or labels.get(meaning.field) or _("Study details")
    if meaning.category:
        label = f"{label}: {in_language(meaning.category.capitalize())}"
    return (
        f"{label} ({stage_labels()[meaning.stage].lower()})"
        if meaning.stage not in ("", "current")
        else label
    )


def verdict_labels() -> dict[str, str]:
    return {
        "worksheet": _("Read as a worksheet"),
        "hidden": _("Hidden in the workbook"),
        "no_header": _("No header found"),
        "no_rows": _("Nothing under its header"),
        "summary": _("Looks like a summary or a template"),
        "not_chosen": _("Left out"),
    }


def _rating_labels() -> dict[str, str]:
    return {
        "likelihood": _("Likelihood"),
        "severity": _("Severity"),
        "frequency": _("Frequency a year"),
        "period": _("Years between events"),
        "risk": _("Risk, to check"),
        "fuzzy_risk": _("Fuzzy risk, to check"),
    }


def _detail_groups() -> dict[str, dict[str, str]]:
    return {
        _("Recommendations"): {
            "recommendation_number": _("Recommendation number"),
            "owner": _("Owner"),
            "due": _("Due date"),
            "status": _("Status"),
            "response": _("Response"),
        },
        "LOPA": {
            "tag": _("Safeguard's tag"),
            "pfd": _("PFD"),
            "is_layer": _("Is a protection layer"),
            "layer_type": _("Code of the type of layer"),
            "relies_on": _("Equipment relied on"),
            "credited": _("Is credited"),
            "sized": _("Is the function being sized"),
            "override": _("Justification of credit"),
            "cause_tags": _("Equipment in the cause"),
            "control_system_is_cause": _("The control system is the cause"),
            "initiating_frequency": _("Initiating frequency"),
            "tolerable_frequency": _("Tolerable frequency"),
            "enabling": _("Enabling condition"),
            "enabling_probability": _("Probability of the enabling condition"),
            "modifier": _("Conditional modifier"),
            "modifier_probability": _("Probability of the modifier"),
        },
        _("Details"): {
            "design_intent": _("Design intent"),
            "boundaries": _("Boundaries"),
            "operating_conditions": _("Operating conditions"),
            "drawings": _("Drawings"),
            "no_credible_cause": _("No credible cause"),
            "deviation_notes": _("Notes on the deviation"),
            "alarp": _("ALARP note"),
            "category": _("Consequence category"),
            "position": _("Position"),
        },
    }
