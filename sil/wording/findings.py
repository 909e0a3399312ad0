"""What a result has to say besides its figures."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from hazop.methods.decimals import HOURS_A_YEAR
from sil.methods.assessment import Json
from sil.models import Device, Role, VotingGroup
from sil.wording.sensitivity import limit_sentence
from sil.wording.terms import amount, apart, interval, number, parameter_names, sil_name

Level = Literal["shortfall", "missing", "reservation", "warning"]

_SENTENCES = {
    "one_function_not_enough": gettext_lazy(
        "One safety function is not enough. Add layers or redesign the process."
    ),
    "band_not_met": gettext_lazy("The %(measure)s gives: %(achieved)s. Required: %(required)s."),
    "rrf_not_met": gettext_lazy(
        "The %(measure)s of %(value)s is above %(target)s, the most that gives the RRF of %(rrf)s."
    ),
    "fault_tolerance": gettext_lazy("Its hardware fault tolerance is %(has)s, and this SIL needs %(needs)s."),
    "channel_count": gettext_lazy(
        "%(count)s devices do not fit %(voting)s. Name one for each channel. "
        "Devices in series go in groups of their own."
    ),
    "outside_range": gettext_lazy(
        "The equations are outside their range: failure rate × %(input)s is %(value)s, above %(limit)s."
    ),
    "pfd_above_one": gettext_lazy("The equations give a PFD above 1, which is no probability."),
    "zero_rate": gettext_lazy("λDU is zero, which no real device achieves."),
    "no_common_cause": gettext_lazy("β is zero, as if the channels could never fail together."),
    "short_interval": gettext_lazy(
        "A proof test every %(value)s h is unusually frequent. A number with no unit is read as hours."
    ),
    "pfh_optimistic": gettext_lazy("The equations can give too low a PFH for redundant channels."),
    "one_device_for_all": gettext_lazy(
        "One device stands for every channel of %(voting)s. Check that all exist."
    ),
    "unlike_devices": gettext_lazy(
        "Its devices differ, so every channel is given the highest rates among them."
    ),
    "redesign": gettext_lazy("At this SIL, redesign the process or make a quantitative analysis."),
    "high_demand": gettext_lazy("With more than one demand a year, the function is judged on its PFH."),
    "high_demand_target": gettext_lazy(
        "In high demand the RRF is turned into a PFH target: demand rate / (RRF × 8760). This is not a rule "
        "of IEC 61511, and it assumes that a detected failure trips the process. Confirm the target."
    ),
    "demand_disagrees": gettext_lazy(
        "LOPA gives %(lopa)s demands a year and the risk graph %(graph)s. Only one of them is high demand."
    ),
    "claims_too_much": gettext_lazy(
        "The safeguard has a PFD of %(claimed)s, but this design supports only %(creditable)s. "
        "Link the PFD, or correct it."
    ),
    "claim_unverified": gettext_lazy(
        "The safeguard has a PFD of %(claimed)s, which takes a SIL. No complete design supports it."
    ),
    "scenario_in_doubt": gettext_lazy(
        "The required SIL may be too low: a LOPA scenario has a factor of 0, or a layer that needs its type."
    ),
    "not_independent": gettext_lazy(
        "It shares equipment with the cause of a scenario that it serves, so it may fail when it is needed."
    ),
    "not_credited": gettext_lazy(
        "LOPA withholds this function's own credit. Check its four criteria and its type of layer."
    ),
}
_COMPARED = {"rrf_not_met": ("value", "target"), "claims_too_much": ("claimed", "creditable")}


@dataclass(frozen=True)
class Note:
    level: Level
    text: str

    @property
    def label(self) -> str:
        labels = {
            "shortfall": _("Falls short"),
            "missing": _("Missing"),
            "reservation": _("Reservation"),
            "warning": _("Note"),
        }
        return labels[self.level]


@dataclass(frozen=True)
class Names:
    """What findings cite by id."""

    groups: Mapping[int, str]
    devices: Mapping[int, str]
    currency: str = ""


def notes_of(result: Json, names: Names) -> list[Note]:
    """The gravest first."""
    limits = [each for method in ("lopa", "graph") for each in (result[method] or {}).get("warnings", ())]
    return [
        *(Note("shortfall", _sentence(each, names)) for each in result["shortfalls"]),
        *(Note("missing", text) for text in _missing(result, names)),
        *(Note("reservation", _sentence(each, names)) for each in result["reservations"]),
        *(Note("warning", limit_sentence(each, names.currency)) for each in limits),
        *(Note("warning", _sentence(each, names)) for each in result["warnings"]),
    ]


def longest_interval_sentence(found: Json) -> str:
    sentences = {
        "found": _("The longest proof-test interval that meets the target is %(interval)s."),
        "at_least": _(
            "The target is still met at a proof-test interval of %(interval)s, where the search ends."
        ),
        "unreachable": _("No proof-test interval meets the target: the design must change."),
        "fixed": _(
            "Every group has a certified figure, so the proof-test interval is that of the certificates."
        ),
    }
    if found["status"] not in sentences:
        return ""
    hours = found["hours"] or 0
    length = interval(hours)
    if length.endswith(" h") and hours > HOURS_A_YEAR / 12:
        # Rounded down: a longer interval would miss the target.
        months = number(hours * 120 // HOURS_A_YEAR / 10)
        length = _("%(hours)s (%(months)s months)") % {"hours": length, "months": months}
    parts = [sentences[found["status"]] % {"interval": length}]
    if found["outside_range"]:
        parts.append(_("At that interval the equations are outside their range."))
    if found["certified_held"]:
        parts.append(_("Certified figures are held fixed: check the interval that each certificate assumes."))
    return " ".join(parts)


def _sentence(finding: Json, names: Names) -> str:
    code, field = finding["code"], finding["field"]
    params = {name: _param(name, value) for name, value in finding.items()}
    if code in _COMPARED:
        params |= zip(_COMPARED[code], apart(*(finding[name] for name in _COMPARED[code])), strict=True)
    params["measure"] = "PFH" if field == "pfh" else _("PFDavg")
    if code == "outside_range":
        params["input"] = _label(field)
    return _in_group(finding, names, str(_SENTENCES[code] % params))


def _param(name: str, value: Any) -> str:
    if name in ("required", "achieved"):
        return sil_name(value)
    return number(value) if isinstance(value, float) else amount(value) if type(value) is int else str(value)


def _in_group(finding: Json, names: Names, text: str) -> str:
    return f"{names.groups.get(finding['group'], '')}: {text}" if "group" in finding else text


def _missing(result: Json, names: Names) -> Iterator[str]:
    """One sentence for each place that has blanks."""
    if count := (result["lopa"] or {}).get("incomplete_scenarios"):
        yield ngettext("%d LOPA scenario is incomplete.", "%d LOPA scenarios are incomplete.", count) % count
    blanks: dict[str, list[str]] = {}
    for each in (result["graph"] or {}).get("missing", ()):
        blanks.setdefault(_("Risk graph"), []).append(parameter_names()[each["field"]].lower())
    for each in result["missing"]:
        field = each["field"]
        if each["code"] != "missing":
            yield _sentence(each, names)
        elif field == "required_sil":
            yield _("Fill in the risk graph, or name this function as the SIF of a LOPA scenario.")
        elif field == "groups":
            blanks.setdefault(_("Design"), []).append(str(Role(each["role"]).label).lower())
        elif "device" in each:
            blanks.setdefault(names.devices.get(each["device"], ""), []).append(_label(field))
        else:
            blanks.setdefault(names.groups.get(each["group"], ""), []).append(_label(field))
    for place, fields in blanks.items():
        yield f"{place}: {'; '.join(dict.fromkeys(fields))}."


def _label(field: str) -> str:
    model: Any = Device if field.startswith("lambda_") else VotingGroup
    return str(model._meta.get_field(field).verbose_name)
