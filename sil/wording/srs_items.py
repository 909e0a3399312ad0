"""The items of a safety requirements specification, after clause 10 of IEC 61511-1. The prompts are ours."""

from dataclasses import dataclass

from django.utils.translation import gettext as _


@dataclass(frozen=True)
class Item:
    """An item with a `prompt` is written by the team: in the function's own `field` if it names one, and
    otherwise in its `specification`, where the study's default stands in. Any item may also show what the
    study already knows. An `optional` one needs no text of its own once that is known.
    """

    code: str
    title: str
    prompt: str = ""
    field: str = ""
    optional: bool = False


def srs_parts() -> dict[str, list[Item]]:
    return {
        _("Purpose and target"): _purpose(),
        _("What it does"): _behaviour(),
        _("Operation"): _operation(),
        _("Testing and surroundings"): _upkeep(),
    }


def written_items() -> list[Item]:
    """Those that a `specification` holds."""
    return [item for items in srs_parts().values() for item in items if item.prompt and not item.field]


def _purpose() -> list[Item]:
    return [
        Item("description", _("Safety function")),
        Item("devices", _("Devices")),
        Item("hazards", _("Hazards prevented")),
        Item(
            "demands",
            _("Sources and rate of demand"),
            _("Any demand that the worksheet does not list."),
            optional=True,
        ),
        Item("target", _("SIL, RRF and mode")),
        Item("safe_state", _("Safe state"), _("The state that the process is left in."), "safe_state"),
        Item(
            "hazardous_together",
            _("States that are hazardous together"),
            _("Which safe states make a hazard when they coincide? Write “None” if none do."),
        ),
    ]


def _behaviour() -> list[Item]:
    return [
        Item(
            "measurements",
            _("Measurements and ranges"),
            _("What is measured, over what range, how accurately?"),
        ),
        Item("trip_point", _("Trip point"), _("The value at which it trips, with its unit."), "trip_point"),
        Item(
            "outputs",
            _("Output actions and success"),
            _("What must each final element achieve? State any leakage allowed."),
        ),
        Item("logic", _("Logic"), _("Any delay, permissive or sequence besides the voting."), optional=True),
        Item("energise", _("Energise or de-energise to trip"), _("Does it trip on losing power or air?")),
        Item(
            "process_safety_time",
            _("Process safety time"),
            _("From the trip point to the hazardous event if nothing acts, such as 60 s."),
            "process_safety_time",
        ),
        Item(
            "response_time",
            _("Response time"),
            _("From the trip point to the safe state, such as 20 s."),
            "response_time",
        ),
        Item(
            "common_cause",
            _("Measures against common cause"),
            _("How are channels kept apart from each other, and from the control system?"),
        ),
    ]


def _operation() -> list[Item]:
    return [
        Item("manual_shutdown", _("Manual shutdown"), _("Where and how can a person trip it?")),
        Item(
            "reset",
            _("Reset after a trip"),
            _("Who resets it after a trip, from where, and on what conditions?"),
        ),
        Item(
            "spurious_limit",
            _("Most spurious trips allowed"),
            _("Trips a year, such as 0.1 or 1 in 10 years."),
            "spurious_limit",
        ),
        Item(
            "fault_response",
            _("Behaviour on a detected fault"),
            _("Does it trip, alarm or vote with fewer channels, and what must the operator do?"),
        ),
        Item(
            "interfaces",
            _("Interfaces"),
            _("What passes to the control system, operators and other systems?"),
        ),
        Item(
            "modes",
            _("Plant modes and start-up"),
            _("In which modes must it work, and how is the plant started past it?"),
        ),
        Item("bypasses", _("Bypasses"), _("Who may bypass it, for how long, and with what in its place?")),
    ]


def _upkeep() -> list[Item]:
    return [
        Item("repair", _("Repair time"), _("The spares and people that this time relies on."), optional=True),
        Item(
            "proof_test",
            _("Proof-test interval and method"),
            _("How is each part tested, running or stopped?"),
        ),
        Item(
            "surroundings",
            _("Extremes of environment"),
            _("Temperature, humidity, vibration, corrosion, interference and area classification."),
        ),
        Item(
            "survival",
            _("Survival in a major accident"),
            _("Must it work in a fire or after a blast, and for how long?"),
        ),
    ]
