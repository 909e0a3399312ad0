"""Each event tree, drawn, with the frequency of each outcome."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from lopa.models import EventTree
from lopa.pictures import event_tree
from lopa.services.trees import evaluated, starting_frequency
from reports.contents import blocks
from reports.contents.blocks import narrow, number, printed, table, wide
from reports.contents.source import Source
from reports.document import Block, Line, Section


def event_trees_section(source: Source) -> Section:
    columns = [wide(_("Outcome"), 70), narrow(_("Probability"), 22), narrow(_("Frequency per year"), 24)]
    columns.append(wide(_("Source"), 45))
    content: list[Block] = []
    everything: list[Line] = []
    trees = EventTree.objects.filter(study=source.study).select_related("task", "row").order_by("position")
    for tree in trees:
        name, outcomes = tree.name or _("Event tree"), list(_outcomes(tree))
        start = [
            (_("Initiating frequency"), printed(starting_frequency(tree)) or _("Incomplete")),
            (_("Human task"), tree.task.name if tree.task else ""),
            (_("Scenario"), source.rows[tree.row_id].number if tree.row_id else ""),
            (_("Justification"), tree.justification),
        ]
        content += [blocks.heading(blocks.brief(name)), blocks.facts(start)]
        if source.for_print and outcomes:
            content.append(blocks.diagram(event_tree(tree), ""))
            content.append(blocks.without_empty_columns(table(columns, outcomes)))
        everything += ([name, number(starting_frequency(tree)), *line] for line in outcomes)
    sheet = table(
        [wide(_("Initiating event"), 50), narrow(_("Initiating frequency"), 22), *columns], everything
    )
    return blocks.section("event_trees", content, [(_("Event trees"), sheet)])


def _outcomes(tree: EventTree) -> Iterator[Line]:
    result = evaluated(tree)
    for key in result.outcomes:
        point = result.points[key]
        sources = (tree.branches[str(branch.key)].get("source") for branch in point.path)
        yield [
            " › ".join(
                f"{branch.name or '…'} ({printed(branch.probability) or '?'})" for branch in point.path
            ),
            number(point.probability),
            number(point.frequency) or blocks.quiet(_("Incomplete")),
            "; ".join(dict.fromkeys(filter(None, sources))),
        ]
