"""A function's safety requirements specification: what the study knows, and what the team has written."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from sil.methods.pfd import Group
from sil.methods.target import target_of
from sil.models import Role, SafetyFunction, SrsDefaults
from sil.services.data_sheet import DataSheet, data_sheets
from sil.wording import sections
from sil.wording.findings import longest_interval_sentence, target_in_words
from sil.wording.names import amount, interval, number, percent
from sil.wording.srs_items import Item, srs_parts


@dataclass(frozen=True)
class Entry:
    """`known` comes from the study. `text` is the function's own or, `by_default`, the study's.

    `lacking` says what the study itself still lacks for this item.
    """

    item: Item
    known: list[str]
    text: str
    by_default: bool
    lacking: str

    @property
    def is_missing(self) -> bool:
        is_answered = self.text or not self.item.prompt or (self.item.optional and self.known)
        return bool(self.lacking or not is_answered)


@dataclass(frozen=True)
class Specification:
    sheet: DataSheet
    defaults: SrsDefaults

    @cached_property
    def parts(self) -> dict[str, list[Entry]]:
        return {title: [self._entry(item) for item in items] for title, items in srs_parts().items()}

    @property
    def entries(self) -> list[Entry]:
        return [entry for entries in self.parts.values() for entry in entries]

    @property
    def missing(self) -> list[Item]:
        return [entry.item for entry in self.entries if entry.is_missing]

    def default_for(self, item: Item) -> str:
        if item.field == "spurious_limit":
            return _text(self.defaults.spurious_limit)
        return "" if item.field else self.defaults.specification.get(item.code, "")

    def _entry(self, item: Item) -> Entry:
        function = self.sheet.function
        own = (
            _text(getattr(function, item.field)) if item.field else function.specification.get(item.code, "")
        )
        text = own or self.default_for(item)
        known = list(_KNOWN[item.code](self.sheet)) if item.code in _KNOWN else []
        return Entry(item, known, text, bool(text and not own), _lacking(self.sheet, item.code))


def specifications(functions: QuerySet[SafetyFunction]) -> list[Specification]:
    """For functions of one study, in a fixed number of queries."""
    sheets = data_sheets(functions)
    defaults = SrsDefaults.of(sheets[0].function.study_id) if sheets else SrsDefaults()
    return [Specification(sheet, defaults) for sheet in sheets]


def specification(function: SafetyFunction) -> Specification:
    return specifications(SafetyFunction.objects.filter(pk=function.id))[0]


def _text(value: str | float | None) -> str:
    return value if isinstance(value, str) else "" if value is None else amount(value)


def _lacking(sheet: DataSheet, code: str) -> str:
    parts = sheet.design.parts
    calculated = [group for group in sheet.design.groups if not group.certified]
    if code == "devices" and {group.role for group, devices in parts if devices} != set(Role.values):
        return _("Name a sensor, a logic solver and a final element in the design.")
    if code == "hazards" and not sheet.uses:
        return _("No row cites this function.")
    if code == "target" and not sheet.result["required_sil"]:
        return _("The required SIL is not known yet.")
    if code == "proof_test" and (not parts or any(group.test_interval_h is None for group in calculated)):
        return _("Give each group its proof-test interval in the design.")
    if code == "repair" and any(group.mrt_h is None for group in calculated):
        return _("Give each group its repair time in the design.")
    return ""


def _devices(sheet: DataSheet) -> Iterator[str]:
    for group, devices in sheet.design.parts:
        for device in devices:
            about = "; ".join(dict.fromkeys(filter(None, (device.description, device.type_name))))
            yield f"{group.get_role_display()} {device.tag}" + (f": {about}" if about else "")


def _hazards(sheet: DataSheet) -> Iterator[str]:
    for use in sheet.uses:
        yield f"{use.row.number} {use.row.cause.deviation.text}: {use.row.consequence}"


def _demands(sheet: DataSheet) -> Iterator[str]:
    for use in sheet.uses:
        rate = use.scenario.result.get("demand_rate") if use.scenario and use.role == "sized" else None
        cause = f"{use.row.number} {use.row.cause.text}"
        yield (
            cause
            if rate is None
            else _("%(cause)s (%(rate)s a year)") % {"cause": cause, "rate": number(rate)}
        )
    if (rate := (sheet.result["lopa"] or {}).get("demand_rate")) is not None:
        yield _("Demands a year, by LOPA: %s.") % number(rate)
    if (rate := sheet.function.demand_rate) is not None:
        yield _("Demands a year, by the risk graph: %s.") % number(rate)


def _target(sheet: DataSheet) -> Iterator[str]:
    if target := target_of(sheet.result):
        yield target_in_words(target)
        yield _("High-demand mode") if target["high_demand"] else _("Low-demand mode")


def _sensors(sheet: DataSheet) -> Iterator[str]:
    yield from filter(None, [sheet.design.describe(Role.SENSOR)])


def _outputs(sheet: DataSheet) -> Iterator[str]:
    names = sheet.design.names()
    for group, _members in sheet.design.parts:
        if group.role == Role.FINAL_ELEMENT:
            yield ": ".join(filter(None, (names[group.id], group.action)))


def _logic(sheet: DataSheet) -> Iterator[str]:
    steps = [sheet.design.describe(role) for role in Role.values]
    if all(steps):
        yield " → ".join(steps)


def _by_group(sheet: DataSheet) -> Iterator[tuple[str, Group]]:
    names = sheet.design.names()
    return ((names[int(group.key)], group) for group in sheet.design.groups)


def _common_cause(sheet: DataSheet) -> Iterator[str]:
    for name, group in _by_group(sheet):
        if group.fault_tolerance and group.beta is not None:
            yield f"{name}: β {percent(group.beta)}"


def _spurious(sheet: DataSheet) -> Iterator[str]:
    yield sections.spurious_sentence(sheet.result)


def _fault_response(sheet: DataSheet) -> Iterator[str]:
    yield from (
        f"{name}: {_('a detected failure trips')}" for name, group in _by_group(sheet) if group.detected_trips
    )


def _repair(sheet: DataSheet) -> Iterator[str]:
    for name, group in _by_group(sheet):
        times = {"MTTR": group.mttr_h, "MRT": group.mrt_h}
        if known := [f"{label} {interval(hours)}" for label, hours in times.items() if hours is not None]:
            yield f"{name}: {', '.join(known)}"


def _proof_test(sheet: DataSheet) -> Iterator[str]:
    for name, group in _by_group(sheet):
        if group.test_interval_h:
            parts = [_("test interval %s") % interval(group.test_interval_h)]
            parts += [_("coverage %s") % percent(group.test_coverage)]
            parts += [_("mission %s") % interval(group.mission_h)] if group.test_coverage < 1 else []
            parts += [sections.strokes_in_words(group)] if group.pst_coverage else []
            yield f"{name}: {'; '.join(parts)}"
    yield from filter(None, [longest_interval_sentence(sheet.result["longest_interval"])])


_KNOWN: dict[str, Callable[[DataSheet], Iterator[str]]] = {
    "description": lambda sheet: iter([sheet.heading]),
    "devices": _devices,
    "hazards": _hazards,
    "demands": _demands,
    "target": _target,
    "measurements": _sensors,
    "outputs": _outputs,
    "logic": _logic,
    "common_cause": _common_cause,
    "spurious_limit": _spurious,
    "fault_response": _fault_response,
    "repair": _repair,
    "proof_test": _proof_test,
}
