"""A site's library, as its managers keep it and as one of its studies sees it."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.formats import get_format
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from hazop.methods.notation import written
from hazop.methods.text import fold
from hazop.models import Role, Site, Study
from hazop.services.errors import Invalid, Missing, Refused
from hazop.services.kinds import Values
from hazop.services.writer import writing
from hazop.views.access import in_study, member
from hazop.views.pages import study_page
from hazop.views.sites import in_site
from lopa.services.libraries import in_language, shipped
from sites.models import Library, SiteEntry
from sites.services import library, taking
from sites.services.effects import described_effects
from sites.views.forms import posted_id, refusal_shown

_RATES = {"lambda_du": "λDU", "lambda_dd": "λDD", "lambda_s": "λS"}
# What a list shows of an entry, between its name and its source.
_SHOWN: dict[str, tuple[str, ...]] = {
    Library.EVENTS: ("value", "unit"),
    Library.LAYERS: ("value", "layer_type"),
    Library.DEVICE_TYPES: ("lambda_du", "lambda_dd", "lambda_s"),
}


def _fields(name: str, values: Values) -> dict[str, Values]:
    """Each field of an entry, ready to be shown or typed in."""
    labels = {
        "name": _("Name"),
        "value": "PFD" if name == Library.LAYERS else _("Rate"),
        **{each: _("%(rate)s, an hour") % {"rate": mark} for each, mark in _RATES.items()},
        "useful_life_h": _("Useful life, in hours"),
    }
    fields = {}
    for each in library.FIELDS[name]:
        field = library.kind_for(name).fields[each]
        value, is_tick = values.get(each, field.get_default()), field.get_internal_type() == "BooleanField"
        typed = (
            repr(value).removesuffix(".0").replace(".", get_format("DECIMAL_SEPARATOR"))
            if isinstance(value, float)
            else value
        )
        shown = written(value, get_format("DECIMAL_SEPARATOR")) if isinstance(value, float) else value
        fields[each] = {
            **{"name": each, "label": labels.get(each) or capfirst(field.verbose_name), "is_tick": is_tick},
            "choices": field.get_choices(field.blank, [("", "")]) if field.choices else None,
            "value": value,
            "typed": "" if typed is None else typed,
            "shown": (_("yes") if value else _("no"))
            if is_tick
            else dict(field.flatchoices).get(value, shown),
        }
    return fields


def _section(name: str, label: Any, lines: list[tuple[Any, Values]]) -> Values:
    columns = ("name", *_SHOWN[name], "source")
    blank = _fields(name, {})
    return {
        **{"name": name, "label": label, "blank": blank.values()},
        "headings": [blank[each]["label"] for each in columns],
        "replaceable": [
            (each["code"], in_language(each["name"])) for each in shipped() if each["library"] == name
        ],
        "lines": [
            {"item": item, "fields": fields.values(), "cells": [fields[each]["shown"] for each in columns]}
            for item, values in lines
            for fields in [_fields(name, values)]
        ],
    }


@in_site()
def site_library(request: HttpRequest, site: Site) -> HttpResponse:
    refused: Values = {}
    if request.method == "POST":
        try:
            _change(request, site)
            return redirect("site-library", site.id)
        except Refused as refusal:
            messages.error(request, str(refusal))
            if isinstance(refusal, Invalid) and request.POST.get("library") in Library.values:
                name = request.POST["library"]
                refused = {"library": name, "entry": posted_id(request, "entry")}
                refused["fields"] = _fields(name, _typed(request, name)).values()
    entries = sorted(site.entries.all(), key=lambda each: fold(str(each)))
    context = {
        "site": site,
        "libraries": [
            _section(name, label, [(each, each.values) for each in entries if each.library == name])
            for name, label in Library.choices
        ],
        "refused": refused,
        "studies": Study.objects.visible_to(member(request)).order_by("-changed").values("id", "title")[:500],
    }
    return render(request, "sites/library.html", context)


def _typed(request: HttpRequest, name: str) -> Values:
    fields = _fields(name, {}).values()
    return {
        each["name"]: each["name"] in request.POST if each["is_tick"] else request.POST.get(each["name"], "")
        for each in fields
    }


def _change(request: HttpRequest, site: Site) -> None:
    user, action, name = member(request), request.POST.get("action"), request.POST.get("library", "")
    if action == "publish":
        added, refused = library.publish(user, site.id, request.POST.get("study"))
        messages.success(request, _("Entries added: %(count)d.") % {"count": added})
        if refused:
            messages.warning(
                request, _("Left out, for want of a name, a figure or a source: %s.") % "; ".join(refused)
            )
    elif action == "add" and name in Library.values:
        code = {"code": request.POST["code"]} if request.POST.get("code") else {}
        library.add_entry(user, site.id, {"library": name, "values": _typed(request, name), **code})
    elif action in ("save", "delete"):
        entry = get_object_or_404(SiteEntry, site=site, pk=posted_id(request, "entry"))
        if action == "delete":
            library.delete_entry(user, entry)
        else:
            # A figure that was left alone is not read again from its text.
            shown = _fields(entry.library, entry.values)
            typed = _typed(request, entry.library).items()
            library.change_entry(user, entry, {"values": {n: v for n, v in typed if v != shown[n]["typed"]}})


@in_study(Role.VIEWER)
def study_library(request: HttpRequest, study: Study) -> HttpResponse:
    if request.method == "POST":
        with refusal_shown(request), writing(member(request), study.id) as writer:
            if request.POST.get("action") == "take-new":
                taking.take_all_new(writer)
            else:
                standing = taking.standing_of(
                    writer.study, posted_id(request, "entry"), posted_id(request, "version")
                )
                (taking.keep_own if request.POST.get("action") == "keep" else taking.take)(writer, standing)
        return redirect("study-site-library", study.id)
    standings = taking.standings(study)
    context = {
        "libraries": [
            _section(
                name, label, [(each, each.entry.values) for each in standings if each.entry.library == name]
            )
            for name, label in Library.choices
        ],
        "standings": standings,
        "has_new": any(each.state == taking.AVAILABLE for each in standings),
    }
    return study_page(request, study, "sites/study_library.html", context)


@in_study(Role.VIEWER)
def study_entry(request: HttpRequest, study: Study, entry_id: int) -> HttpResponse:
    try:
        standing = taking.standing_of(study, entry_id)
    except Missing:
        raise Http404 from None
    name = standing.entry.library
    ours, theirs = _fields(name, standing.ours or {}), _fields(name, standing.entry.values)
    context: Values = {"standing": standing, "fields": [(ours[each], theirs[each]) for each in theirs]}
    try:
        context["effects"] = described_effects(study, member(request), entry_id)
    except Refused as refusal:
        context["refusal"] = str(refusal)
    return study_page(request, study, "sites/study_entry.html", context, tab="study-site-library")
