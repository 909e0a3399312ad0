from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from hazop.study_methods.example import ExampleNode, ExampleRow, Layer, MethodExample, rated


def _nodes() -> list[ExampleNode]:
    fire, natural = _("Fire and explosion"), _("Natural events")
    storage = [
        ExampleRow(
            _("Stored flammables"),
            _("Level control fails while a sphere is filled"),
            _("Liquid LPG escapes, and a flash fire crosses the fence"),
            rated(1, people=5, assets=4),
            [
                Layer(_("High level trip LSHH-301 closes the inlet"), "sif", 0.01),
                Layer(_("Relief valve PSV-301 to the flare"), "relief", 0.01),
            ],
            parameter=fire,
            initiating_frequency=0.1,
        ),
        ExampleRow(
            _("Sources of ignition"),
            _("A vehicle enters the storage area during a leak"),
            _("The cloud ignites"),
            rated(2, people=4),
            [_("Gas detectors close the road barrier")],
            parameter=fire,
        ),
        ExampleRow(
            _("Flood"),
            _("The river overtops its bank"),
            _("The fire pumps are under water for days"),
            rated(4, assets=4),
            recommendation=_("Raise the fire pumps above the 500-year flood"),
            parameter=natural,
        ),
    ]
    bay = [
        ExampleRow(
            _("Site traffic"),
            _("A tanker reverses into a loading arm"),
            _("A jet of LPG, which may ignite"),
            rated(3, people=3, assets=2),
            [_("One-way traffic and crash barriers")],
            parameter=_("Operation and maintenance"),
        ),
    ]
    return [
        ExampleNode(_("Storage spheres"), _("Hold 3,000 t of LPG under pressure"), storage),
        ExampleNode(_("Loading bay"), _("Fill 40 road tankers a day"), bay),
    ]


EXAMPLE = MethodExample(
    gettext_lazy("LPG depot"), gettext_lazy("A model-written HAZID of two areas, with one LOPA."), _nodes
)
