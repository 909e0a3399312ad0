"""Reuse inside a study: copying nodes, and the text that is offered while typing."""

import re
from contextlib import nullcontext
from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from hazop.models import Role, Study
from hazop.services.errors import Invalid, Refused
from hazop.services.kinds import Values
from hazop.services.wording import matrix_in_language
from hazop.services.writer import writing
from hazop.views.access import in_study, member, signed_in_user
from hazop.views.pages import study_page
from sites.methods.carrying import Carrier
from sites.methods.equipment import equipment
from sites.models import CopiedRow
from sites.services.copying import copy_nodes
from sites.services.offers import COLUMNS, offered
from sites.services.records import rehearsal

_ARROW = re.compile(r"\s*(?:=>|->|→|\t|=)\s*")
_SCALES = {"likelihood": "likelihoods", "severity": "severities", "detection": "detections"}


@in_study(Role.EDITOR)
def copy(request: HttpRequest, study: Study) -> HttpResponse:
    studies = Study.objects.visible_to(member(request))
    named = request.GET.get("source", "")
    source = studies.filter(pk=named).first() if re.fullmatch("[0-9]{1,18}", named) else None
    context: Values = {
        "studies": studies.order_by("-changed").values("id", "title")[:500],
        "source": source,
    }
    if source:
        chosen = [int(each) for each in request.POST.getlist("nodes") if re.fullmatch("[0-9]{1,18}", each)]
        scales = _scales(request, source, study)
        context |= {"nodes": source.node_set.order_by("position"), "chosen": chosen, "scales": scales}
    if source and request.method == "POST":
        is_trial = request.POST.get("action") != "copy"
        moves = {each["name"]: {level["code"]: level["to"] for level in each["levels"]} for each in scales}
        try:
            with rehearsal() if is_trial else nullcontext(), writing(member(request), study.id) as writer:
                done = copy_nodes(writer, source, chosen, _replacements(request.POST.get("tags", "")), moves)
        except Refused as refusal:
            messages.error(request, str(refusal))
        else:
            if not is_trial:
                messages.success(request, _("Rows copied, and waiting for review: %(rows)d.") % done)
                return redirect("go", study.id, "node", done["nodes"][0])
            flags = [
                (label, done["flags"][code]) for code, label in CopiedRow.Flag.choices if done["flags"][code]
            ]
            context |= {"trial": done, "flags": flags}
    return study_page(request, study, "sites/copy.html", context)


def _replacements(text: str) -> dict[str, str]:
    pairs = [
        _ARROW.split(line.strip(), maxsplit=1) for line in text.replace("\0", "").splitlines() if line.strip()
    ]
    if wrong := next((pair for pair in pairs if len(pair) < 2), None):
        raise Invalid({"tags": _("Write “%(text)s” as old = new.") % {"text": wrong[0][:80]}})
    return dict(pairs)


def _scales(request: HttpRequest, source: Study, study: Study) -> list[Values]:
    """For each scale, where its levels go: as was posted, or as far as the matrices tell."""
    carrier = Carrier(source.risk_matrix, study.risk_matrix, {})
    old: Any = matrix_in_language(source.matrix_definition)
    new: Any = matrix_in_language(study.matrix_definition)
    labels = {"likelihood": _("Likelihood"), "severity": _("Severity"), "detection": _("Detection")}
    return [
        {
            **{"name": name, "label": labels[name], "choices": new.get(scale, [])},
            "levels": [
                level
                | {
                    "to": request.POST.get(f"{name}-{level['code']}", carrier.moves[name].get(level["code"]))
                    or None
                }
                for level in old[scale]
            ],
        }
        for name, scale in _SCALES.items()
        if scale in old and not carrier.is_alike
    ]


@require_safe
@in_study(Role.EDITOR)
def offers(request: HttpRequest, study: Study, column: str) -> HttpResponse:
    if column not in COLUMNS:
        raise Http404
    typed, node = request.GET.get("q", ""), request.GET.get("node", "")
    return JsonResponse({"results": offered(signed_in_user(request), study, column, typed, node)})


@require_safe
@login_required
def equipment_libraries(request: HttpRequest) -> HttpResponse:
    return render(request, "sites/equipment.html", {"kinds": equipment(get_language())})
