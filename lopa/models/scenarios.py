"""A LOPA scenario extends a row: the cause, consequence, severities and safeguards stay the row's."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from hazop.models import Ordered, Row, Safeguard, StudyRecord
from hazop.models.fields import FrequencyField, NumberField, ProbabilityField
from lopa.models.sources import EventTree, HumanTask


class ConsequenceGroup(Ordered):
    """Scenarios that end in the same consequence."""

    name = models.TextField(_("consequence"), blank=True)
    top_event = models.TextField(_("top event"), blank=True)
    result = models.JSONField(default=dict, blank=True)

    class Meta(Ordered.Meta):
        verbose_name = _("consequence group")

    def __str__(self) -> str:
        return self.name


class LopaScenario(StudyRecord):
    """It starts from one of `initiating_frequency`, `initiating_event`, `task` and `tree`.

    Whichever it is, the frequency in use is `result["initiating_frequency"]`.
    """

    WORKSHEET_ORDER = tuple(f"row__{field}" for field in Row.WORKSHEET_ORDER)

    row = models.OneToOneField(Row, models.CASCADE, related_name="lopa_scenario", verbose_name=_("row"))
    initiating_frequency = FrequencyField(_("initiating frequency"))
    initiating_justification = models.TextField(_("justification of the frequency"), blank=True)
    # The figure that the justification was written about, once that has been changed.
    justified_for = models.FloatField(_("figure that was justified"), null=True, blank=True)
    # A copy of a library entry: {name, rate, unit, source, control_system}.
    initiating_event = models.JSONField(_("initiating event"), default=dict, blank=True)
    exposure = NumberField(_("metres, opportunities or lifts"))
    task = models.ForeignKey(
        HumanTask,
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="scenarios",
        verbose_name=_("human task"),
    )
    tree = models.ForeignKey(
        EventTree,
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="scenarios",
        verbose_name=_("event tree"),
    )
    outcome = models.CharField(_("outcome"), max_length=40, blank=True)
    # Besides the tags that the cause's text names.
    cause_tags = models.TextField(_("equipment in the cause"), blank=True)
    control_system_is_cause = models.BooleanField(_("the control system is the cause"), default=False)

    layers = models.ManyToManyField(Safeguard, related_name="layer_of", blank=True, verbose_name=_("layers"))
    sif = models.ForeignKey(
        Safeguard,
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="sized_by",
        verbose_name=_("safety function being sized"),
    )
    # By a safeguard's key: why it earns credit here in spite of a broken rule.
    justifications = models.JSONField(_("justifications of credit"), default=dict, blank=True)
    # By the same key: the justification's text, and the layer and broken rules that it was written about.
    justified = models.JSONField(default=dict, blank=True)
    group = models.ForeignKey(
        ConsequenceGroup,
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="scenarios",
        verbose_name=_("consequence group"),
    )
    notes = models.TextField(_("notes"), blank=True)
    # See lopa.methods.summary.Summary.
    result = models.JSONField(default=dict, blank=True)

    class Meta(StudyRecord.Meta):
        verbose_name = _("LOPA scenario")

    def __str__(self) -> str:
        return self.row.consequence


class LopaFactor(Ordered):
    class Role(models.TextChoices):
        ENABLING = "enabling", _("Enabling condition")
        MODIFIER = "modifier", _("Conditional modifier")

    scenario = models.ForeignKey(
        LopaScenario, models.CASCADE, related_name="factors", verbose_name=_("LOPA scenario")
    )
    role = models.CharField(_("type of factor"), max_length=10, choices=Role, default=Role.ENABLING)
    name = models.TextField(_("description"), blank=True)
    # One or the other.
    probability = ProbabilityField(_("probability"))
    hours_a_year = NumberField(_("hours a year at risk"))
    # With none, it applies to every consequence category.
    categories = models.JSONField(_("categories"), default=list, blank=True)
    justification = models.TextField(_("justification"), blank=True)
    # The figure that the justification was written about, once that has been changed.
    justified_for = models.FloatField(_("figure that was justified"), null=True, blank=True)

    class Meta(Ordered.Meta):
        verbose_name = _("LOPA factor")

    def __str__(self) -> str:
        return self.name


class WaitingInputs(StudyRecord):
    """A study's refused inputs that nobody has yet corrected or discarded. See lopa.services.waiting."""

    inputs = models.JSONField(default=list, blank=True)

    class Meta(StudyRecord.Meta):
        verbose_name = _("refused inputs")

    def __str__(self) -> str:
        return str(self._meta.verbose_name)


class FrequencyLink(StudyRecord):
    """The row's current frequency follows its scenario, or the sum of outcomes of event trees."""

    row = models.ForeignKey(Row, models.CASCADE, related_name="frequency_links", verbose_name=_("row"))
    scenario = models.ForeignKey(
        LopaScenario,
        models.CASCADE,
        null=True,
        blank=True,
        related_name="links",
        verbose_name=_("LOPA scenario"),
    )
    tree = models.ForeignKey(
        EventTree, models.CASCADE, null=True, blank=True, related_name="links", verbose_name=_("event tree")
    )
    outcome = models.CharField(_("outcome"), max_length=40, blank=True)

    class Meta(StudyRecord.Meta):
        verbose_name = _("linked frequency")

    def __str__(self) -> str:
        return self.row.consequence
