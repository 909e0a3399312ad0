"""The page of the study check. Its list is a fragment, fetched again when the study changes."""

import json
from typing import Any

from django.core.exceptions import BadRequest
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from audit.check import wording
from audit.check.findings import METHODS_RULES, RULES
from audit.check.run import findings_of, outcomes_for
from audit.check.selection import in_node, read_filters, selected, tally
from audit.services.merging import field_label, stated_values, waivers_at_stake
from hazop.models import LayerType, Role, Study, has_role
from hazop.services.errors import Invalid
from hazop.services.wording import criterion_labels
from hazop.views.access import in_study
from hazop.views.pages import study_page

_FINDINGS_A_PAGE = 50
_MOST_MERGED_AT_ONCE = 50


@in_study()
def page(request: HttpRequest, study: Study) -> HttpResponse:
    return study_page(request, study, "audit/check.html", _listing(request, study))


@in_study()
def findings(request: HttpRequest, study: Study) -> HttpResponse:
    return render(request, "audit/findings.html", _listing(request, study))


@in_study(Role.EDITOR)
def merge_form(request: HttpRequest, study: Study) -> HttpResponse:
    """Drawn again when a safeguard is ticked, because that changes what has to be chosen."""
    asked, everything = request.GET, study.safeguard_set.order_by("id")
    keys = asked.getlist("shown")[:_MOST_MERGED_AT_ONCE] + asked.getlist("added")
    if "redrawn" not in asked and len(keys) < 2:
        keys += _look_alikes(study, asked.get("finding", ""), keys)[:_MOST_MERGED_AT_ONCE]
    group = list(everything.filter(key__in=keys))
    if "redrawn" in asked:
        keys = asked.getlist("merged") + asked.getlist("added")
    merged = [each for each in group if each.key in keys]
    # A safety function cannot move to another safeguard.
    keepable = [each for each in merged if hasattr(each, "safety_function")] or merged
    context = {
        "study": study,
        "others": everything.exclude(key__in=[each.key for each in group])
        .order_by("folded")
        .only("key", "text"),
        "waivers": waivers_at_stake(study, merged) if len(merged) > 1 else [],
        "group": group,
        "merged": merged,
        "keepable": keepable,
        # The fullest wording is the likeliest to be wanted.
        "kept": max(keepable, key=lambda each: len(each.text), default=None),
        "choices": [
            (
                name,
                field_label(study, name),
                [(json.dumps(value), _in_words(name, value)) for value in values],
            )
            for name, values in stated_values(merged).items()
            if len(values) > 1
        ],
    }
    return render(request, "audit/merge.html", context)


def _look_alikes(study: Study, finding_id: str, keys: list[str]) -> list[str]:
    """The safeguards of this finding, or of the one that holds this safeguard."""
    for finding in findings_of(study).values():
        if finding.rule == "duplicate_safeguards":
            alike = [each.place.key for each in finding.related]
            if finding.id == finding_id or set(keys) & set(alike):
                return alike
    return []


def _listing(request: HttpRequest, study: Study) -> dict[str, Any]:
    try:
        filters = read_filters(request.GET)
    except Invalid as error:
        raise BadRequest(str(error)) from None
    outcomes = outcomes_for(request.user if request.user.is_authenticated else None, study)
    others = METHODS_RULES.keys() - {check.code for check in study.study_method.checks}
    rules = [rule for rule in tally(in_node(outcomes, filters.get("node"))) if rule["rule"] not in others]
    return {
        "study": study,
        "can_edit": has_role(study.role, Role.EDITOR) and not study.closed,
        "filters": filters,
        "rules": [rule | {"count": rule["waived" if filters["waived"] else "open"]} for rule in rules],
        "totals": {name: sum(rule[name] for rule in rules) for name in ("open", "waived")},
        "passed": [rule["title"] for rule in rules if not rule["open"] + rule["waived"]],
        "titles": {name: rule.title for name, rule in RULES.items()},
        "nodes": study.node_set.order_by("position").only("study", "position", "serial", "label", "title"),
        "shown": Paginator(selected(outcomes, filters), _FINDINGS_A_PAGE).get_page(request.GET.get("page")),
    }


def _in_words(name: str, value: Any) -> Any:
    if name == "criteria":
        return wording.joined(", ", [criterion_labels()[each] for each in value])
    if name == "layer_type":
        return LayerType(value).label
    return wording.number(value) if name == "pfd" else wording.value(value)
