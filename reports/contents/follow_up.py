"""Who closed and verified each recommendation, on what evidence, and what the team set aside."""

from collections import defaultdict
from collections.abc import Container

from django.utils.timezone import localdate
from django.utils.translation import gettext as _

from audit.check.findings import RULES
from audit.check.run import outcomes_for
from audit.models import Evidence, Waiver
from reports.contents.blocks import bullets, day, narrow, strong, table, wide
from reports.contents.source import Source
from reports.document import Line, Table


def closed_actions(source: Source, among: Container[int]) -> Table:
    files = defaultdict(list)
    evidence = Evidence.objects.filter(study=source.study).order_by("id")
    for recommendation, name in evidence.values_list("recommendation", "name"):
        files[recommendation].append(name)
    columns = [
        narrow(_("No."), 13),
        narrow(_("Status"), 23),
        wide(_("Closed by"), 30),
        narrow(_("Closed on"), 21),
    ]
    columns += [wide(_("Verified by"), 30), narrow(_("Verified on"), 21), wide(_("Evidence"), 70)]
    lines: list[Line] = [
        [
            *(strong(each.shown_number), source.status_names[each.status]),
            *(each.closed_by, day(each.closed_on), each.verified_by, day(each.verified_on)),
            bullets(files[each.id]),
        ]
        for each in source.recommendations.values()
        if each.id in among
        and each.status not in each.UNFINISHED
        and (each.closed_by or each.verified_by or files[each.id])
    ]
    return table(columns, lines)


def waived_findings(source: Source) -> Table:
    """Those whose facts are still the ones that were waived."""
    has_waivers = Waiver.objects.filter(study=source.study).exists()
    outcomes = outcomes_for(source.facilitator, source.study, keep=False) if has_waivers else []
    columns = [wide(_("Where"), 50), wide(_("Finding"), 70), wide(_("Reason"), 70)]
    columns += [wide(_("Waived by"), 25), narrow(_("Date"), 21)]
    lines: list[Line] = [
        [
            f"{finding.place.number} {finding.place.text}".strip(),
            f"{RULES[finding.rule].title}. {finding.message}",
            *(waiver.reason, waiver.author, day(localdate(waiver.written))),
        ]
        for finding, waiver, _lapsed in outcomes
        if waiver
    ]
    return table(columns, lines)
