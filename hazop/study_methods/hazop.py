from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from hazop.study_methods.library import Grid, Library, paired
from hazop.study_methods.method import Method

_NO, _MORE, _LESS, _REVERSE, _AS_WELL_AS, _PART_OF, _OTHER_THAN, _EARLY, _LATE = range(9)


def _guide_words() -> list[str]:
    return [
        gettext("None"),
        gettext("More"),
        gettext("Less"),
        gettext("Reverse"),
        gettext("As well as"),
        gettext("Part of"),
        gettext("Other than"),
    ]


def _conditions() -> dict[str, dict[int, str]]:
    return {
        gettext("Pressure"): {_MORE: gettext("High pressure"), _LESS: gettext("Low pressure")},
        gettext("Temperature"): {_MORE: gettext("High temperature"), _LESS: gettext("Low temperature")},
        gettext("Level"): {_MORE: gettext("High level"), _LESS: gettext("Low level")},
    }


def _continuous() -> Grid:
    flow = {
        _NO: gettext("No flow"),
        _MORE: gettext("More flow"),
        _LESS: gettext("Less flow"),
        _REVERSE: gettext("Reverse flow"),
        _OTHER_THAN: gettext("Misdirected flow"),
    }
    others = {
        gettext("Composition"): {
            _AS_WELL_AS: gettext("Contamination"),
            _OTHER_THAN: gettext("Wrong composition"),
        },
        gettext("Containment"): {_NO: gettext("Loss of containment")},
        gettext("Utilities"): {_NO: gettext("Loss of utilities")},
        gettext("Operation"): {_OTHER_THAN: gettext("Start-up, shutdown and maintenance")},
    }
    return paired(_guide_words(), {gettext("Flow"): flow} | _conditions() | others)


def _batch() -> Grid:
    steps = {
        gettext("Charge"): {
            _NO: gettext("Nothing charged"),
            _MORE: gettext("Too much charged"),
            _LESS: gettext("Too little charged"),
            _AS_WELL_AS: gettext("Contamination"),
            _OTHER_THAN: gettext("Wrong material"),
        },
        gettext("Step"): {
            _NO: gettext("Step left out"),
            _REVERSE: gettext("Steps out of order"),
            _PART_OF: gettext("Step not finished"),
            _EARLY: gettext("Step too early"),
            _LATE: gettext("Step too late"),
        },
        gettext("Duration"): {_MORE: gettext("Step too long"), _LESS: gettext("Step too short")},
        gettext("Mixing"): {_NO: gettext("No mixing"), _LESS: gettext("Poor mixing")},
        gettext("Reaction"): {
            _NO: gettext("No reaction"),
            _MORE: gettext("Runaway reaction"),
            _AS_WELL_AS: gettext("Side reaction"),
        },
    }
    return paired([*_guide_words(), gettext("Early"), gettext("Late")], steps | _conditions())


_HEADINGS = (_("Parameter"), _("Guide words, and the deviation that each gives"))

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
    libraries={
        "continuous": Library(_("Continuous process"), _continuous, _HEADINGS),
        "batch": Library(_("Batch process"), _batch, _HEADINGS, subjects=_("Steps, one to a line")),
    },
    has_guide_words=True,
)
