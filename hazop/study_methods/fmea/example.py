from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from hazop.study_methods.example import ExampleNode, ExampleRow, Layer, MethodExample, rated


def _rated(severity: int, occurrence: int, detection: int) -> dict[str, object]:
    return rated(occurrence, overall=severity) | {"detection": str(detection)}


def _nodes() -> list[ExampleNode]:
    pump = [
        ExampleRow(
            _("Stops while running"),
            _("A bearing seizes"),
            _("Cooling is lost, and the batch is scrapped"),
            _rated(5, 6, 2),
            [_("The standby pump starts by itself")],
            detection=_("Low flow alarm"),
        ),
        ExampleRow(
            _("Low flow or head"),
            _("The impeller wears"),
            _("Batches take longer"),
            _rated(4, 6, 7),
            recommendation=_("Trend the pump's head against its flow every week"),
            detection=_("Monthly performance check"),
        ),
        ExampleRow(
            _("Seal leaks"),
            _("The seal faces wear"),
            _("Water on the floor"),
            _rated(2, 7, 5),
            detection=_("Operator's round"),
        ),
    ]
    valve = [
        ExampleRow(
            _("Closes by itself"),
            _("The positioner fails"),
            _("The reaction runs away, and the reactor bursts near an operator"),
            _rated(9, 3, 2),
            [Layer(_("Rupture disc PSE-401"), "relief", 0.01)],
            _("Add a high temperature trip that stops the feed"),
            detection=_("High temperature alarm"),
            initiating_frequency=0.1,
        ),
    ]
    return [
        ExampleNode(_("Cooling water pump P-401"), _("Send 80 m³/h of water to the reactor's jacket"), pump),
        ExampleNode(_("Cooling valve TV-401"), _("Hold the reactor at 70 °C"), valve),
    ]


EXAMPLE = MethodExample(
    gettext_lazy("Reactor cooling"),
    gettext_lazy("A model-written FMEA of a pump and a valve, with one LOPA."),
    _nodes,
)
