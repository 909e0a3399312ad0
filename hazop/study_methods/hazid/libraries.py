"""Model-written lists of hazards, by category."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from hazop.study_methods.library import Grid, Library, grouped


def _facility() -> Grid:
    return grouped(
        {
            _("Fire and explosion"): [
                _("Stored flammables"),
                _("Flammable gas under pressure"),
                _("Sources of ignition"),
                _("Combustible dust"),
            ],
            _("Process hazards"): [
                _("Toxic inventory"),
                _("Overpressure or vacuum"),
                _("Reactive chemicals"),
                _("Overfilling"),
                _("Corrosion and erosion"),
            ],
            _("Utilities"): [_("Loss of power"), _("Loss of fire water"), _("Drains and effluent")],
            _("Operation and maintenance"): [
                _("Lifting over live equipment"),
                _("Site traffic"),
                _("Simultaneous operations"),
                _("Escape and rescue"),
            ],
        }
    )


def _external() -> Grid:
    return grouped(
        {
            _("Natural events"): [
                _("Flood"),
                _("High wind"),
                _("Lightning"),
                _("Earthquake or ground movement"),
                _("Extreme heat or cold"),
                _("Wildfire"),
            ],
            _("Human activity"): [
                _("Neighbouring plants"),
                _("Road, rail, sea and air traffic"),
                _("Digging by others"),
                _("Intrusion or sabotage"),
            ],
            _("Effect on the surroundings"): [
                _("Nearby population"),
                _("Emissions to air"),
                _("Discharges to soil or water"),
                _("Waste"),
            ],
        }
    )


def _health() -> Grid:
    return grouped(
        {
            _("Chemical agents"): [
                _("Toxic vapours and dusts"),
                _("Corrosive substances"),
                _("Carcinogens"),
                _("Asphyxiating atmospheres"),
            ],
            _("Physical agents"): [
                _("Noise and vibration"),
                _("Hot or cold surfaces"),
                _("Radiation"),
                _("Electricity"),
            ],
            _("Working conditions"): [
                _("Confined spaces"),
                _("Work at height"),
                _("Manual handling"),
                _("Fatigue"),
                _("Disease and contaminated water"),
            ],
        }
    )


def _project() -> Grid:
    return grouped(
        {
            _("Design"): [_("Unproven technology"), _("Missing site data"), _("Late changes")],
            _("Construction"): [
                _("Tie-ins to live plant"),
                _("Heavy lifts and transport"),
                _("Buried services"),
                _("Contractors' competence"),
            ],
            _("Commissioning and closure"): [_("Pressure testing"), _("First start-up"), _("Demolition")],
        }
    )


_HEADINGS = (gettext_lazy("Category"), gettext_lazy("Hazards"))

LIBRARIES = {
    "hazid_facility": Library(gettext_lazy("Facility hazards"), _facility, _HEADINGS),
    "hazid_external": Library(gettext_lazy("External hazards"), _external, _HEADINGS),
    "hazid_health": Library(gettext_lazy("Health hazards"), _health, _HEADINGS),
    "hazid_project": Library(gettext_lazy("Project hazards"), _project, _HEADINGS),
}
