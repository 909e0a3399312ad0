from django.db import models
from django.utils.translation import gettext_lazy as _

from hazop.models import Row, StudyRecord
from hazop.models.fields import FrequencyField, NumberField
from screening.fields import SmallNumberField


class Substance(StudyRecord):
    """One record for the study, however many scenarios release it."""

    name = models.CharField(_("name"), max_length=200)
    cas = models.CharField(_("CAS number"), max_length=20, blank=True)
    molar_mass = SmallNumberField(_("molar mass"), help_text="g/mol")
    boiling_point_c = SmallNumberField(_("boiling point"), help_text="°C")
    lfl_percent = SmallNumberField(_("lower flammable limit"), help_text="% by volume")
    idlh_ppm = NumberField(_("IDLH"), help_text="ppm")
    # What the library gave for `cas`. A property that differs from it was typed by the team.
    reference = models.JSONField(default=dict, blank=True)
    # The name, CAS number and properties from before it was renamed, until it has data again.
    set_aside = models.JSONField(default=dict, blank=True)

    class Meta(StudyRecord.Meta):
        verbose_name = _("substance")

    def __str__(self) -> str:
        return self.name


class Screening(StudyRecord):
    """FURIA's inputs for one row."""

    class Accident(models.TextChoices):
        CONTAMINATION = "contamination", _("Environmental contamination")
        JET_FIRE = "jet_fire", _("Jet fire")
        CONFINED_EXPLOSION = "confined_explosion", _("Confined explosion")
        POOL_FIRE = "pool_fire", _("Pool fire")
        VAPOUR_CLOUD_EXPLOSION = "vapour_cloud_explosion", _("Vapour cloud explosion")
        FLASH_FIRE = "flash_fire", _("Flash fire")
        TOXIC_CLOUD = "toxic_cloud", _("Toxic cloud")

    row = models.OneToOneField(Row, models.CASCADE, related_name="screening", verbose_name=_("row"))
    accident = models.CharField(_("accident"), max_length=30, choices=Accident)
    frequency = FrequencyField(_("frequency"), help_text="A year. Null takes the row's current frequency.")
    distance_m = NumberField(_("distance to the population"), help_text="m")
    inventory_t = NumberField(_("inventory released"), help_text="t")
    substance = models.ForeignKey(
        Substance,
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="screenings",
        verbose_name=_("substance"),
    )
    process_temperature_c = SmallNumberField(_("process temperature"), help_text="°C")
    result = models.JSONField(default=dict, blank=True)

    class Meta(StudyRecord.Meta):
        verbose_name = _("FURIA screening")

    def __str__(self) -> str:
        return self.get_accident_display()


class FuriaModel(StudyRecord):
    """Where a study's terms and rules differ from the default. A study has one at most."""

    variables = models.JSONField(_("terms"), default=dict, blank=True)
    rules = models.JSONField(_("rules"), default=dict, blank=True)
    flags = models.JSONField(default=list, blank=True)

    class Meta(StudyRecord.Meta):
        verbose_name = _("FURIA model")
        constraints = [
            *StudyRecord.Meta.constraints,
            models.UniqueConstraint(fields=["study"], name="one_furia_model"),
        ]

    def __str__(self) -> str:
        return str(_("Terms and rules"))
