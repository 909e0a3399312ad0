"""The cause and effect chart: what trips each function, and which final elements it moves."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from hazop.models import Study
from sil.models import Role, SafetyFunction
from sil.services.design import designs_of
from sil.wording.names import sil_name

MARK = "X"


@dataclass(frozen=True)
class Effect:
    device: int
    tag: str
    description: str


@dataclass(frozen=True)
class Trip:
    """`marks` has, by the id of a device, its action or MARK, with the voting where it is one of several."""

    function: int
    key: str
    tag: str
    text: str
    sensors: str
    trip_point: str
    sil: str
    marks: dict[int, str]

    @property
    def texts(self) -> list[str]:
        return [self.tag, self.text, self.sensors, self.trip_point, self.sil]


@dataclass(frozen=True)
class Chart:
    """`gaps` names the functions that lack a sensor or a final element: their lines are not whole."""

    causes: list[Trip]
    effects: list[Effect]
    gaps: list[str]

    @property
    def head(self) -> list[str]:
        return [_("Tag"), _("Safety function"), _("Sensors"), _("Trip point"), _("Required SIL")]

    @property
    def legend(self) -> str:
        return _(
            "A mark gives the action, or X where none is written. "
            "In brackets: how many must act, out of how many."
        )

    @property
    def gaps_sentence(self) -> str:
        names = "; ".join(self.gaps)
        return names and _("A sensor or a final element is still to be named for: %s.") % names


def chart_of(study: Study) -> Chart:
    functions = list(SafetyFunction.objects.filter(study=study).select_related("safeguard").order_by("id"))
    designs = designs_of([function.id for function in functions])
    causes, effects, gaps = [], {}, []
    for function in functions:
        design, safeguard, marks = designs[function.id], function.safeguard, {}
        for group, devices in design.parts:
            voted = "" if group.voting == "1oo1" else f" ({group.voting})"
            for device in devices if group.role == Role.FINAL_ELEMENT else ():
                effects[device.id] = Effect(device.id, device.tag, device.description)
                marks[device.id] = (group.action or MARK) + voted
        ends = [(group.role, devices) for group, devices in design.parts if group.role != Role.LOGIC_SOLVER]
        if len({role for role, _devices in ends}) < 2 or not all(devices for _role, devices in ends):
            gaps.append(str(function))
        text = safeguard.text.removeprefix(f"{safeguard.tag} ")
        about = (
            design.describe(Role.SENSOR),
            function.trip_point,
            sil_name(function.result.get("required_sil")),
        )
        causes.append(Trip(function.id, function.key, safeguard.tag, text, *about, marks))
    return Chart(causes, list(effects.values()), gaps)
