"""Safety functions, and the calibration of the risk graph that sizes them."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from hazop.models import Safeguard, StudyRecord
from hazop.models.fields import FrequencyField, NumberField, ProbabilityField
from sil.methods.calibration import SCALED, Calibration
from sil.methods.risk_graph import GraphInputs, is_avoidable

AVOIDANCE = ("failure_shown", "independent_shutdown", "time_to_act")


class Verdict(models.TextChoices):
    """In the words of a scenario's verdict."""

    PASS = "pass", _("Target met")
    # The figures meet the target, but something that they rest on is in doubt.
    PROVISIONAL = "provisional", _("Provisional")
    FAIL = "fail", _("Falls short")
    INCOMPLETE = "incomplete", _("Incomplete")
    NOT_REQUIRED = "not_required", _("No SIL required")


def every_scaled_parameter() -> list[str]:
    return list(SCALED)


class SafetyFunction(StudyRecord):
    """Extends a safeguard, whose tag and text it goes by."""

    safeguard = models.OneToOneField(
        Safeguard, models.CASCADE, related_name="safety_function", verbose_name=_("safeguard")
    )
    trip_point = models.TextField(_("trip point"), blank=True)
    safe_state = models.TextField(_("safe state"), blank=True)
    response_time = models.TextField(_("response time"), blank=True)
    notes = models.TextField(_("notes"), blank=True)
    process_safety_time = models.TextField(_("process safety time"), blank=True)
    spurious_limit = FrequencyField(_("most spurious trips a year"))
    in_service_since = models.DateField(_("in service since"), null=True, blank=True)
    # The SRS's texts, by item. One that is left out takes the study's default.
    specification = models.JSONField(_("specification"), default=dict, blank=True)
    # The targets that the SRS was written for, and last issued with: see `sil.methods.target`.
    agreed_target = models.JSONField(_("target specified"), default=dict, blank=True)
    issued_target = models.JSONField(_("target issued"), default=dict, blank=True)

    injury = NumberField(_("fatalities"))
    environment = NumberField(_("environmental grade"))
    cost = NumberField(_("financial loss"))
    occupancy = ProbabilityField(_("occupancy"))
    avoidance = models.JSONField(_("conditions for avoiding the hazard"), default=list, blank=True)
    demand_rate = FrequencyField(_("demand rate"))
    vary = models.JSONField(_("parameters that may vary"), default=every_scaled_parameter, blank=True)

    link_pfd = models.BooleanField(_("linked PFD"), default=False)
    # While linked, {"pfd": what the safeguard had before}, to be given back when the link ends.
    before_link = models.JSONField(null=True, blank=True)
    result = models.JSONField(_("result"), default=dict, blank=True)

    class Meta(StudyRecord.Meta):
        verbose_name = _("safety function")

    def __str__(self) -> str:
        return self.safeguard.tag or self.safeguard.text

    @property
    def verdict_name(self) -> str:
        return str(Verdict(self.result.get("verdict", Verdict.INCOMPLETE)).label)

    @property
    def graph_inputs(self) -> GraphInputs | None:
        """None while the team has not begun on the risk graph."""
        values = {name: getattr(self, name) for name in SCALED}
        if all(value is None for value in values.values()):
            return None
        return GraphInputs(avoidable=is_avoidable(*(each in self.avoidance for each in AVOIDANCE)), **values)


class SrsDefaults(StudyRecord):
    """What holds for every function whose specification does not say otherwise."""

    specification = models.JSONField(_("specification"), default=dict, blank=True)
    spurious_limit = FrequencyField(_("most spurious trips a year"))

    class Meta(StudyRecord.Meta):
        verbose_name = _("defaults of the SRS")
        constraints = [
            *StudyRecord.Meta.constraints,
            models.UniqueConstraint(fields=["study"], name="one_set_of_srs_defaults"),
        ]

    def __str__(self) -> str:
        return str(_("SRS"))

    @classmethod
    def of(cls, study_id: int) -> "SrsDefaults":
        return cls.objects.filter(study=study_id).first() or cls()


class SilCalibration(StudyRecord):
    """How a study arrives at a required SIL. A study without this record has the defaults."""

    class Rule(models.TextChoices):
        SUMMED = "summed", _("Add the scenarios")
        WORST = "worst", _("Take the worst scenario")

    lopa_rule = models.CharField(_("rule for LOPA"), max_length=10, choices=Rule, default=Rule.SUMMED)
    # Each holds {"limits": [...], "top": ...}.
    injury = models.JSONField(_("fatalities"), default=dict, blank=True)
    environment = models.JSONField(_("environmental grade"), default=dict, blank=True)
    cost = models.JSONField(_("financial loss"), default=dict, blank=True)
    occupancy = models.JSONField(_("occupancy"), default=dict, blank=True)
    demand_rate = models.JSONField(_("demand rate"), default=dict, blank=True)
    currency = models.CharField(_("currency"), max_length=20, blank=True)
    basis = models.TextField(_("basis of the calibration"), blank=True)

    class Meta(StudyRecord.Meta):
        verbose_name = _("calibration")
        constraints = [
            *StudyRecord.Meta.constraints,
            models.UniqueConstraint(fields=["study"], name="one_calibration"),
        ]

    def __str__(self) -> str:
        return "SIL"

    @classmethod
    def of(cls, study_id: int) -> "SilCalibration":
        return cls.objects.filter(study=study_id).first() or cls()

    @property
    def scales(self) -> Calibration:
        return Calibration.from_json({name: getattr(self, name) for name in SCALED})
