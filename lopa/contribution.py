from django.utils.translation import gettext_lazy as _

from hazop.contributions import Contribution
from hazop.extensions import Example, Tab, WorksheetExtension
from lopa import example
from lopa.services.libraries import LibraryEntryKind
from lopa.services.links import FrequencyLinkKind
from lopa.services.recalculation import recalculate
from lopa.services.scenarios import ConsequenceGroupKind, LopaFactorKind, LopaScenarioKind
from lopa.services.steps import LOPA_OPERATIONS
from lopa.services.tasks import HumanTaskKind
from lopa.services.trees import EventTreeKind
from lopa.services.upgrade import correct_lopa
from lopa.services.waiting import WaitingInputsKind, after_step
from lopa.views import loaders

CONTRIBUTION = Contribution(
    kinds=[
        LibraryEntryKind,
        HumanTaskKind,
        EventTreeKind,
        ConsequenceGroupKind,
        LopaScenarioKind,
        LopaFactorKind,
        FrequencyLinkKind,
        WaitingInputsKind,
    ],
    recalculations=[recalculate],
    after_step=[after_step],
    repairs={"lopa-verdicts": correct_lopa},
    slots={"study": "lopa/corrections_banner.html"},
    operations=LOPA_OPERATIONS,
    tabs=[
        Tab(40, "lopa", _("Scenarios"), section_label="LOPA"),
        Tab(40, "bow-ties", _("Bow-ties"), 1),
        Tab(40, "human-tasks", _("Human error"), 2),
        Tab(40, "event-trees", _("Event trees"), 3),
        Tab(40, "event-library", _("Library of initiating events"), 4),
        Tab(40, "layer-library", _("Library of layers"), 5),
    ],
    loaders={
        "lopa": loaders.load_scenarios,
        "bow_ties": loaders.load_groups,
        "rows_in_lopa": loaders.load_rows_in_lopa,
        "rows": loaders.load_rows,
        "human_tasks": loaders.load_tasks,
        "event_trees": loaders.load_trees,
        "lopa_libraries": loaders.load_libraries,
        "safeguards": loaders.load_safeguards,
    },
    record_pages={"human_task": "human-tasks", "event_tree": "event-trees", "consequence_group": "bow-ties"},
    worksheet_extensions=[WorksheetExtension("js/lopa/worksheet.js", loaders.beside_rows)],
    examples={
        "oil-terminal": Example(
            _("Oil terminal"),
            _("LOPA with human error by SPAR-H, a bow-tie and an event tree."),
            example.values,
            example.fill,
            order=20,
        )
    },
)
