from django.utils.translation import gettext_lazy as _

from hazop.contributions import Contribution
from hazop.extensions import Example, Tab, WorksheetExtension
from hazop.models import Study
from screening import example, views
from screening.services.furia_models import FuriaModelKind
from screening.services.screenings import ScreeningKind, screen_again
from screening.services.substances import SubstanceKind
from screening.services.upgrade import correct_study


def screens(study: Study) -> bool:
    return study.study_method.screens


CONTRIBUTION = Contribution(
    kinds=[SubstanceKind, FuriaModelKind, ScreeningKind],
    recalculations=[screen_again],
    repairs={"solutions-are-not-gases": correct_study},
    tabs=[
        Tab(55, "furia", _("Ranking"), section_label="FURIA", shown=screens),
        Tab(55, "furia-substances", _("Substances"), 1, shown=screens),
        Tab(55, "furia-rules", _("Rules"), 2, shown=screens),
        Tab(55, "furia-terms", _("Terms"), 3, shown=screens),
    ],
    loaders={
        "furia": views.load_screenings,
        "substances": views.load_substances,
        "furia_model": views.load_model,
    },
    record_pages={"substance": "furia-substances", "furia_model": "furia-rules"},
    worksheet_extensions=[WorksheetExtension("js/screening/worksheet.js", views.records_for_worksheet)],
    examples={
        "lng-terminal": Example(
            _("LNG terminal"),
            _("An APR of 20 scenarios, of which 7 go on to LOPA. Some are screened with FURIA."),
            example.study_values,
            example.fill,
            order=2,
        )
    },
)
