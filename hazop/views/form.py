from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from hazop.form import HOLDERS
from hazop.models import Study
from hazop.services.form_rules import MOST_OWN_COLUMNS
from hazop.services.kinds import KINDS
from hazop.views.access import in_study
from hazop.views.pages import study_page


@in_study()
def form(request: HttpRequest, study: Study) -> HttpResponse:
    config = {
        "previewUrl": reverse("api-studies-form-preview", args=[study.id]),
        "mostOwnColumns": MOST_OWN_COLUMNS,
        "holders": [(name, capfirst(KINDS[name].model._meta.verbose_name)) for name in HOLDERS],
        "types": [
            ("text", _("Text")),
            ("number", _("Number")),
            ("date", _("Date")),
            ("boolean", _("Yes or no")),
            ("choice", _("Pick-list")),
        ],
    }
    return study_page(request, study, "hazop/form.html", config=config)
