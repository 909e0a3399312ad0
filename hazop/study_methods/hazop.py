from django.utils.translation import gettext_lazy as _

from hazop.study_methods.method import Method

HAZOP = Method(
    name="hazop",
    label=_("HAZOP"),
    short_label="HAZOP",
    report_title=_("HAZOP study report"),
    description=_(
        "The plant is divided into nodes, each with a design intent. Guide words applied to the process "
        "parameters give the deviations from that intent. For each deviation the team records its "
        "credible causes, their consequences, the safeguards in place and any recommendation. A scenario "
        "is one cause with one consequence, and is numbered by node, deviation, cause and consequence."
    ),
    first_step=_(
        "Start with a node: a part of the plant with one design intent, such as a vessel or a line."
    ),
    has_guide_words=True,
)
