from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from hazop.study_methods.example import ExampleNode, ExampleRow, Layer, MethodExample, rated


def _nodes() -> list[ExampleNode]:
    rows = [
        ExampleRow(
            _("Connection"),
            _("What if the vehicle is not earthed?"),
            _("A static spark ignites the vapour at the hatch"),
            rated(2, people=4, assets=3),
            [_("An earthing monitor must be clear before the pump can start")],
        ),
        ExampleRow(
            _("Transfer"),
            _("What if the hose bursts?"),
            _("Solvent spills in the bay and may catch fire"),
            rated(3, people=3, environment=2),
            [_("Yearly pressure test of the hoses"), _("The bay drains to a closed sump")],
        ),
        ExampleRow(
            _("Transfer"),
            _("What if the vehicle moves while connected?"),
            _("The hose tears off and the tanker drains"),
            rated(4, people=3, environment=3),
            [_("Wheel chocks")],
            _("Fit a breakaway coupling to the unloading hose"),
            incident=(
                _("A driver pulled away with the hose on, and 200 litres were spilt"),
                _("Chocks alone do not stop a loaded tanker"),
            ),
        ),
        ExampleRow(
            _("Transfer"),
            _("What if the load is more than the receiver can hold?"),
            _("The tank overflows, and a pool fire reaches the operator"),
            rated(4, people=4, assets=3),
            [Layer(_("High level alarm LAH-201, and the operator stops the pump"), "alarm", 0.1)],
            _("Add an independent high level trip of the unloading pump"),
            initiating_frequency=0.1,
        ),
    ]
    return [
        ExampleNode(_("Tanker unloading"), _("Move 30 m³ of toluene from a road tanker to tank TK-201"), rows)
    ]


def _checklists() -> dict[str, list[tuple[str, str]]]:
    answers = [
        ("yes", ""),
        ("not_applicable", _("Unloading is run from the bay")),
        ("yes", ""),
        ("no", _("The drivers' shelter is 8 m from the bay, and is to be moved")),
    ]
    return {"facility_siting": answers}


EXAMPLE = MethodExample(
    gettext_lazy("Solvent unloading bay"),
    gettext_lazy("A model-written What-If, with a facility siting checklist and one LOPA."),
    _nodes,
    _checklists,
)
