"""The figures that the libraries start from. Names are kept in English and translated when shown.

They are second-hand: Prado adapts CCPS (2001), and Frossard adapts Young et al. (2006).
"""

from dataclasses import dataclass

from hazop.methods.decimals import product
from hazop.methods.presets import gettext_noop
from hazop.methods.quantities import HIGHEST_FREQUENCY
from lopa.methods.findings import check_choice, check_number, check_probability

UNITS = {
    "year": gettext_noop("a year"),
    "metre_year": gettext_noop("a metre-year"),
    "opportunity": gettext_noop("an opportunity"),
    "lift": gettext_noop("a lift"),
}
# What must be asked of the team before a rate in that unit is a frequency.
EXPOSURES = {
    "metre_year": gettext_noop("Metres of pipe"),
    "opportunity": gettext_noop("Opportunities a year"),
    "lift": gettext_noop("Lifts a year"),
}

ROW_SOURCE = gettext_noop("The worksheet's frequency before safeguards")
_PRADO = gettext_noop("Prado (2018), table 3.13")
_FROSSARD = gettext_noop("Frossard (2013), table 6")
_BOTH = gettext_noop("Prado (2018), table 3.13; Frossard (2013), table 6")
_PASSIVE = gettext_noop("Frossard (2013), table 7")
_ACTIVE = gettext_noop("Frossard (2013), table 8")
_LOOP = gettext_noop("Frossard (2013), table 8, which prints 0.01; limited here to 0.1")


@dataclass(frozen=True)
class InitiatingEvent:
    code: str
    name: str
    rate: float
    unit: str
    source: str
    control_system: bool = False


@dataclass(frozen=True)
class LibraryLayer:
    """`pfd` is per demand, and `kind` is one of `credit.KINDS`."""

    code: str
    name: str
    pfd: float
    kind: str
    source: str


def annual_frequency(rate: float | None, unit: str, exposure: float | None = None) -> float | None:
    """Events a year: the rate times the metres, opportunities or lifts. None while either is blank.

    >>> annual_frequency(1e-5, "metre_year", 300)
    0.003
    """
    check_choice("unit", unit, UNITS)
    check_number("rate", rate, 0, float(HIGHEST_FREQUENCY))
    if unit in ("opportunity", "lift"):
        check_probability("rate", rate)
    if unit not in EXPOSURES:
        return rate
    check_number("exposure", exposure)
    if rate is None or exposure is None:
        return None
    frequency = product([rate, exposure])
    check_number("exposure", frequency, 0, float(HIGHEST_FREQUENCY))
    return frequency


INITIATING_EVENTS = (
    InitiatingEvent("pressure_vessel", gettext_noop("Pressure vessel fails"), 1e-6, "year", _BOTH),
    InitiatingEvent("pipe_rupture", gettext_noop("Full-bore pipe rupture"), 1e-7, "metre_year", _BOTH),
    InitiatingEvent(
        "pipe_leak", gettext_noop("Pipe leak, a tenth of the section"), 1e-5, "metre_year", _BOTH
    ),
    InitiatingEvent("atmospheric_tank", gettext_noop("Atmospheric tank fails"), 1e-3, "year", _BOTH),
    InitiatingEvent("gasket", gettext_noop("Gasket fails"), 1e-2, "year", _PRADO),
    InitiatingEvent("packing", gettext_noop("Packing blows out"), 1e-2, "year", _PRADO),
    InitiatingEvent(
        "overspeed", gettext_noop("Turbine or diesel overspeed breaks the casing"), 1e-4, "year", _PRADO
    ),
    InitiatingEvent("vehicle_impact", gettext_noop("Struck by a vehicle"), 1e-2, "year", _BOTH),
    InitiatingEvent("lightning", gettext_noop("Lightning strike"), 1e-3, "year", _BOTH),
    InitiatingEvent(
        "relief_valve_opens", gettext_noop("Relief valve opens when it should not"), 1e-2, "year", _BOTH
    ),
    InitiatingEvent("cooling_water", gettext_noop("Loss of cooling water"), 0.1, "year", _BOTH),
    InitiatingEvent("power", gettext_noop("Loss of power"), 1.0, "year", _FROSSARD),
    InitiatingEvent("instrument_air", gettext_noop("Loss of instrument air"), 0.1, "year", _FROSSARD),
    InitiatingEvent("nitrogen", gettext_noop("Loss of inerting nitrogen"), 0.1, "year", _FROSSARD),
    InitiatingEvent("pump_seal", gettext_noop("Pump seal fails"), 0.1, "year", _BOTH),
    InitiatingEvent("hose", gettext_noop("Transfer hose fails"), 0.1, "year", _BOTH),
    InitiatingEvent(
        "hose_vibrating", gettext_noop("Transfer hose fails under high vibration"), 1.0, "year", _FROSSARD
    ),
    InitiatingEvent(
        "control_loop", gettext_noop("Control loop fails"), 0.1, "year", _PRADO, control_system=True
    ),
    InitiatingEvent("regulator", gettext_noop("Regulator fails"), 0.1, "year", _FROSSARD),
    InitiatingEvent(
        "check_valve_passes", gettext_noop("Check valve does not close fully"), 1.0, "year", _FROSSARD
    ),
    InitiatingEvent(
        "check_valve_leak", gettext_noop("Severe internal leak in a check valve"), 1e-5, "year", _FROSSARD
    ),
    InitiatingEvent("small_fire", gettext_noop("Small fire"), 0.1, "year", _BOTH),
    InitiatingEvent("large_fire", gettext_noop("Large fire"), 1e-2, "year", _BOTH),
    InitiatingEvent(
        "static_equipment", gettext_noop("Static equipment fails under high vibration"), 0.1, "year", _PRADO
    ),
    InitiatingEvent("rotating_equipment", gettext_noop("Rotating equipment fails"), 0.1, "year", _PRADO),
    InitiatingEvent("fan", gettext_noop("Ventilation fan fails"), 0.1, "year", _FROSSARD),
    InitiatingEvent("motor", gettext_noop("Pump motor or compressor fails"), 0.1, "year", _FROSSARD),
    InitiatingEvent("dropped_load", gettext_noop("Crane drops its load"), 1e-3, "lift", _FROSSARD),
    InitiatingEvent("lockout", gettext_noop("Lockout and tagout fails"), 1e-3, "opportunity", _FROSSARD),
    InitiatingEvent(
        "error_routine", gettext_noop("Human error: routine task, low stress"), 1e-2, "opportunity", _BOTH
    ),
    InitiatingEvent(
        "error_unusual", gettext_noop("Human error: unusual task, low stress"), 0.1, "opportunity", _BOTH
    ),
    InitiatingEvent(
        "error_stressed", gettext_noop("Human error: unusual task, high stress"), 1.0, "opportunity", _BOTH
    ),
)

LAYERS = (
    LibraryLayer("dike", gettext_noop("Dike or bund"), 1e-2, "passive", _PASSIVE),
    LibraryLayer("flame_arrester", gettext_noop("Flame arrester"), 1e-2, "passive", _PASSIVE),
    LibraryLayer("explosion_panel", gettext_noop("Explosion panel"), 1e-2, "passive", _PASSIVE),
    LibraryLayer("overflow", gettext_noop("Overflow line to a safe place"), 1e-2, "passive", _PASSIVE),
    LibraryLayer("drainage", gettext_noop("Underground drainage"), 1e-2, "passive", _PASSIVE),
    LibraryLayer("open_vent", gettext_noop("Open vent with no valve"), 1e-2, "passive", _PASSIVE),
    LibraryLayer("blast_wall", gettext_noop("Blast wall or bunker"), 1e-3, "passive", _PASSIVE),
    LibraryLayer("fireproofing", gettext_noop("Fireproofing"), 1e-2, "passive", _PASSIVE),
    LibraryLayer("control_loop", gettext_noop("Basic control loop"), 0.1, "control_loop", _LOOP),
    LibraryLayer("alarm", gettext_noop("Operator response to an alarm"), 0.1, "alarm", _ACTIVE),
    LibraryLayer("relief_valve", gettext_noop("Relief valve"), 1e-2, "relief", _ACTIVE),
    LibraryLayer(
        "relief_redundant",
        gettext_noop("Two independent relief devices, each sized for the whole load"),
        1e-3,
        "relief",
        _ACTIVE,
    ),
    LibraryLayer(
        "relief_shared",
        gettext_noop("Several relief devices that must open together"),
        0.1,
        "relief",
        _ACTIVE,
    ),
    LibraryLayer(
        "mechanical_trip",
        gettext_noop("Built-in mechanical safety device, separate from the SIS"),
        0.1,
        "other",
        _ACTIVE,
    ),
    LibraryLayer("rupture_disc", gettext_noop("Rupture disc"), 1e-2, "relief", _ACTIVE),
    LibraryLayer("check_valve", gettext_noop("Single ordinary check valve"), 1.0, "check_valve", _ACTIVE),
    LibraryLayer(
        "check_valve_reliable", gettext_noop("High-integrity check valve"), 0.1, "backflow", _ACTIVE
    ),
    LibraryLayer(
        "check_valves_in_series", gettext_noop("Two or more check valves in series"), 0.1, "backflow", _ACTIVE
    ),
    LibraryLayer("regulator", gettext_noop("Regulator valve"), 1e-2, "other", _ACTIVE),
    LibraryLayer(
        "sealed_valve", gettext_noop("Car-sealed valve, listed and often checked"), 1e-2, "other", _ACTIVE
    ),
    LibraryLayer(
        "locked_valve", gettext_noop("Padlocked valve, listed and often checked"), 1e-2, "other", _ACTIVE
    ),
    LibraryLayer(
        "double_seal",
        gettext_noop("Double pump seal with an alarm between the seals"),
        1e-2,
        "other",
        _ACTIVE,
    ),
    LibraryLayer(
        "active_fire_protection", gettext_noop("Active fire protection"), 0.1, "mitigation", _ACTIVE
    ),
)
