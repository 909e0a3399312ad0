"""FURIA's tabs, loaders, worksheet column and example."""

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
from hazop.models import Study
from screening import example, views


def for_apr(study: Study) -> bool:
    return study.method == Study.Method.APR


def register_pages() -> None:
    TABS.extend(
        [
            Tab(55, "furia", _("Ranking"), section_label="FURIA", shown=for_apr),
            Tab(55, "furia-substances", _("Substances"), 1, shown=for_apr),
            Tab(55, "furia-rules", _("Rules"), 2, shown=for_apr),
            Tab(55, "furia-terms", _("Terms"), 3, shown=for_apr),
        ]
    )
    LOADERS.update(
        furia=views.load_screenings, substances=views.load_substances, furia_model=views.load_model
    )
    RECORD_PAGES.update(substance="furia-substances", furia_model="furia-rules")
    WORKSHEET_EXTENSIONS.append(WorksheetExtension("js/screening/worksheet.js", views.records_for_worksheet))
    EXAMPLES["lng-terminal"] = Example(
        _("LNG terminal"),
        _("An APR of 20 scenarios, of which 7 go on to LOPA. Some are screened with FURIA."),
        example.study_values,
        example.fill,
        order=2,
    )
