"""The list behind each figure of a site's page, for the page, a spreadsheet and the API alike."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from django.http import HttpResponse
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.html import strip_tags
from django.utils.http import content_disposition_header
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from audit.services.spreadsheets import MEDIA_TYPES
from hazop.methods.text import fold
from hazop.models import Row
from hazop.services.errors import Invalid, Missing
from hazop.services.kinds import Values
from hazop.spreadsheets.delimited import csv_file
from hazop.spreadsheets.tables import table_of
from hazop.spreadsheets.workbook import workbook_file
from lopa.models import LopaScenario
from lopa.services.verdicts import verdict_labels, worded
from sites.services.overview import Overview
from sites.services.tallies import AGE_LIMITS, UNRATED, open_actions, rows_by_class, scenarios_by_verdict

_PLACE = "cause__deviation__node"


@dataclass(frozen=True)
class Listing:
    """`line` gives a record's values by column, with its `id`, its `study` and the `url` that opens it."""

    title: str
    # By name, each column's heading and its width in millimetres.
    columns: dict[str, tuple[str, int]]
    records: Any
    line: Callable[[Any], Values]
    # The column that is the link.
    lead: str


def age_labels() -> list[str]:
    return [_("Up to 30 days"), _("31 to 90 days"), _("91 days to a year"), _("Over a year")]


def due_labels() -> dict[str, str]:
    return {
        "overdue": _("Revalidations overdue"),
        "soon": _("Revalidations due within a year"),
        "undated": _("Completed, with no due date"),
    }


def listing(overview: Overview, name: str, query: Mapping[str, Any]) -> Listing:
    makers = {"studies": _studies, "rows": _rows, "scenarios": _scenarios, "actions": _actions}
    if name not in makers:
        raise Missing
    return makers[name](overview, query)


def _choice(query: Mapping[str, Any], name: str, choices: Any) -> Any:
    if query.get(name) is not None and query[name] not in choices:
        raise Invalid({name: _("Use one of: %(codes)s.") % {"codes": ", ".join(choices)}})
    return query.get(name)


def _studies(overview: Overview, query: Mapping[str, Any]) -> Listing:
    due, statuses = _choice(query, "due", due_labels()), overview.statuses
    if "matrix" in query:
        ids = {each.id for each in _group(overview, query).studies}
        statuses = [each for each in statuses if each.study.id in ids]

    def line(each: Any) -> Values:
        study = each.study
        return {
            **{"id": study.id, "study": study.id, "url": reverse("worksheet", args=[study.id])},
            **{"title": study.title, "status": each.label, "completed_on": study.completed_on},
            **{"revalidation_due": study.revalidation_due, "overdue": each.due == "overdue"},
        }

    columns = {
        "title": (_("Study"), 90),
        "status": (_("Status"), 40),
        "completed_on": (_("Completed on"), 30),
        "revalidation_due": (_("Revalidation due"), 30),
        "overdue": (_("Overdue"), 20),
    }
    records = [each for each in statuses if due in (None, each.due)]
    return Listing(due_labels().get(due, _("Studies")), columns, records, line, "title")


def _group(overview: Overview, query: Mapping[str, Any]) -> Any:
    group = next((each for each in overview.matrices if each.key == query.get("matrix")), None)
    if group is None:
        raise Missing(_("None of the site's studies has this matrix now."), "matrix")
    return group


def _row_line(overview: Overview) -> Callable[[Row], Values]:
    titles = {each.id: each.title for each in overview.studies}
    return lambda row: {
        **{"id": row.id, "study": row.study_id, "url": reverse("go", args=[row.study_id, "row", row.id])},
        **{"study_title": titles[row.study_id], "number": row.number, "deviation": row.cause.deviation.text},
        **{"cause": row.cause.text, "consequence": row.consequence},
    }


def _row_columns() -> dict[str, tuple[str, int]]:
    return {
        "study_title": (_("Study"), 50),
        "number": (_("No."), 18),
        "deviation": (_("Deviation"), 40),
        "cause": (_("Cause"), 70),
        "consequence": (_("Consequence"), 70),
    }


def _rows(overview: Overview, query: Mapping[str, Any]) -> Listing:
    group, row_line = _group(overview, query), _row_line(overview)
    names = {each["code"]: each["name"] or each["code"] for each in group.classes} | {UNRATED: _("Not rated")}
    rows = rows_by_class([each.id for each in group.studies], group.matrix).select_related(_PLACE)
    wanted = _choice(query, "class", names)
    return Listing(
        _("Rows") if wanted is None else f"{_('Rows')}: {names[wanted]}",
        _row_columns() | {"class": (_("Risk"), 30)},
        (rows if wanted is None else rows.filter(standing=wanted)).order_by("study", *Row.WORKSHEET_ORDER),
        lambda row: row_line(row) | {"class": names[row.standing]},
        "number",
    )


def _scenarios(overview: Overview, query: Mapping[str, Any]) -> Listing:
    wanted, row_line = _choice(query, "verdict", verdict_labels()), _row_line(overview)
    scenarios = scenarios_by_verdict([each.id for each in overview.counted]).select_related(f"row__{_PLACE}")

    def line(scenario: Any) -> Values:
        url = reverse("lopa-scenario", args=[scenario.study_id, scenario.key])
        own = {"id": scenario.id, "row": scenario.row_id, "url": url, "verdict": worded(scenario.result).full}
        return row_line(scenario.row) | own

    return Listing(
        f"LOPA: {verdict_labels()[wanted]}" if wanted else "LOPA",
        _row_columns() | {"verdict": (_("Verdict"), 60)},
        (scenarios.filter(verdict=wanted) if wanted else scenarios).order_by(
            "study", *LopaScenario.WORKSHEET_ORDER
        ),
        line,
        "number",
    )


def _actions(overview: Overview, query: Mapping[str, Any]) -> Listing:
    titles = {each.id: each.title for each in overview.studies}
    actions = open_actions(list(titles), overview.today)
    age = _choice(query, "age", [str(index) for index in range(len(AGE_LIMITS) + 1)])
    words = [_("Overdue actions") if _choice(query, "overdue", ["true"]) else _("Open actions")]
    if "overdue" in query:
        actions = [each for each in actions if each.overdue]
    if "owner" in query:
        actions = [each for each in actions if fold(each.record.owner) == fold(query["owner"])]
        words.append(query["owner"][:300] or _("No owner"))
    if age:
        actions = [each for each in actions if each.age == int(age)]
        words.append(age_labels()[int(age)])

    def line(action: Any) -> Values:
        record = action.record
        url = f"{reverse('recommendations', args=[record.study_id])}?answer={record.key}"
        return {
            **{"id": record.id, "study": record.study_id, "url": url, "study_title": titles[record.study_id]},
            **{"number": record.shown_number, "text": record.text, "owner": record.owner},
            **{"raised": action.raised, "due": record.due, "overdue": action.overdue},
        }

    columns = {
        "study_title": (_("Study"), 50),
        "number": (_("No."), 14),
        "text": (_("Recommendation"), 100),
        "owner": (_("Owner"), 40),
        "raised": (_("Raised on"), 26),
        "due": (_("Due date"), 26),
        "overdue": (_("Overdue"), 20),
    }
    actions.sort(key=lambda each: (not each.overdue, each.record.due is None, each.record.due or each.raised))
    return Listing(" · ".join(words), columns, actions, line, "number")


def listing_file(overview: Overview, listed: Listing, name: str, file_format: str) -> HttpResponse:
    if file_format not in MEDIA_TYPES:
        raise Missing
    lines = [
        [
            (_("yes") if value else "") if isinstance(value, bool) else value
            for value in map(line.get, listed.columns)
        ]
        for line in map(listed.line, listed.records)
    ]
    if overview.hidden_studies:
        notice = render_to_string("sites/hidden.html", {"hidden_studies": overview.hidden_studies})
        lines.insert(0, [strip_tags(notice).strip(), *[""] * (len(listed.columns) - 1)])
    table, language = table_of(dict(listed.columns.values()), lines), get_language()
    if file_format == "xlsx":
        content = workbook_file([{"name": _("Site"), "table": table}], language)
    else:
        content = csv_file(table, language)
    headers = {"Content-Disposition": content_disposition_header(True, f"{name}.{file_format}") or ""}
    return HttpResponse(content, MEDIA_TYPES[file_format], headers=headers)
