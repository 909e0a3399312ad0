"""Each human task: the levels that the team chose, and the arithmetic of SPAR-H."""

from collections.abc import Iterator

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from lopa.models import HumanTask
from lopa.services.task_wording import factor_labels, level_labels
from lopa.services.task_working import task_workings
from lopa.services.tasks import assess_both
from reports.contents import blocks
from reports.contents.blocks import in_print, narrow, number, table, wide
from reports.contents.source import Source
from reports.document import Block, Line, Section, Table


def human_error_section(source: Source) -> Section:
    tasks = list(HumanTask.objects.filter(study=source.study).order_by("position"))
    columns = [wide(_("Task"), 60), wide(_("Profile in use"), 30), narrow(_("Probability of error"), 22)]
    columns += [narrow(_("Opportunities a year"), 24), narrow(_("Errors a year"), 22)]
    unknown = blocks.quiet(_("Incomplete"))
    lines: list[Line] = [
        [
            *(task.name, task.get_profile_display(), number(task.result.get("probability")) or unknown),
            *(number(task.opportunities_per_year), number(task.result.get("frequency")) or unknown),
        ]
        for task in tasks
    ]
    results = table(columns, lines)
    content = [results, *(block for task in tasks if source.for_print for block in _task(task))]
    return blocks.section("human_error", content, [(_("Human error"), results)])


def _task(task: HumanTask) -> Iterator[Block]:
    yield blocks.heading(blocks.brief(task.name) or _("Human task"))
    if task.justification:
        yield blocks.facts([(_("Justification"), task.justification)])
    yield _levels(task)
    for working in sorted(task_workings(task), key=lambda each: not each.in_use):
        title = _("%s (in use)") if working.in_use else _("%s (for comparison)")
        yield blocks.subheading(title % working.profile)
        yield table(
            [wide("", 42, fixed=True), wide(""), narrow("", 24)],
            ([label, blocks.arithmetic(sum_), in_print(result)] for label, sum_, result in working.lines),
        )
        yield blocks.note(" ".join([f"{working.source}.", *working.notes]))


def _levels(task: HumanTask) -> Table:
    parts = assess_both(task)[task.profile].parts
    names, levels = {"diagnosis": _("Diagnosis"), "action": pgettext("SPAR-H", "Action")}, level_labels()
    columns = [wide(_("Factor"), 42, fixed=True)]
    for name in parts:
        columns += [wide(_("Level"), group=names[name]), narrow(_("Multiplier"), 24, group=names[name])]
    lines: list[Line] = []
    for factor, label in factor_labels().items() if parts else ():
        lines.append([label])
        for name, part in parts.items():
            multiplier = number(part.multipliers.get(factor, 1)) or _("Fails for certain")
            lines[-1] += [levels[getattr(task, name).get(factor, "nominal")], multiplier]
    return table(columns, lines)
