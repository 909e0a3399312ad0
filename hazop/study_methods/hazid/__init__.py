from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from hazop.form import Column, standard_columns
from hazop.study_methods.hazid.example import EXAMPLE
from hazop.study_methods.hazid.libraries import LIBRARIES
from hazop.study_methods.method import Method, Term


def _columns() -> list[Column]:
    return standard_columns({"parameter": {"label": gettext("Category"), "hidden": False}})


HAZID = Method(
    name="hazid",
    label=_("HAZID (hazard identification)"),
    short_label="HAZID",
    report_title=_("Hazard identification (HAZID) report"),
    description=_(
        "The site is divided into areas. The team goes through a list of hazards, by category, and for "
        "each that applies records the threats that could release it, their consequences, the safeguards "
        "in place and any recommendation. A scenario is one threat with one consequence."
    ),
    first_step=_("Start with an area: a part of the site, such as the tank farm or the jetty."),
    words={
        "node": Term(pgettext_lazy("term", "an area"), pgettext_lazy("term", "areas")),
        "deviation": Term(pgettext_lazy("term", "a hazard"), pgettext_lazy("term", "hazards")),
        "cause": Term(pgettext_lazy("term", "a threat"), pgettext_lazy("term", "threats")),
        "parameter": Term(
            pgettext_lazy("term", "a category of hazard"), pgettext_lazy("term", "categories of hazard")
        ),
    },
    columns=_columns,
    libraries=LIBRARIES,
    example=EXAMPLE,
)
