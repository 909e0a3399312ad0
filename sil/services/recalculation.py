"""Keeps the results of functions and devices in step, in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

from django.db.models import Q, QuerySet

from hazop.models import Change, Study
from hazop.services.errors import Invalid
from hazop.services.writer import Writer
from lopa.methods.bands import highest_sil
from lopa.methods.combination import combine
from lopa.methods.credit import LOWERING
from lopa.methods.findings import Finding, InputError, finding
from lopa.methods.summary import FLATTERING, as_result
from lopa.methods.verdict import TWIN
from lopa.models import LopaScenario
from lopa.services.waiting import waiting_inputs
from sil.methods.assessment import Case, Json, assess
from sil.methods.target import moved, target_of
from sil.models import Device, SafetyFunction, SilCalibration, SrsDefaults, VotingGroup
from sil.models.fields import refusal
from sil.services import lapses, linking
from sil.services.dependencies import Stale, stale_after
from sil.services.design import Design, designs_of

# With more ids than this, it is quicker to take every record of the study.
_MOST_IDS = 5_000


@dataclass(frozen=True)
class _Setting:
    """What the study gives to all of its functions."""

    calibration: SilCalibration
    spurious_limit: float | None
    tag_pattern: str
    # The kind and key of each record with a refused input that waits.
    waiting: set[tuple[str, str]]


def recalculate(writer: Writer, changes: Sequence[Change]) -> None:
    lapses.follow(writer, changes)
    _note_issued_targets(writer, changes)
    _refresh(writer, stale_after(changes))


def recalculate_study(writer: Writer) -> None:
    """For records that were inserted in bulk with no entry in the log. Call `writer.settle` after it."""
    _refresh(writer, Stale(everything=True))


def _note_issued_targets(writer: Writer, changes: Sequence[Change]) -> None:
    issued = [each for each in changes if each.kind == "revision" and each.action == Change.Action.CREATE]
    if issued and not writer.imports:
        label = issued[-1].after["label"]
        targets = (
            (each, target_of(each.result)) for each in SafetyFunction.objects.filter(study=writer.study)
        )
        writer.derive(
            (each, {"issued_target": found and found | {"revision": label}}) for each, found in targets
        )


def _refresh(writer: Writer, stale: Stale) -> None:
    if stale.orphaned:
        linking.release(writer, stale.orphaned, stale.typed)
    stale.everything |= sum(map(len, (stale.devices, *stale.functions.values()))) > _MOST_IDS
    if functions := _stale_functions(writer, stale):
        designs = designs_of([function.id for function in functions])
        setting, served = _setting(writer.study), _scenario_results(functions)
        followed = (linking.follow(f, designs[f.id], f.safeguard_id in stale.typed) for f in functions)
        writer.derive(chain.from_iterable(followed))
        stale.devices.update(device.id for design in designs.values() for device in design.devices)
        writer.derive(
            (each, {"result": _result(each, designs[each.id], served[each.safeguard_id], setting)})
            for each in functions
        )
        linking.give(writer, [(each.safeguard, linking.given_to_lopa(each.result)) for each in functions])
    if stale.everything:
        _refresh_devices(writer, Device.objects.filter(study=writer.study))
    elif stale.devices:
        _refresh_devices(writer, Device.objects.filter(pk__in=stale.devices))


def _setting(study: Study) -> _Setting:
    limit = SrsDefaults.of(study.id).spurious_limit
    return _Setting(SilCalibration.of(study.id), limit, study.tag_pattern, waiting_inputs(study))


def _stale_functions(writer: Writer, stale: Stale) -> list[SafetyFunction]:
    functions = SafetyFunction.objects.filter(study=writer.study).select_related("safeguard").order_by("id")
    if stale.everything:
        return list(functions)
    lookups: list[Any] = [Q(**{f"{name}__in": ids}) for name, ids in stale.functions.items()]
    return list(dict.fromkeys(functions.filter(Q.create(lookups, Q.OR)))) if lookups else []


def _scenario_results(functions: Sequence[SafetyFunction]) -> dict[int, dict[int, Json]]:
    """By the safeguard being sized, then by scenario."""
    served: dict[int, dict[int, Json]] = defaultdict(dict)
    scenarios = LopaScenario.objects.filter(sif__in=[function.safeguard_id for function in functions])
    for sif, scenario, result in scenarios.order_by("id").values_list("sif", "id", "result"):
        served[sif][scenario] = result
    return served


def _result(
    function: SafetyFunction, design: Design, scenarios: Mapping[int, Json], setting: _Setting
) -> Json:
    calibration = setting.calibration
    records = {("safety_function", function.key), ("safeguard", function.safeguard.key), *design.records()}
    results = {number: as_result(stored) for number, stored in scenarios.items()}
    flattered = FLATTERING & {code for each in scenarios.values() for code in each.get("warnings", ())}
    reasons = {each.get("reason") for each in scenarios.values()}
    case = Case(
        design.groups,
        combine(results, calibration.lopa_rule) if results else None,  # type: ignore[arg-type]
        function.graph_inputs,
        function.vary,
        calibration.scales,
        claimed_pfd=None if function.link_pfd else function.safeguard.pfd,
        warnings=[
            *design.warnings(setting.tag_pattern),
            *_broken_rules(function, scenarios),
            *([finding("scenario_in_doubt", "required_sil")] if flattered else []),
            *([finding(TWIN, "required_sil")] if TWIN in reasons else []),
        ],
        explain=design.explain,
        response_time=function.response_time,
        process_safety_time=function.process_safety_time,
        spurious_limit=function.spurious_limit or setting.spurious_limit,
        waiting=not setting.waiting.isdisjoint(records) or "waiting" in reasons,
    )
    try:
        result = assess(case)
    except InputError as error:
        # A value can leave its scale because it moved, or because the calibration did.
        raise Invalid({error.field: f"{function}: {refusal(error)}"}) from None
    if flattered == {"design_in_doubt"} and linking.given_to_lopa(result)["doubts"]:
        # A doubt about its own design comes back from LOPA as a warning, and says nothing of the need.
        result["reservations"] = [
            each for each in result["reservations"] if each["code"] != "scenario_in_doubt"
        ]
    return result | {"moved": moved(function.issued_target or function.agreed_target, result)}


def _broken_rules(function: SafetyFunction, scenarios: Mapping[int, Json]) -> Iterator[Finding]:
    """What LOPA holds against the function itself, and nobody has justified."""
    rules = (rule for result in scenarios.values() for rule in result.get("broken_rules", ()))
    codes = {r["code"] for r in rules if r["layer"] == function.safeguard.key and not r["justified"]}
    if "shares_tag_with_cause" in codes:
        yield finding("not_independent", "devices")
    if codes - {"shares_tag_with_cause", *LOWERING}:
        yield finding("not_credited", "criteria")


def _refresh_devices(writer: Writer, devices: QuerySet[Device]) -> None:
    records = list(devices)
    if not records:
        return
    uses = VotingGroup.objects.filter(devices__in=devices).order_by("function")
    required: dict[int, dict[int, Json]] = defaultdict(dict)
    for device, function, result in uses.values_list("devices", "function", "function__result"):
        required[device][function] = result
    writer.derive((device, {"result": _device_result(required[device.id])}) for device in records)


def _device_result(functions: Mapping[int, Json]) -> Json:
    methods = (result.get(method) or {} for result in functions.values() for method in ("lopa", "graph"))
    return {
        "required_sil": highest_sil(result.get("required_sil") for result in functions.values()),
        "at_least": highest_sil(method["sil"] for method in methods if method.get("sil")),
        "functions": list(functions),
    }
