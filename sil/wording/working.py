"""The working behind an achieved SIL, and how sure its figure is."""

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from sil.methods.architecture import lowest_sff, sil_of_route_1h
from sil.methods.assessment import Json
from sil.methods.pfd import Group
from sil.methods.uncertainty import Uncertainty
from sil.methods.verification import sil_of_architecture
from sil.models import Device
from sil.services.design import Design
from sil.wording.names import UNKNOWN, amount, number, percent, sil_name
from sil.wording.sections import Section, measure_of


def three_checks(result: Json, design: Design) -> Section:
    figure, measure = measure_of(result)
    terms = " + ".join(number(each[figure]) for each in result["groups"])
    names = design.names()
    architecture = (
        f"{names[record.id]}: {_architecture(group, result['high_demand'])}"
        for (record, _devices), group in zip(design.parts, design.groups, strict=True)
    )
    capability = [f"{device.tag}: {_capability(device)}" for device in design.devices]
    capability += (
        f"{names[group.id]}: {_('not assessed')}" for group, devices in design.parts if not devices
    )
    rows = [
        [
            measure,
            f"{terms} = {number(result[figure])}" if terms else UNKNOWN,
            sil_name(result["sil_by_failures"]),
        ],
        [_("Architecture"), "\n".join(architecture) or UNKNOWN, sil_name(result["sil_by_architecture"])],
        [_("Systematic capability"), "; ".join(capability) or UNKNOWN, _allowed_by_capability(result)],
    ]
    title = _("Achieved SIL: the least of three")
    return Section(title, [_("Check"), _("Working"), _("Allows")], rows)


def uncertainty_lines(found: Uncertainty | None, result: Json) -> list[str]:
    if found is None:
        return []
    words = {name: number(float(f"{getattr(found, name):.3g}")) for name in ("median", "p70", "p90")}
    words |= {"measure": measure_of(result)[1], "draws": amount(found.draws)}
    lines = [
        _(
            "Over %(draws)s draws of the rates, the %(measure)s has a median of %(median)s, "
            "a 70th percentile of %(p70)s and a 90th of %(p90)s."
        )
        % words
    ]
    if found.chance is not None:
        # Rounded down, so that nearly sure never reads as sure.
        lines.append(_("The chance that it meets its target is %s.") % percent(int(found.chance * 100) / 100))
    if found.exact:
        lines.append(
            ngettext(
                "%d group has a figure held fixed: a certified one, or a rate with no error factor.",
                "%d groups have a figure held fixed: a certified one, or a rate with no error factor.",
                found.exact,
            )
            % found.exact
        )
    return lines


def _architecture(group: Group, high_demand: bool) -> str:
    table = _("fault tolerance %(tolerance)s gives %(sil)s") % {
        "tolerance": group.fault_tolerance,
        "sil": sil_name(sil_of_architecture(group.fault_tolerance, high_demand)),
    }
    route = _("route 1H is not assessed")
    if sil := sil_of_route_1h(group):
        types = "/".join(sorted({each.hardware_type or "" for each in group.channels}))
        route = _("route 1H, with type %(type)s and an SFF of %(sff)s, gives %(sil)s") % {
            "type": types,
            # Rounded down: 89.99% is not in the band that starts at 90%.
            "sff": percent(int((lowest_sff(group) or 0) * 1000 + 1e-9) / 1000),
            "sil": sil_name(sil),
        }
    return f"{route} ({table})" if group.route_1h else f"{table} ({route})"


def _capability(device: Device) -> str:
    if reason := device.datum("prior_use"):
        return f"{_('prior use')} ({reason})"
    return f"SC {level}" if (level := device.datum("capability")) else _("not assessed")


def _allowed_by_capability(result: Json) -> str:
    if not (sil := result.get("sil_by_capability")):
        return _("Not assessed")
    return (
        sil_name(sil)
        if result["capability_assessed"]
        else _("Not fully assessed; at most %s") % sil_name(sil)
    )
