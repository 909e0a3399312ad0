"""What each page's store starts from."""

from collections import defaultdict
from typing import Any

from django.db.models import Q, QuerySet
from django.db.models.functions import Left
from django.http import QueryDict

from hazop.extensions import PageData
from hazop.methods import tags
from hazop.models import Safeguard, Study
from hazop.views.paging import about_page, keys_of, on_page, page_of, paged
from lopa.models import LopaScenario
from sil.models import (
    Device,
    DeviceType,
    SafetyFunction,
    ServiceEvent,
    SilCalibration,
    SrsDefaults,
    VotingGroup,
)

FUNCTIONS_A_PAGE, DEVICES_A_PAGE, EVENTS_A_PAGE = 50, 100, 100
_MOST_TAGS = 8
# With more safeguards than this outside the register, the page has only their names.
_MOST_SPARE = 200
_LONGEST_NAME = 80


def load_functions(study: Study, query: QueryDict) -> PageData:
    functions, page = paged(SafetyFunction.objects.filter(study=study), FUNCTIONS_A_PAGE, query)
    own, *design = _with_designs(functions)
    every = Safeguard.objects.filter(study=study)
    if every.filter(safety_function=None).count() <= _MOST_SPARE:
        own = every.filter(Q(safety_function=None) | Q(safety_function__in=functions))
    others = every.exclude(pk__in=own.values("id")).order_by("id")
    fields = ("id", "key", "tag", "pfd", "layer_type", Left("text", _LONGEST_NAME), "safety_function")
    names = ("id", "key", "tag", "pfd", "layer_type", "text", "registered")
    named = {
        "safeguard": [dict(zip(names, values, strict=True)) for values in others.values_list(*fields)],
        "device": _other_devices(study, design[-1]),
    }
    sized = LopaScenario.objects.filter(study=study).exclude(sif=None).values_list("sif", flat=True)
    notes = {"page": page, "named": named, "sized": sorted(set(sized)), "names": _names_in_text(study)}
    return PageData([own, *design], notes)


def load_devices(study: Study, query: QueryDict) -> PageData:
    devices, page = paged(Device.objects.filter(study=study), DEVICES_A_PAGE, query)
    functions = SafetyFunction.objects.filter(pk__in=devices.values("groups__function"))
    safeguards = Safeguard.objects.filter(safety_function__in=functions)
    return PageData([devices, DeviceType.objects.all(), functions, safeguards], {"page": page})


def load_function(study: Study, query: QueryDict) -> PageData:
    """Enough to write one function's texts, and to tell whether an edit to its design is waiting."""
    return PageData(_with_designs(SafetyFunction.objects.filter(study=study, key=query.get("function", ""))))


def load_design(study: Study, query: QueryDict) -> PageData:
    """One function, with the names of the others and of every device that it might take."""
    own = list(load_function(study, query).records)
    others = SafetyFunction.objects.filter(study=study).order_by("id")
    listed = others.values_list("key", "safeguard__tag", Left("safeguard__text", 40))
    functions = [[key, tag or text] for key, tag, text in listed]
    notes = {"functions": functions, "named": {"device": _other_devices(study, own[-1])}}
    return PageData([*own, DeviceType.objects.all()], notes)


def load_device_types(study: Study, query: QueryDict) -> PageData:
    """With the first tags of each one's devices, and their count."""
    types, page = paged(DeviceType.objects.filter(study=study), DEVICES_A_PAGE, query)
    tagged = defaultdict(list)
    for type_id, tag in (
        Device.objects.filter(device_type__in=types).order_by("id").values_list("device_type", "tag")
    ):
        tagged[type_id].append(tag)
    devices = {pk: {"tags": each[:_MOST_TAGS], "count": len(each)} for pk, each in tagged.items()}
    return PageData([types], {"page": page, "devices": devices})


def load_defaults(study: Study, query: QueryDict) -> PageData:
    return PageData([SrsDefaults.objects.all()])


def load_service(study: Study, query: QueryDict) -> PageData:
    """A page of functions and one of events, the last unless another is asked for. An event can name any."""
    every, recorded = SafetyFunction.objects.filter(study=study), ServiceEvent.objects.filter(study=study)
    functions = page_of(keys_of(every), FUNCTIONS_A_PAGE, query)
    asked = query.copy()
    # A number that is out of range gives the last page.
    asked.setdefault("events", "0")
    events = page_of(keys_of(recorded), EVENTS_A_PAGE, asked, "events")
    named = every.order_by("id").values_list(
        "id", "key", "safeguard__tag", Left("safeguard__text", _LONGEST_NAME)
    )
    names = {
        "function": [(pk, key, tag or text) for pk, key, tag, text in named],
        "device": list(Device.objects.filter(study=study).order_by("id").values_list("id", "key", "tag")),
    }
    notes = {"page": about_page(functions), "events": about_page(events), "names": names}
    return PageData([every.filter(key__in=list(functions)), on_page(recorded, events, query)], notes)


def load_calibration(study: Study, query: QueryDict) -> PageData:
    return PageData([SilCalibration.objects.all()])


def _with_designs(functions: QuerySet[SafetyFunction]) -> list[QuerySet[Any]]:
    """Their safeguards first, and their devices last."""
    groups = VotingGroup.objects.filter(function__in=functions)
    devices = Device.objects.filter(pk__in=groups.values("devices"))
    return [Safeguard.objects.filter(safety_function__in=functions), functions, groups, devices]


def _other_devices(study: Study, loaded: QuerySet[Device]) -> list[dict[str, str]]:
    others = Device.objects.filter(study=study).exclude(pk__in=loaded.values("id"))
    return [{"key": key, "tag": tag} for key, tag in others.values_list("key", "tag")]


def _names_in_text(study: Study) -> dict[int, list[str]]:
    """By safeguard that has no tag, those that its text gives it."""
    found = {}
    for number, text in Safeguard.objects.filter(study=study, tag="").values_list("id", Left("text", 200)):
        if any(map(str.isdigit, text)) and (mentions := tags.mentions(text, study.tag_pattern)):
            first = "" if mentions[0].start else str(mentions[0].tags[0])
            found[number] = sorted({tags.device_tag(text, study.tag_pattern), first} - {""})
    return found
