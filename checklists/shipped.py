"""Model-written checklists to start from. In each question, "no" signals a concern."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


@dataclass(frozen=True)
class Shipped:
    title: "StrOrPromise"
    # By topic.
    questions: Callable[[], dict[str, list[str]]]


def _facility_siting() -> dict[str, list[str]]:
    return {
        _("Occupied buildings"): [
            _("Has each occupied building been assessed for blast, fire and toxic gas?"),
            _("Can the control room stay manned long enough to shut the plant down?"),
            _("Do air intakes close when gas is detected?"),
            _("Are trailers and temporary shelters kept out of the hazard zones?"),
            _("Do people who are not needed in the unit work away from it?"),
        ],
        _("Spacing and layout"): [
            _("Is storage far enough from process units that a fire in one spares the other?"),
            _("Are heaters, flares and roads clear of where a flammable cloud could drift?"),
            _("Do vents and relief devices discharge away from people and ignition sources?"),
            _("Does a spill drain away from equipment, buildings and escape routes?"),
            _("Are materials that react with each other stored and drained apart?"),
            _("Are pipes and equipment protected from vehicles and lifted loads?"),
        ],
        _("Emergency response"): [
            _("Does every work area have two escape routes, in different directions?"),
            _("Is there a safe muster point for every wind direction?"),
            _("Can emergency vehicles reach the unit from two sides?"),
            _("Can isolation valves and fire pumps be worked during a fire?"),
        ],
        _("Surroundings"): [
            _("Are homes, schools and public roads beyond the reach of the worst release?"),
            _("Have the hazards of neighbouring plants been taken into account?"),
            _("Is the plant built for the site's floods, winds, lightning and earthquakes?"),
        ],
    }


def _human_factors() -> dict[str, list[str]]:
    return {
        _("Equipment and labels"): [
            _("Are equipment, lines and valves labelled as the procedures name them?"),
            _("Can valves needed in an emergency be reached and turned by one person?"),
            _("Do couplings differ where a wrong connection would be dangerous?"),
            _("Do light, noise and protective clothing allow each task to be done well?"),
        ],
        _("Alarms and displays"): [
            _("Does each alarm call for a known action, with time enough to take it?"),
            _("Do critical alarms stand out during an upset?"),
            _("Do displays show the real state of a valve, and not just its command?"),
            _("Can the operator see which trips and alarms are bypassed?"),
        ],
        _("Procedures and training"): [
            _("Do procedures cover start-up, shutdown and emergencies?"),
            _("Do procedures match how the work is really done?"),
            _("Does a second person check the steps where one slip would do serious harm?"),
            _("Do operators practise rare and urgent tasks?"),
        ],
        _("Workload and communication"): [
            _("Can the smallest shift handle the worst upset?"),
            _("Are hours and overtime limited to prevent fatigue?"),
            _("Does shift handover cover permits, bypasses and unfinished work?"),
            _("May any operator stop the plant without asking first?"),
        ],
    }


def _management_of_change() -> dict[str, list[str]]:
    return {
        _("The change"): [
            _("Are the reason for the change and its technical basis written down?"),
            _("If it is temporary, does it have an end date and an owner?"),
            _("Has it been reviewed together with other recent changes?"),
        ],
        _("Effect on safety"): [
            _("Do pressure, temperature, flow and composition stay within design limits?"),
            _("Are the materials of construction fit for the new conditions?"),
            _("Are relief devices and the flare still large enough?"),
            _("Does every alarm, trip and other protection layer still do its job?"),
            _("Is the classification of hazardous areas still right?"),
            _("Have the effects on other units and on utilities been examined?"),
            _("Do emissions and effluents stay within their permits?"),
        ],
        _("Before start-up"): [
            _("Are drawings, data sheets and procedures up to date?"),
            _("Have the operators, maintainers and contractors concerned been trained?"),
            _("Do inspection and test plans include the new equipment?"),
            _("Does the emergency plan still apply?"),
            _("Has the change been authorised, and a pre-start-up review planned?"),
        ],
    }


SHIPPED = {
    "facility_siting": Shipped(gettext_lazy("Facility siting"), _facility_siting),
    "human_factors": Shipped(gettext_lazy("Human factors"), _human_factors),
    "management_of_change": Shipped(gettext_lazy("Management of change"), _management_of_change),
}
