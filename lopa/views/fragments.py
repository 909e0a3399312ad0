"""The parts of pages that the server words and draws. Each says so if its record has been deleted."""

from typing import Any

from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.safestring import SafeString, mark_safe

from hazop.models import Role, Row, Safeguard, Study, has_role
from hazop.views.access import in_study
from lopa import pictures
from lopa.models import ConsequenceGroup, EventTree, HumanTask, LopaScenario
from lopa.services.judging import refused_in
from lopa.services.sheets import lopa_sheets, pfd_source
from lopa.services.task_working import task_workings
from lopa.services.usage import uses_of
from lopa.services.verdicts import worded
from lopa.services.waiting import refused_inputs


def _inline(svg: str) -> SafeString:
    return mark_safe(svg)


def scenario_context(study: Study, key: str) -> dict[str, Any]:
    sheets = lopa_sheets(study, LopaScenario.objects.filter(key=key))
    if not sheets:
        return {}
    sheet = sheets[0]
    # The rules of credit are shown beside their layers.
    notes = [note for note in sheet.notes if not note.layer]
    refused, proposals = refused_inputs(study), {each.key for each in sheet.case.recommendations}
    staircase = _inline(pictures.staircase(sheet))
    return {
        "key": key,
        "sheet": sheet,
        "notes": notes,
        "staircase": staircase,
        "sif": sheet.case.record.sif,
        "refused": [
            *refused_in(sheet.case, refused),
            *(each for each in refused if each["key"] in proposals),
        ],
        "may_discard": has_role(study.role, Role.EDITOR) and not study.closed,
    }


def usage_context(study: Study, key: str) -> dict[str, Any]:
    safeguard = Safeguard.objects.filter(study=study, key=key).first()
    if safeguard is None:
        return {}
    uses = {use.scenario.row_id: use for use in uses_of(study, safeguard)}
    rows = Row.objects.filter(Q(pk__in=safeguard.rows.values("id")) | Q(pk__in=list(uses)))
    lines = []
    for row in rows.select_related("cause__deviation__node").order_by(*Row.WORKSHEET_ORDER):
        use = uses.get(row.id)
        lines.append(
            {"row": row, "use": use, "sides": [worded(use.in_service), worded(use.bypassed)] if use else []}
        )
    return {
        "key": key,
        "safeguard": safeguard,
        "source": pfd_source(safeguard),
        "lines": lines,
        "scenario_count": len(uses),
        "lost_count": sum(use.loses_target for use in uses.values()),
        "missed_count": sum(use.in_service["verdict"] == "gap" for use in uses.values()),
        "unknown_count": sum(use.bypassed["verdict"] == "incomplete" for use in uses.values()),
    }


@in_study()
def working(request: HttpRequest, study: Study, key: str) -> HttpResponse:
    return render(request, "lopa/working.html", {"study": study} | scenario_context(study, key))


@in_study()
def usage(request: HttpRequest, study: Study, key: str) -> HttpResponse:
    return render(request, "lopa/usage.html", {"study": study} | usage_context(study, key))


@in_study()
def task_working(request: HttpRequest, study: Study, key: str) -> HttpResponse:
    task = HumanTask.objects.filter(study=study, key=key).first()
    return render(request, "lopa/task_working.html", {"workings": task_workings(task) if task else []})


@in_study()
def bow_tie(request: HttpRequest, study: Study, key: str) -> HttpResponse:
    group = ConsequenceGroup.objects.filter(study=study, key=key).first()
    return HttpResponse(pictures.bow_tie(group, lopa_sheets(study, group.scenarios.all())) if group else "")


@in_study()
def tree_drawing(request: HttpRequest, study: Study, key: str) -> HttpResponse:
    tree = EventTree.objects.filter(study=study, key=key).first()
    return HttpResponse(pictures.event_tree(tree) if tree else "")
