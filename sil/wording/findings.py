"""What a result has to say besides its figures."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from hazop.methods.decimals import HOURS_A_YEAR
from sil.methods.assessment import Json
from sil.methods.target import target_of
from sil.models import FAILURE_DATA, Device, Role, VotingGroup
from sil.wording.names import amount, apart, interval, number, parameter_names, sil_name
from sil.wording.sensitivity import limit_sentence

Level = Literal["shortfall", "missing", "reservation", "moved", "scenarios", "warning"]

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
    "route_1h": gettext_lazy("By route 1H its architecture allows: %(achieved)s. Required: %(required)s."),
    "capability": gettext_lazy(
        "Its systematic capability allows: %(achieved)s. Required: %(required)s. "
        "Choose another device, or record its prior use."
    ),
    "too_slow": gettext_lazy(
        "The response time, %(value)s s, does not fit the process safety time, %(limit)s s."
    ),
    "little_time_to_spare": gettext_lazy(
        "The response time, %(value)s s, is more than half of the process safety time, %(limit)s s."
    ),
    "time_unread": gettext_lazy(
        "The response time cannot be compared with the process safety time. Write it like 30 s or 2 min."
    ),
    "spurious_trips": gettext_lazy(
        "It trips spuriously %(value)s times a year, above the limit of %(limit)s."
    ),
    "waiting": gettext_lazy("An input was refused, and waits to be corrected."),
    "channel_lost": gettext_lazy(
        "It has lost %(lost)s, so it is worked out as %(voting)s. Name another device, or change the voting."
    ),
    "too_few_left": gettext_lazy(
        "It has lost %(lost)s, and too few devices are left to trip. Name another, or change the voting."
    ),
    "certificate_lapsed": gettext_lazy(
        "The certified figure was typed for %(was)s, so it no longer counts. Type the new one, or confirm it."
    ),
    "certificate_interval": gettext_lazy(
        "The certified figure was typed beside a proof test every %(was)s h. Type the new one, or confirm it."
    ),
    "several_in_one": gettext_lazy("“%(device)s” names several devices, but is worked out as one."),
    "may_be_one_device": gettext_lazy("Two of its tags may be the same device. Write each in full."),
    "short_stroke_interval": gettext_lazy(
        "Is a partial stroke every %(value)s h what you meant? A number with no unit is read as hours."
    ),
    "unlikely_rate": gettext_lazy(
        "Is the %(input)s really %(value)s an hour? Check its unit: /h, /year or FIT."
    ),
    "unlikely_pfd": gettext_lazy("A certified PFD of %(value)s looks like a PFH. Check the certificate."),
    "mission_too_short": gettext_lazy(
        "The mission time, %(value)s h, is shorter than the proof-test interval, %(interval)s h."
    ),
    "past_useful_life": gettext_lazy(
        "The useful life of %(device)s, %(value)s h, ends before its failures are all revealed. "
        "Its rates do not hold after that."
    ),
    "below_its_type": gettext_lazy("%(device)s has a λDU of its own, below that of its type."),
    "illustrative_rates": gettext_lazy("Some of its rates are illustrative. Do not use them for a plant."),
    "outside_range": gettext_lazy(
        "The equations are outside their range: failure rate × %(input)s is %(value)s, above %(limit)s."
    ),
    "pfd_above_one": gettext_lazy("The equations give a PFD above 1, which is no probability."),
    "zero_rate": gettext_lazy("λDU is zero, which no real device achieves."),
    "no_common_cause": gettext_lazy("β is zero, as if the channels could never fail together."),
    "short_interval": gettext_lazy(
        "Is a proof test every %(value)s h what you meant? A number with no unit is read as hours."
    ),
    "pfh_optimistic": gettext_lazy("The equations can give too low a PFH for redundant channels."),
    "one_device_for_all": gettext_lazy(
        "One device stands for every channel of %(voting)s. Check that all exist."
    ),
    "unlike_devices": gettext_lazy(
        "Its devices differ, so annex B gives every channel the highest rates among them."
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
        "The required SIL may be too low: a LOPA scenario has a factor of 0, or a layer that is in doubt."
    ),
    "twin_function": gettext_lazy(
        "Another sized safeguard has the same tag, and as one function they fall short. Merge them."
    ),
    "not_independent": gettext_lazy(
        "It shares equipment with the cause of a scenario that it serves, so it may fail when it is needed."
    ),
    "not_credited": gettext_lazy(
        "LOPA withholds this function's own credit. Check its four criteria and its type of layer."
    ),
}
_GROUNDS = {
    "channel_lost": "channels",
    "certificate_lapsed": "certificate",
    "certificate_interval": "interval",
}
_COMPARED = {
    "rrf_not_met": ("value", "target"),
    "claims_too_much": ("claimed", "creditable"),
    "spurious_trips": ("value", "limit"),
}


@dataclass(frozen=True)
class Note:
    """`lapsed` has the id of a group and the ground that a person may confirm, to end the note."""

    level: Level
    text: str
    lapsed: tuple[int, str] | None = None

    @property
    def label(self) -> str:
        labels = {
            "shortfall": _("Falls short"),
            "missing": _("Missing"),
            "reservation": _("Reservation"),
            "scenarios": "LOPA",
            "moved": _("Target moved"),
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
    limits = [each for method in ("lopa", "graph") for each in (result.get(method) or {}).get("warnings", ())]
    return [
        *([Note("moved", moved_sentence(result))] if result.get("moved") else []),
        *(Note("shortfall", finding_sentence(each, names)) for each in result["shortfalls"]),
        *_missing(result, names),
        *(_note("reservation", each, names) for each in result["reservations"]),
        *(Note("warning", limit_sentence(each, names.currency)) for each in limits),
        *(Note("warning", finding_sentence(each, names)) for each in result.get("warnings", ())),
    ]


def target_in_words(target: Json) -> str:
    if not target:
        return _("Incomplete")
    parts = [sil_name(target["band"])]
    if "reduction" in target:
        parts.append(f"{_('RRF')} {number(target['reduction'])}")
    if "limit" in target:
        parts.append(f"{'PFH' if target['high_demand'] else _('PFDavg')} {number(target['limit'])}")
    return ", ".join(parts)


def moved_sentence(result: Json) -> str:
    was = result["moved"]["was"]
    sentence = (
        _("Revision %(revision)s specified: %(was)s. The study now needs: %(now)s.")
        if "revision" in was
        else _("It was specified for: %(was)s. The study now needs: %(now)s.")
    )
    words = {"was": target_in_words(was), "now": target_in_words(target_of(result))}
    return sentence % (words | {"revision": was.get("revision")})


def at_most(hours: int) -> str:
    """An interval, with its months rounded down: a longer one would miss the target."""
    length = interval(hours)
    if not length.endswith(" h") or hours <= HOURS_A_YEAR / 12:
        return length
    months = number(hours * 120 // HOURS_A_YEAR / 10)
    return _("%(hours)s (%(months)s months)") % {"hours": length, "months": months}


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
    parts = [sentences[found["status"]] % {"interval": at_most(found["hours"] or 0)}]
    if found["outside_range"]:
        parts.append(_("At that interval the equations are outside their range."))
    if found["certified_held"]:
        parts.append(_("Certified figures are held fixed: check the interval that each certificate assumes."))
    return " ".join(parts)


def finding_sentence(finding: Json, names: Names) -> str:
    code, field = finding["code"], finding["field"]
    params = {name: _param(name, value) for name, value in finding.items()}
    if code in _COMPARED:
        params |= zip(_COMPARED[code], apart(*(finding[name] for name in _COMPARED[code])), strict=True)
    params["measure"] = "PFH" if field == "pfh" else _("PFDavg")
    params["device"] = names.devices.get(finding.get("device", 0), "")
    if code in ("outside_range", "unlikely_rate"):
        params["input"] = field_label(field)
    return _in_group(finding, names, str(_SENTENCES[code] % params))


def _param(name: str, value: Any) -> str:
    if name in ("required", "achieved"):
        return sil_name(value)
    return number(value) if isinstance(value, float) else amount(value) if type(value) is int else str(value)


def _in_group(finding: Json, names: Names, text: str) -> str:
    return f"{names.groups.get(finding['group'], '')}: {text}" if "group" in finding else text


def _note(level: Level, finding: Json, names: Names) -> Note:
    ground = _GROUNDS.get(finding["code"])
    return Note(level, finding_sentence(finding, names), (finding["group"], ground) if ground else None)


def _missing(result: Json, names: Names) -> Iterator[Note]:
    """One sentence for each place that has blanks."""
    if count := (result.get("lopa") or {}).get("incomplete_scenarios"):
        text = ngettext("%d LOPA scenario is incomplete.", "%d LOPA scenarios are incomplete.", count)
        yield Note("missing", text % count)
    blanks: dict[str, list[str]] = {}
    for each in (result.get("graph") or {}).get("missing", ()):
        blanks.setdefault(_("Risk graph"), []).append(parameter_names()[each["field"]].lower())
    for each in result["missing"]:
        field = each["field"]
        if each["code"] != "missing":
            yield _note("missing", each, names)
        elif field == "required_sil":
            yield Note(
                "missing", _("Fill in the risk graph, or name this function as the SIF of a LOPA scenario.")
            )
        elif field == "groups":
            blanks.setdefault(_("Design"), []).append(str(Role(each["role"]).label).lower())
        elif "device" in each:
            blanks.setdefault(names.devices.get(each["device"], ""), []).append(field_label(field))
        else:
            blanks.setdefault(names.groups.get(each["group"], ""), []).append(field_label(field))
    for place, fields in blanks.items():
        yield Note("missing", f"{place}: {'; '.join(dict.fromkeys(fields))}.")


def field_label(field: str) -> str:
    model: Any = Device if field in FAILURE_DATA else VotingGroup
    return str(model._meta.get_field(field).verbose_name)
