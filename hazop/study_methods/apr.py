from django.utils.translation import gettext, pgettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from hazop.form import Column, standard_columns
from hazop.study_methods.library import Grid, Library, grouped
from hazop.study_methods.method import Method, Term


def _columns() -> list[Column]:
    likelihood = {"label": pgettext("frequency category, short", "F"), "title": gettext("Frequency category")}
    return standard_columns({"detection": {"when_used": False}, "*.likelihood": likelihood}, adds=("furia",))


def _hazards() -> Grid:
    families = {
        gettext("Flammable release"): [
            gettext("Small release of flammable material"),
            gettext("Large release of flammable material"),
        ],
        gettext("Toxic release"): [
            gettext("Small release of toxic material"),
            gettext("Large release of toxic material"),
        ],
        gettext("Pollution"): [gettext("Spill to soil or water")],
        gettext("Internal explosion"): [gettext("Flammable mixture inside equipment")],
        gettext("Stored energy"): [gettext("Overpressure"), gettext("Vacuum"), gettext("Runaway reaction")],
        gettext("Exposure"): [
            gettext("Very hot or very cold material"),
            gettext("Lack of oxygen"),
            gettext("Electric shock"),
        ],
        gettext("Impact"): [gettext("Dropped load"), gettext("Collision of a vehicle or ship")],
        gettext("Outside events"): [
            gettext("Fire nearby"),
            gettext("Severe weather or flood"),
            gettext("Loss of utilities"),
        ],
    }
    return grouped(families)


APR = Method(
    name="apr",
    label=_("APR (preliminary hazard analysis)"),
    short_label="APR",
    report_title=_("Preliminary hazard analysis (APR) report"),
    description=_(
        "The installation is divided into subsystems. For each hazard of a subsystem the team records its"
        " causes, their effects, the means of detection, the safeguards in place and any recommendation. "
        "A scenario is one cause with one effect, and is numbered by subsystem, hazard, cause and effect."
    ),
    first_step=_("Start with a subsystem: a part of the plant, such as unloading or storage."),
    words={
        "node": Term(pgettext_lazy("term", "a subsystem"), pgettext_lazy("term", "subsystems")),
        "deviation": Term(pgettext_lazy("term", "a hazard"), pgettext_lazy("term", "hazards")),
        "consequence": Term(pgettext_lazy("term", "an effect"), pgettext_lazy("term", "effects")),
        "parameter": Term(
            pgettext_lazy("term", "a kind of hazard"), pgettext_lazy("term", "kinds of hazard")
        ),
    },
    columns=_columns,
    libraries={"hazards": Library(_("Checklist of hazards"), _hazards, (_("Kind of hazard"), _("Hazards")))},
    matrix="apr-5x5",
    screens=True,
    words_in_csv=True,
)
