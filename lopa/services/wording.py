"""LOPA's codes in the reader's language."""

from collections.abc import Mapping
from typing import Any

from django.utils.formats import get_format
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from hazop.methods.matrix import OVERALL, Matrix
from hazop.models import LayerType
from hazop.services.wording import criterion_labels, in_language
from lopa.methods.bands import Sil, required_sil
from lopa.methods.findings import Finding
from lopa.services.refusals import figure


def sil_label(sil: Sil | None) -> str:
    if sil is None:
        return _("Incomplete")
    return {"none": _("No SIF needed"), "a": _("Below SIL 1"), "b": _("Beyond SIL 4")}.get(sil, f"SIL {sil}")


def rrf_figure(rrf: float | None) -> str:
    """With more figures where rounding would put it in another band: 100.04 is not 100."""
    if rrf is not None and required_sil(float(f"{rrf:.4g}")) != required_sil(rrf):
        return f"{rrf:.13g}".replace(".", get_format("DECIMAL_SEPARATOR"))
    return figure(rrf)


def category_names(matrix: Matrix) -> dict[str, str]:
    named = {each["code"]: in_language(each["name"]) for each in matrix.definition["categories"]}
    return named | {OVERALL: pgettext("consequence category", "Overall")}


def level_names(matrix: Matrix, scale: str) -> dict[str, str]:
    levels: Any = matrix.definition.get(scale)
    return {each["code"]: f"{each['code']} {in_language(each['name'])}".strip() for each in levels}


def finding_text(found: Finding, names: Mapping[Any, str]) -> str:
    """`names` has what to call the layers and the categories that a finding cites."""
    given: dict[str, Any] = dict(found.params)
    params = {name: figure(value) if isinstance(value, float) else value for name, value in given.items()}
    params |= {
        "name": given.get("name") or "…",
        "tags": ", ".join(given.get("tags", ())),
        "other": names.get(given.get("other"), ""),
        "kind": dict(LayerType.choices).get(given.get("kind", ""), ""),
        "criteria": ", ".join(criterion_labels()[each] for each in given.get("criteria", ())),
        "categories": ", ".join(names.get(each, each) for each in given.get("categories", ())),
        "category": names.get(given.get("category"), ""),
    }
    return _template(found) % params


def _template(found: Finding) -> str:
    match found.code, found.field:
        case "missing", "initiating_frequency":
            return _("The initiating frequency is missing.")
        case "missing", "exposure":
            return _("The library's rate needs this figure: %(name)s.")
        case "missing", "layers":
            return _("The PFD of “%(name)s” is missing.")
        case "missing", "severity":
            return _("The row has no severity. Rate it in the worksheet.")
        case "missing", "tolerable_frequency":
            return _("The matrix sets no tolerable frequency for this severity (%(category)s).")
        case "missing", _any:
            return _("The probability of “%(name)s” is missing.")
        case "unjustified", "initiating_frequency":
            return _("The initiating frequency is the team's own, and needs a justification.")
        case "unjustified", _any:
            return _("The value of “%(name)s” is the team's own, and needs a justification.")
        case "too_many_control_loops", _any if found.params["most"] == 1:
            return _("Only one control loop counts when the control system is the cause.")
    return {
        "criteria_unconfirmed": _("Not confirmed as: %(criteria)s."),
        "not_a_layer": _("Training, procedures, inspection and maintenance are not layers."),
        "lone_check_valve": _("A lone ordinary check valve earns nothing."),
        "shares_tag_with_cause": _("Not independent: it shares %(tags)s with the initiating event."),
        "shares_tag_with_sif": _("Not independent: it shares %(tags)s with the function being sized."),
        "shares_tag_with_layer": _("Not independent: it shares %(tags)s with “%(other)s”."),
        "second_alarm": _("Operator response counts once, and “%(other)s” already does."),
        "too_many_control_loops": _("At most two control loops count."),
        "pfd_capped": _("It claims %(claimed)s, but this type of layer earns no better than %(best)s."),
        "untyped_capped": _("It claims %(claimed)s, but a layer with no type earns no better than %(best)s."),
        "design_not_reached": _(
            "It claims %(claimed)s, but its design gives %(best)s, which is used instead."
        ),
        "counted_upstream": _("The initiating frequency already counts it, as “%(name)s”."),
        "justification_lapsed": _(
            "The justification has lapsed: the layer or the rules that it breaks have changed. Write it anew."
        ),
        "type_unset": _(
            "“%(name)s” reads like: %(kind)s. Those rules apply until its type and its words agree."
        ),
        "type_unknown": _("“%(name)s” claims better than 0.01 with no type and no source. Give it either."),
        "design_in_doubt": _("The design of “%(name)s” rests on a doubtful figure. See its data sheet."),
        "device_left": _(
            "A device of “%(name)s” has left the drawing. Correct the layer, or add the tag to a drawing."
        ),
        "design_removed": _(
            "The design of “%(name)s” has been removed, and its figure still holds. "
            "Complete a new design, or give the PFD a new source."
        ),
        "factor_repeated": _("“%(name)s” is applied twice. Delete one, or name them apart."),
        "pfd_incredible": _("“%(name)s” claims better than SIL 4. Check the figure, or give its source."),
        "zero_factor": _("“%(name)s” is 0, which removes the scenario altogether."),
        "factor_unused": _("“%(name)s” is not used: the row has no severity for %(categories)s."),
        "high_demand": _(
            "High demand: the function is called on %(demand_rate)s times a year, so PFD no longer applies."
        ),
        "redesign": _("This needs SIL 4 or more. Redesign, or use a quantitative analysis."),
    }[found.code]
