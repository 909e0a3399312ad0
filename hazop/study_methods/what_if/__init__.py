from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from hazop.form import Column, standard_columns
from hazop.study_methods.method import Method, Term
from hazop.study_methods.what_if.example import EXAMPLE
from hazop.study_methods.what_if.libraries import LIBRARIES


def _columns() -> list[Column]:
    return standard_columns({"cause": {"label": gettext("What if…?")}})


WHAT_IF = Method(
    name="what_if",
    label=_("What-If"),
    short_label="What-If",
    report_title=_("What-If study report"),
    description=_(
        "The plant is divided into systems. For each one the team asks what would happen if something "
        "failed or was done wrongly, topic by topic, and records the consequences, the safeguards in "
        "place and any recommendation. A scenario is one question with one consequence."
    ),
    first_step=_("Start with a system: a part of the plant or an activity, such as tanker unloading."),
    words={
        "node": Term(pgettext_lazy("term", "a system"), pgettext_lazy("term", "systems")),
        "deviation": Term(pgettext_lazy("term", "a topic"), pgettext_lazy("term", "topics")),
        "cause": Term(pgettext_lazy("term", "a what-if"), pgettext_lazy("term", "what-ifs")),
    },
    columns=_columns,
    libraries=LIBRARIES,
    example=EXAMPLE,
)
