"""The parts of a data sheet."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from math import inf

from django.utils.translation import gettext as _
from django.utils.translation import ngettext, pgettext

from hazop.methods.decimals import exceeds
from lopa.services.verdicts import worded
from sil.methods.assessment import Json
from sil.methods.calibration import CATEGORIES, SCALED, Calibration
from sil.methods.pfd import Group
from sil.methods.risk_graph import PARAMETERS
from sil.models import Device, SafetyFunction, SilCalibration
from sil.services.design import Design
from sil.services.trace import Use
from sil.wording.findings import longest_interval_sentence
from sil.wording.names import (
    UNKNOWN,
    amount,
    category_name,
    interval,
    number,
    parameter_names,
    percent,
    sil_name,
)
from sil.wording.sensitivity import in_unit, margin_sentences, shift_sentence


@dataclass(frozen=True)
class Section:
    """A table under its `title`, then the `lines`."""

    title: str
    head: list[str] = field(default_factory=list)
    rows: list[list[str]] = field(default_factory=list)
    lines: list[str] = field(default_factory=list)


def from_lopa(result: Json, uses: Sequence[Use]) -> Section | None:
    if not (lopa := result["lopa"]):
        return None
    sized = [use for use in uses if use.role == "sized"]
    names = {
        "summed": ngettext("Sum of %d scenario", "Sum of %d scenarios", len(sized)) % len(sized),
        "worst": _("Worst scenario"),
    }
    names[lopa["rule"]] = _("%(rule)s (in use)") % {"rule": names[lopa["rule"]]}
    rows = [
        [name, number(lopa[f"{rule}_rrf"]), sil_name(lopa[f"{rule}_sil"])] for rule, name in names.items()
    ]
    lines = [
        _("Governing scenario: %(number)s, %(text)s")
        % {"number": use.row.number, "text": use.row.consequence}
        for use in sized
        if use.scenario and use.scenario.id == lopa["governing"]
    ]
    if lopa["demand_rate"] is not None:
        lines.append(f"{parameter_names()['demand_rate']}: {number(lopa['demand_rate'])}")
    title = _("From LOPA: %(sil)s") % {"sil": sil_name(lopa["sil"])}
    return Section(title, [_("Rule"), _("RRF"), _("SIL")], rows, lines + margin_sentences(lopa))


def from_graph(function: SafetyFunction, calibration: SilCalibration) -> Section | None:
    graph, inputs = function.result["graph"], function.graph_inputs
    if not graph or not inputs:
        return None
    rows, scales = [], calibration.scales
    for name in PARAMETERS:
        value = getattr(inputs, name)
        text = (
            (_("yes") if value else _("no"))
            if name == "avoidable"
            else in_unit(name, value, calibration.currency)
        )
        rows.append([parameter_names()[name], text, _category(name, graph["categories"].get(name), scales)])
    shifts = filter(None, (graph["nearest_up"], graph["nearest_down"]))
    lines = [
        shift_sentence(each, calibration.currency) for each in sorted(shifts, key=lambda s: s["distance"])
    ]
    title = _("From the risk graph: %(sil)s") % {"sil": sil_name(graph["sil"])}
    return Section(title, [pgettext("SIL", "Parameter"), _("Value"), _("Category")], rows, lines)


def _category(parameter: str, category: str | None, calibration: Calibration) -> str:
    """With its limit, so that the sheet can be checked without the calibration at hand."""
    if category is None or parameter not in SCALED:
        return category_name(category or UNKNOWN)
    limits, place = calibration.scale(parameter).limits, CATEGORIES[parameter].index(category)
    bound = f"≤ {amount(limits[place])}" if place < len(limits) else f"> {amount(limits[-1])}"
    return f"{category_name(category)} ({bound})"


def measure_of(result: Json) -> tuple[str, str]:
    """The figure that the function is judged on, and its name."""
    return ("pfh", "PFH") if result["high_demand"] else ("pfd", _("PFDavg"))


def verification(function: SafetyFunction, design: Design) -> Section:
    result = function.result
    figure, measure = measure_of(result)
    stored, names = {each["id"]: each for each in result["groups"]}, design.names()
    rows = []
    for (record, devices), group in zip(design.parts, design.groups, strict=True):
        sources = (record.source, *(() if group.certified else (source_of(device) for device in devices)))
        part = stored.get(record.id, {})
        data = "\n".join((_figures(group), *dict.fromkeys(filter(None, sources))))
        rows.append(
            [
                names[record.id],
                data,
                str(group.fault_tolerance),
                number(part.get(figure)),
                percent(part.get("share")),
            ]
        )
    lines = []
    if result["achieved_sil"]:
        total = f"{measure} {number(result[figure])}"
        if result["achieved_rrf"]:
            total += f", {_('RRF')} {number(result['achieved_rrf'])}"
        by = {"total": total, "failures": sil_name(result["sil_by_failures"])}
        lines.append(
            _("%(total)s: %(failures)s. The architecture allows up to %(architecture)s.")
            % (by | {"architecture": sil_name(result["sil_by_architecture"])})
        )
    if result["target"]:
        lines.append(
            _("Target %(measure)s: %(target)s.") % {"measure": measure, "target": number(result["target"])}
        )
    lines += filter(None, (longest_interval_sentence(result["longest_interval"]), link_sentence(function)))
    title = _("Achieved: %(sil)s") % {"sil": sil_name(result["achieved_sil"])}
    head = [_("Group"), _("Data and source"), _("HFT"), measure, _("Share")]
    return Section(title, head, rows, [*lines, capability_sentence(result), spurious_sentence(result)])


def capability_sentence(result: Json) -> str:
    if not (sil := result.get("sil_by_capability")):
        return _("Systematic capability is not assessed.")
    if result["capability_assessed"]:
        return _("Systematic capability allows up to %s.") % sil_name(sil)
    return _("Systematic capability is not assessed for every device. The others allow up to %s.") % sil_name(
        sil
    )


def spurious_sentence(result: Json) -> str:
    rate, limit = result.get("spurious_rate"), result.get("spurious_limit")
    if rate is None:
        return _("Spurious trips are not assessed.")
    if limit is None:
        return _("Spurious trips a year: %s.") % number(rate)
    return _("Spurious trips a year: %(rate)s, against a limit of %(limit)s.") % {
        "rate": number(rate),
        "limit": amount(limit),
    }


def link_sentence(function: SafetyFunction) -> str:
    pfd, creditable = function.result["pfd"], function.result["creditable_pfd"]
    if not function.link_pfd:
        claimed = function.safeguard.pfd
        if creditable is None or (claimed is not None and not exceeds(claimed, creditable)):
            return ""
        if claimed is None:
            return _("The safeguard has no PFD, so LOPA does not count this design until it is linked.")
        return _("Until it is linked, LOPA counts the typed PFD of %s, and not this design.") % number(
            claimed
        )
    if creditable is None:
        return _("The linked PFD is blank, so the scenarios that credit this function are incomplete.")
    if any(each["code"] in ("not_credited", "not_independent") for each in function.result["reservations"]):
        return _("Its linked PFD is %s, but LOPA withholds that credit.") % number(creditable)
    if pfd is not None and creditable > pfd:
        return _("Its linked PFD is %s, the best that its architecture and capability allow.") % number(
            creditable
        )
    return _("Its linked PFD is %s.") % number(creditable)


def trace(result: Json, uses: Sequence[Use], most: int | None = None) -> Section:
    """With `most`, only the rows that weigh most are written out."""
    roles = {"sized": _("Being sized"), "layer": _("Claimed as a layer"), "cited": _("Cited")}
    written_out = {use.row.id for use in sorted(uses, key=_weight, reverse=True)[:most]}
    rows, others = [], []
    for use in uses:
        row, role, rrf = use.row, roles[use.role], ""
        if use.scenario and use.role == "sized":
            rrf = number(use.scenario.result.get("rrf"))
            role = _("Governs") if use.scenario.id == (result["lopa"] or {}).get("governing") else role
        if row.id in written_out:
            texts = [row.number, row.cause.deviation.text, row.cause.text, row.consequence, role, rrf]
            rows.append([*texts, worded(use.scenario.result).full if use.scenario else ""])
        else:
            others.append(row.number)
    head = [_("Row"), _("Deviation"), _("Cause"), _("Consequence"), _("Use"), _("RRF"), _("Verdict")]
    lines = [_("Further rows: %s.") % ", ".join(others)] if others else []
    return Section(_("Worksheet rows"), head, rows, lines if rows else [_("No row cites this function.")])


def _weight(use: Use) -> tuple[float, bool]:
    """An incomplete scenario might be the worst."""
    rrf = use.scenario.result.get("rrf") if use.scenario and use.role == "sized" else -1
    return inf if rrf is None else rrf, use.role == "layer"


def _figures(group: Group) -> str:
    if group.certified:
        given = {"PFD": group.certified_pfd, "PFH": group.certified_pfh}
        return _("Certified: %s") % "; ".join(
            f"{name} {number(value)}" for name, value in given.items() if value
        )
    parts = [f"λDU {number(group.lambda_du)}/h", f"λDD {number(group.lambda_dd)}/h"]
    if group.fault_tolerance:
        parts += [f"β {percent(group.beta)}", f"βD {percent(group.beta_d)}"]
    parts.append(_("test interval %s") % interval(group.test_interval_h))
    if group.pst_coverage:
        parts.append(strokes_in_words(group))
    if group.test_coverage < 1:
        parts.append(_("coverage %s") % percent(group.test_coverage))
        parts.append(_("mission %s") % interval(group.mission_h))
    parts += [f"MTTR {interval(group.mttr_h)}", f"MRT {interval(group.mrt_h)}"]
    return "; ".join([*parts, _("integrated over time")] if group.integrated else parts)


def strokes_in_words(group: Group) -> str:
    words = {"interval": interval(group.pst_interval_h), "coverage": percent(group.pst_coverage)}
    return _("partial stroke every %(interval)s, covering %(coverage)s") % words


def source_of(device: Device) -> str:
    return ": ".join(filter(None, (device.type_name, device.datum("source"))))
