"""LOPA's oil terminal, with its weightiest function built from device types. Every rate here is made up."""

from dataclasses import replace

from django.utils.translation import gettext as _

from hazop.extensions import Example
from hazop.models import Safeguard
from hazop.services.kinds import kind_of
from hazop.services.writer import Writer
from sil.models import Device, DeviceType, SafetyFunction, SrsDefaults, VotingGroup

_TAG = "PSLL-001"
_DATA = ("name", "lambda_du", "lambda_dd", "lambda_s", "hardware_type", "error_factor", "useful_life_h")


def with_its_function(example: Example) -> Example:
    def fill(writer: Writer) -> None:
        example.fill(writer)
        _function(writer)

    return replace(example, fill=fill)


def _device_types(writer: Writer) -> dict[str, DeviceType]:
    listed = {
        "transmitter": (_("Pressure transmitter"), "60 FIT", "500 FIT", "200 FIT", "B", 2, "20 years"),
        "switch": (_("Flow switch"), "400 FIT", 0, "600 FIT", "A", 3, "15 years"),
        "solver": (_("Safety logic solver"), "20 FIT", "2000 FIT", "1000 FIT", "B", 2, "20 years"),
        "contactor": (_("Motor contactor"), "100 FIT", 0, "300 FIT", "A", 3, "20 years"),
        "valve": (_("Ball valve with actuator and solenoid"), "900 FIT", 0, "1400 FIT", "A", 3, "20 years"),
    }
    made_up = {"capability": 3, "illustrative": True, "source": _("Illustrative")}
    return {
        code: writer.create(DeviceType, dict(zip(_DATA, data, strict=True)) | made_up)
        for code, data in listed.items()
    }


def _function(writer: Writer) -> None:
    writer.create(SrsDefaults, {"spurious_limit": 0.1, "specification": _defaults()})
    types = _device_types(writer)
    function = writer.create(
        SafetyFunction, {"safeguard": Safeguard.objects.get(study=writer.study, tag=_TAG)}
    )
    tested = {"beta": 0.05, "beta_d": 0.02, "test_interval_h": "1 year", "mttr_h": 8, "mrt_h": 8}
    for role, voting, kind, tags, description, more in (
        ("sensor", "2oo3", "transmitter", ["PT-001A", "PT-001B", "PT-001C"], _("Suction pressure"), {}),
        ("logic_solver", "1oo2", "solver", ["PLC-001"], _("Safety logic solver"), {}),
        (
            "final_element",
            "1oo2",
            "contactor",
            ["KM-001A", "KM-001B"],
            _("Pump contactor"),
            {"action": _("Stop")},
        ),
        (
            "final_element",
            "1oo2",
            "valve",
            ["XV-001", "XV-002"],
            _("Discharge valve"),
            {"action": _("Close"), "beta": 0.1},
        ),
    ):
        values = {"description": description, "device_type": types[kind]}
        devices = [writer.create(Device, values | {"tag": tag}) for tag in tags]
        writer.create(
            VotingGroup,
            {"function": function, "role": role, "voting": voting, "devices": devices} | tested | more,
        )
    # The specification notes the target that it was written for, so that must be known first.
    writer.settle()
    writer.update(
        writer.get(kind_of(SafetyFunction), function.id),
        {
            "trip_point": _("0.5 bar (g), falling"),
            "safe_state": _("Pump stopped and its discharge closed"),
            "response_time": "20 s",
            "process_safety_time": "60 s",
            "specification": {
                "measurements": _("Suction pressure, from 0 to 10 bar (g), within 1% of the range."),
                "outputs": _("The pump stops, and either valve closes. Tight shut-off is not needed."),
            },
        },
    )


def _defaults() -> dict[str, str]:
    return {
        "energise": _("De-energise to trip. Valves close on loss of air."),
        "manual_shutdown": _("A hard-wired button in the control room, and one on the jetty."),
        "reset": _("By hand from the control room, once the cause has cleared."),
        "fault_response": _("Raise an alarm, and repair within the time to restore."),
        "interfaces": _("The control system reads the state of the function, and cannot write to it."),
        "bypasses": _("Only under a permit, with an alarm, and for one shift at most."),
        "surroundings": _("Outdoors by the sea, from 5 to 45 °C, in zone 2."),
    }
