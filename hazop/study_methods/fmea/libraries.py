"""Model-written failure modes, by kind of equipment."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from hazop.study_methods.library import Grid, Library, grouped


def _general() -> Grid:
    return grouped(
        {
            _("Loss of function"): [_("Does not work when needed"), _("Stops while in use")],
            _("Degraded function"): [_("Does too little"), _("Does too much"), _("Works only at times")],
            _("Unintended function"): [_("Works when it should not")],
            _("Containment"): [_("Leaks to the outside")],
        }
    )


def _pump() -> Grid:
    return grouped(
        {
            _("Loss of function"): [_("Fails to start"), _("Stops while running")],
            _("Degraded function"): [_("Low flow or head"), _("Vibrates or overheats")],
            _("Unintended function"): [_("Fails to stop"), _("Runs backwards")],
            _("Containment"): [_("Seal leaks"), _("Casing ruptures")],
        }
    )


def _compressor() -> Grid:
    return grouped(
        {
            _("Loss of function"): [_("Fails to start"), _("Stops while running")],
            _("Degraded function"): [_("Low discharge pressure"), _("Surges"), _("Vibrates or overheats")],
            _("Unintended function"): [_("Overspeeds")],
            _("Containment"): [_("Seal leaks"), _("Oil enters the gas")],
        }
    )


def _valve() -> Grid:
    return grouped(
        {
            _("Loss of function"): [_("Fails to open"), _("Fails to close"), _("Sticks in position")],
            _("Degraded function"): [_("Moves too slowly"), _("Passes when closed")],
            _("Unintended function"): [_("Opens by itself"), _("Closes by itself")],
            _("Containment"): [_("Leaks to the outside")],
        }
    )


def _relief() -> Grid:
    return grouped(
        {
            _("Loss of function"): [_("Fails to open"), _("Inlet or outlet is plugged")],
            _("Degraded function"): [_("Opens above its set pressure"), _("Chatters")],
            _("Unintended function"): [_("Opens below its set pressure"), _("Fails to close")],
            _("Containment"): [_("Passes when closed")],
        }
    )


def _instrument() -> Grid:
    return grouped(
        {
            _("Loss of function"): [_("Gives no signal"), _("Reading is frozen")],
            _("Degraded function"): [_("Reads high"), _("Reads low"), _("Responds slowly")],
            _("Unintended function"): [_("Gives a false alarm or trip")],
            _("Containment"): [_("Leaks to the outside")],
        }
    )


def _exchanger() -> Grid:
    return grouped(
        {
            _("Loss of function"): [_("Is plugged")],
            _("Degraded function"): [_("Transfers too little heat"), _("High pressure drop")],
            _("Containment"): [_("Leaks between its sides"), _("A tube ruptures"), _("Leaks to the outside")],
        }
    )


def _vessel() -> Grid:
    return grouped(
        {
            _("Loss of function"): [_("Is plugged"), _("A support gives way")],
            _("Degraded function"): [_("Internals are damaged"), _("Lining or insulation fails")],
            _("Containment"): [_("Leaks to the outside"), _("Ruptures"), _("Collapses under vacuum")],
        }
    )


def _power() -> Grid:
    return grouped(
        {
            _("Loss of function"): [
                _("Fails to start"),
                _("Gives no power"),
                _("Fails to switch to its standby"),
            ],
            _("Degraded function"): [_("Voltage or speed is out of range"), _("Vibrates or overheats")],
            _("Unintended function"): [_("Starts by itself"), _("Short circuit")],
        }
    )


_HEADINGS = (gettext_lazy("Kind of failure"), gettext_lazy("Failure modes"))

LIBRARIES = {
    "fmea_general": Library(gettext_lazy("Any item"), _general, _HEADINGS),
    "fmea_pump": Library(gettext_lazy("Pump"), _pump, _HEADINGS),
    "fmea_compressor": Library(gettext_lazy("Compressor"), _compressor, _HEADINGS),
    "fmea_valve": Library(gettext_lazy("Control or shutdown valve"), _valve, _HEADINGS),
    "fmea_relief": Library(gettext_lazy("Relief device"), _relief, _HEADINGS),
    "fmea_instrument": Library(gettext_lazy("Instrument"), _instrument, _HEADINGS),
    "fmea_exchanger": Library(gettext_lazy("Heat exchanger"), _exchanger, _HEADINGS),
    "fmea_vessel": Library(gettext_lazy("Vessel, tank or pipe"), _vessel, _HEADINGS),
    "fmea_power": Library(gettext_lazy("Motor or power supply"), _power, _HEADINGS),
}
