"""What a user reads for a column's meaning and a cell's fate. The form names its own built-in columns."""

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from hazop.form import Column, standard_columns
from hazop.methods.rating import STAGES
from hazop.services.wording import in_language
from importing.reading.meanings import RATING_FIELDS, Meaning

# Where a meaning is not called as the form calls its column, or its part of a rating.
_CALLED = {
    "safeguard": "safeguards",
    "layer_pfd": "safeguards",
    "recommendation": "recommendations",
    "tag": "safeguard_tag",
    "layer_type": "safeguard_type",
    "initiating_frequency": "lopa",
    "period": "frequency",
    "fuzzy_risk": "fuzzy",
    "detectability": "detection",
    "quantity": "quantities",
}
_BY_CATEGORY = {"likelihood": "likelihoods", "severity": "severities", "risk": "risks"}
_CATEGORIES = ("people", "assets", "environment", "reputation")


def column_id(meaning: Meaning) -> str:
    """The id that a built-in column would have, were there one for this meaning."""
    name = _BY_CATEGORY.get(meaning.field) if meaning.category else None
    name = name or _CALLED.get(meaning.field, meaning.field)
    return f"{meaning.stage}.{name}" if meaning.stage else name


def stage_labels() -> dict[str, str]:
    return {"before": _("Before safeguards"), "current": _("Current"), "after": _("After recommendations")}


def name_of(meaning: Meaning) -> str:
    return MeaningNames().of(meaning)


class MeaningNames:
    """In the language and the method's words of the moment when it is made."""

    def __init__(self) -> None:
        self._built_in: dict[str, Column] = {
            each.id: each for each in standard_columns(adds=("detection", "rpn"))
        }
        self._groups = _fields_by_group()
        self._own = _printed() | {
            field: name for group in self._groups.values() for field, name in group.items() if name
        }

    def of(self, meaning: Meaning) -> str:
        column = self._built_in.get(column_id(meaning._replace(category="")))
        name = (
            self._own.get(meaning.field) or (column and (column.title or column.label)) or _("Study details")
        )
        if meaning.category:
            name = f"{name}: {in_language(meaning.category.capitalize())}"
        return (
            f"{name} ({stage_labels()[meaning.stage].lower()})"
            if meaning.stage not in ("", "current")
            else name
        )

    def by_group(self) -> dict[str, dict[str, str]]:
        """What a column can be mapped to."""
        first, *others = ((title, [*map(Meaning, fields)]) for title, fields in self._groups.items())
        groups = [first]
        for stage in sorted(STAGES, key=lambda stage: stage != "current"):
            meanings = [Meaning(field, stage) for field in RATING_FIELDS if field != "quantity"]
            meanings[4:4] = [Meaning("severity", stage, category) for category in _CATEGORIES]
            groups.append((stage_labels()[stage], meanings))
        return {
            title: {str(each): self.of(each) for each in meanings} for title, meanings in (*groups, *others)
        }

    def of_fate(self, fate: str) -> str:
        if fate.startswith("passed:"):
            return _("Passed over: %(reason)s") % {"reason": reason_names()[fate.removeprefix("passed:")]}
        if fate.endswith("extra"):
            return _("Extra column")
        others = {
            "matrix": _("Risk matrix"),
            "unaccounted": outcome_names()["unaccounted"],
            "same_as": _("Cross-reference"),
        }
        return others.get(fate) or self.of(Meaning.parse(fate) or Meaning(fate))


def outcome_names() -> dict[str, str]:
    return {
        "field": _("Became fields"),
        "extra": _("Extra columns"),
        "note": _("Notes"),
        "passed_over": _("Passed over"),
        "unaccounted": _("Not accounted for"),
    }


def reason_names() -> dict[str, str]:
    return {
        "header": pgettext("passed over", "header"),
        "label": pgettext("passed over", "label"),
        "banner": pgettext("passed over", "banner"),
        "title_block": pgettext("passed over", "title block"),
        "footer": pgettext("passed over", "footer"),
        "signature": pgettext("passed over", "signature block"),
        "other_table": pgettext("passed over", "another table"),
        "other_sheet": pgettext("passed over", "another sheet"),
        "says_nothing": pgettext("passed over", "says there is nothing"),
        "recalculated": pgettext("passed over", "calculated afresh"),
        "renumbered": pgettext("passed over", "numbered afresh"),
        "left_out": pgettext("passed over", "left out by you"),
        "remark": pgettext("passed over", "comment outside the scenarios"),
        "text_box": pgettext("passed over", "text box outside the scenarios"),
        "margin": pgettext("passed over", "page header or footer"),
        "setting": pgettext("passed over", "setting of the program"),
        "disabled": pgettext("passed over", "disabled in the file"),
    }


def _printed() -> dict[str, str]:
    return {
        "period": _("Years between events"),
        "risk": _("Risk, to check"),
        "fuzzy_risk": _("Fuzzy risk, to check"),
        "score": _("Risk score, to check"),
        "rpn": _("RPN, to check"),
    }


def _fields_by_group() -> dict[str, dict[str, str]]:
    """A field with no name here has that of its built-in column."""
    return {
        _("Worksheet"): {
            "node": _("Node"),
            **dict.fromkeys(
                ("deviation", "guide_word", "parameter", "cause", "consequence", "detection"), ""
            ),
            **dict.fromkeys(("safeguard", "recommendation", "notes"), ""),
            "number": _("Item number"),
            "extra": _("Keep as an extra column"),
            "ignore": _("Leave out"),
        },
        _("Recommendations"): {
            "recommendation_number": _("Recommendation number"),
            **dict.fromkeys(("owner", "due"), ""),
            "status": _("Status"),
            "response": _("Response"),
        },
        "LOPA": {
            "tag": _("Safeguard's tag"),
            "pfd": _("PFD"),
            "layer_pfd": _("A layer, with its PFD in each cell"),
            "layer_rrf": _("Risk reduction factor of the layer"),
            "layer_credits": _("Credits of the layer"),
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
            "mitigated_frequency": _("Mitigated frequency, to check"),
        },
        _("Details"): {
            "node_number": _("Node number"),
            "design_intent": _("Design intent"),
            "boundaries": _("Boundaries"),
            "operating_conditions": _("Operating conditions"),
            "drawings": _("Drawings"),
            "no_credible_cause": _("No credible cause"),
            **dict.fromkeys(("deviation_notes", "alarp"), ""),
            "in_place": _("Whether the safeguard is in place"),
            "category": _("Consequence category"),
            "position": _("Position"),
        },
    }
