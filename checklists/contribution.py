from django.utils.translation import gettext_lazy as _

from checklists import views
from checklists.examples import method_examples
from checklists.models import Incident
from checklists.rows import cover_incident
from checklists.services import ChecklistKind, ChecklistQuestionKind, IncidentKind, add_checklist_step
from hazop.contributions import Contribution
from hazop.extensions import Tab, WorksheetExtension

CONTRIBUTION = Contribution(
    kinds=[ChecklistKind, ChecklistQuestionKind, IncidentKind],
    operations={"add_checklist": add_checklist_step, "cover_incident": cover_incident},
    tabs=[Tab(15, "checklists", _("Checklists")), Tab(15, "incidents", _("Previous incidents"), 1)],
    loaders={"checklists": views.load_checklists, "incidents": views.load_incidents},
    record_pages={"checklist": "checklists", "checklist_question": "checklists", "incident": "incidents"},
    examples=method_examples(),
    worksheet_extensions=[
        WorksheetExtension("js/checklists/worksheet.js", lambda study, rows: [Incident.objects.all()])
    ],
)
