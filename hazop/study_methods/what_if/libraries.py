"""Model-written questions, by topic and kind of equipment."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from hazop.study_methods.library import Grid, Library, grouped


def _general() -> Grid:
    return grouped(
        {
            _("Equipment failure"): [
                _("What if a line, hose or gasket leaks?"),
                _("What if a control valve sticks open or closed?"),
                _("What if an instrument reads wrongly?"),
                _("What if a relief device is blocked?"),
            ],
            _("Process upsets"): [
                _("What if the feed is the wrong material, or is contaminated?"),
                _("What if the unit upstream or downstream stops suddenly?"),
                _("What if the flow reverses?"),
            ],
            _("Human error"): [
                _("What if a valve is left in the wrong position?"),
                _("What if a step is left out at start-up or shutdown?"),
                _("What if an alarm is missed, or a trip is left bypassed?"),
            ],
            _("Utilities"): [
                _("What if the power fails?"),
                _("What if instrument air fails?"),
                _("What if cooling, steam or nitrogen is lost?"),
            ],
            _("Maintenance"): [
                _("What if equipment is opened before it is isolated and drained?"),
                _("What if a wrong spare part is fitted?"),
                _("What if hot work is done nearby?"),
            ],
            _("Outside events"): [
                _("What if there is a fire nearby?"),
                _("What if a vehicle or a lifted load strikes it?"),
                _("What if there is a flood, a storm or a frost?"),
            ],
        }
    )


def _tank() -> Grid:
    return grouped(
        {
            _("Filling"): [
                _("What if the tank is overfilled?"),
                _("What if the wrong product is sent to it?"),
                _("What if gas or hot liquid enters with the feed?"),
            ],
            _("Venting"): [
                _("What if the vent is blocked while it is emptied?"),
                _("What if the inert blanket is lost?"),
                _("What if lightning or static ignites the vapour?"),
            ],
            _("Containment"): [
                _("What if the floor corrodes through?"),
                _("What if the water drain is left open?"),
                _("What if the dike's drain is left open?"),
            ],
        }
    )


def _transfer() -> Grid:
    return grouped(
        {
            _("Connection"): [
                _("What if the hose is connected to the wrong tank?"),
                _("What if the vehicle is not earthed?"),
                _("What if the hose is disconnected under pressure?"),
            ],
            _("Transfer"): [
                _("What if the hose bursts?"),
                _("What if the vehicle moves while connected?"),
                _("What if the load is more than the receiver can hold?"),
                _("What if the transfer is left unattended?"),
            ],
        }
    )


def _machine() -> Grid:
    return grouped(
        {
            _("Process upsets"): [
                _("What if it runs against a closed discharge?"),
                _("What if its suction is lost?"),
                _("What if liquid enters a compressor?"),
            ],
            _("Equipment failure"): [
                _("What if the seal fails?"),
                _("What if lubrication is lost?"),
                _("What if it stops and the check valve sticks open?"),
            ],
            _("Maintenance"): [_("What if it starts while someone works on it?")],
        }
    )


def _reactor() -> Grid:
    return grouped(
        {
            _("Charging"): [
                _("What if too much, or too little, of a reactant is charged?"),
                _("What if reactants are charged in the wrong order?"),
                _("What if water or air gets in?"),
            ],
            _("Reaction"): [
                _("What if cooling is lost?"),
                _("What if the agitator stops, and then starts again?"),
                _("What if the reaction starts late, and reactant builds up?"),
            ],
            _("Emptying"): [
                _("What if it is emptied before the reaction ends?"),
                _("What if residue of the last batch remains?"),
            ],
        }
    )


def _heater() -> Grid:
    return grouped(
        {
            _("Firing"): [
                _("What if the flame goes out and fuel still flows?"),
                _("What if it is lit without a purge?"),
                _("What if liquid comes with the fuel gas?"),
            ],
            _("Heat transfer"): [
                _("What if a tube ruptures?"),
                _("What if the cold side is blocked in while heat is on?"),
                _("What if the tubes foul or coke?"),
            ],
        }
    )


_HEADINGS = (gettext_lazy("Topic"), gettext_lazy("Questions"))

LIBRARIES = {
    "what_if_general": Library(gettext_lazy("Any system"), _general, _HEADINGS, offers_causes=True),
    "what_if_tank": Library(gettext_lazy("Storage tank"), _tank, _HEADINGS, offers_causes=True),
    "what_if_transfer": Library(
        gettext_lazy("Loading and unloading"), _transfer, _HEADINGS, offers_causes=True
    ),
    "what_if_machine": Library(gettext_lazy("Pump or compressor"), _machine, _HEADINGS, offers_causes=True),
    "what_if_reactor": Library(gettext_lazy("Reactor"), _reactor, _HEADINGS, offers_causes=True),
    "what_if_heater": Library(gettext_lazy("Heater or exchanger"), _heater, _HEADINGS, offers_causes=True),
}
