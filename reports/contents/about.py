"""What was studied, and by whom."""

from collections import defaultdict
from datetime import time

from django.utils.translation import gettext as _

from hazop.models import Deviation, Meeting, Participant
from reports.contents import blocks
from reports.contents.blocks import count, day, narrow, paragraph, table, wide
from reports.contents.form_columns import own_cell
from reports.contents.source import Source
from reports.document import Block, Line, Section


def scope_section(source: Source) -> Section:
    study = source.study
    texts = [(_("Site"), study.site), (_("Management of change"), study.moc_reference)]
    texts += [(_("Scope"), study.scope), (_("Assumptions"), study.assumptions)]
    content = [
        block for label, text in texts if text for block in (blocks.subheading(label), paragraph(text))
    ]
    return blocks.section("scope", content, [(_("Scope"), blocks.facts(texts))])


def team_section(source: Source) -> Section:
    study = source.study
    people = list(Participant.objects.filter(study=study).exclude(name="").order_by("position"))
    meetings = Meeting.objects.filter(study=study).order_by("date", "start", "id")
    attended = defaultdict(list)
    sessions: list[Line] = []
    for number, meeting in enumerate(meetings.prefetch_related("attendees", "nodes"), 1):
        present = sorted(meeting.attendees.all(), key=lambda person: person.position)
        for person in present:
            attended[person.id].append(str(number))
        nodes = sorted(meeting.nodes.all(), key=lambda node: node.position)
        sessions.append(
            [
                *(count(number), day(meeting.date), _hours(meeting.start, meeting.end)),
                ", ".join(node.number for node in nodes),
                ", ".join(person.name for person in present if person.name),
                meeting.notes,
            ]
        )
    team = table(
        [wide(_("Name"), 50), wide(_("Discipline")), wide(_("Company")), wide(_("Meetings attended"), 35)],
        ([each.name, each.discipline, each.company, ", ".join(attended[each.id])] for each in people),
    )
    columns = [narrow(_("No."), 11), narrow(_("Date"), 22), narrow(_("Hours"), 23)]
    columns += [wide(source.nodes_word, 22), wide(_("Present"), 55), wide(_("Notes"), 45)]
    attendance = table(columns, sessions)
    content: list[Block] = [paragraph(study.team)] if study.team else []
    content.append(blocks.without_empty_columns(team))
    content += blocks.titled(blocks.subheading(_("Meetings")), blocks.without_empty_columns(attendance))
    if study.team:
        team = table(team["columns"], [*team["lines"], blocks.spanning({"text": study.team}, 4)])
    return blocks.section("team", content, [(_("Team"), team), (_("Attendance"), attendance)])


def nodes_section(source: Source) -> Section:
    own = [each for each in source.form.own("node") if not each.hidden]
    labels = [_("Design intent"), _("Boundaries"), _("Operating conditions"), _("Drawings")]
    labels += [each.label for each in own]
    progress_labels = (_("Examined"), _("No credible cause"), _("Not examined"))
    statuses = (Deviation.Status.EXAMINED, Deviation.Status.NO_CREDIBLE_CAUSE, Deviation.Status.OPEN)
    content: list[Block] = []
    lines: list[Line] = []
    for node in source.nodes:
        record = node.record
        texts: Line = [record.design_intent, record.boundaries, record.operating_conditions, record.drawings]
        texts += [own_cell(each, record.extra) for each in own]
        counts = [sum(each.status == status for each in node.deviations) for status in statuses]
        scenarios = sum(not row.same_as for row in node.rows())
        lines.append([node.number, record.title, *texts, *map(count, counts), count(scenarios)])
        progress = "; ".join(f"{label}: {n}" for label, n in zip(progress_labels, counts, strict=True) if n)
        about = [*zip(labels, texts, strict=True), (source.deviations_word, progress)]
        content += [
            blocks.subheading(source.node_title(node)),
            blocks.facts([*about, (_("Scenarios"), str(scenarios))]),
        ]
    columns = [narrow(_("No."), 11), wide(source.node_word, 50), *(wide(label, 50) for label in labels)]
    columns += [narrow(label, 22) for label in (*progress_labels, _("Scenarios"))]
    title, every_node = source.nodes_word, table(columns, lines)
    if not any(any(line[2 : 2 + len(labels)]) for line in lines):
        content = [blocks.without_empty_columns(every_node)]
    return blocks.section("nodes", content, [(title, every_node)], title=title)


def _hours(start: time | None, end: time | None) -> str:
    return "–".join(f"{each:%H:%M}" if each else "" for each in (start, end)) if start or end else ""
