from django.utils.translation import gettext_lazy as _

from hazop.extensions import (
    EXAMPLES,
    LOADERS,
    RECORD_PAGES,
    TABS,
    WORKSHEET_EXTENSIONS,
    Example,
    Tab,
    WorksheetExtension,
)
from lopa import example
from lopa.views import loaders


def register_pages() -> None:
    TABS.extend(
        [
            Tab(40, "lopa", _("Scenarios"), section_label="LOPA"),
            Tab(40, "bow-ties", _("Bow-ties"), 1),
            Tab(40, "human-tasks", _("Human error"), 2),
            Tab(40, "event-trees", _("Event trees"), 3),
            Tab(40, "event-library", _("Library of initiating events"), 4),
            Tab(40, "layer-library", _("Library of layers"), 5),
        ]
    )
    LOADERS.update(
        lopa=loaders.load_scenarios,
        bow_ties=loaders.load_groups,
        human_tasks=loaders.load_tasks,
        event_trees=loaders.load_trees,
        lopa_libraries=loaders.load_libraries,
        safeguards=loaders.load_safeguards,
    )
    RECORD_PAGES.update(human_task="human-tasks", event_tree="event-trees", consequence_group="bow-ties")
    WORKSHEET_EXTENSIONS.append(WorksheetExtension("js/lopa/worksheet.js", loaders.beside_rows))
    EXAMPLES["oil-terminal"] = Example(
        _("Oil terminal"),
        _("LOPA with human error by SPAR-H, a bow-tie and an event tree."),
        example.values,
        example.fill,
        order=20,
    )
