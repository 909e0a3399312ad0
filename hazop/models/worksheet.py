"""Node, deviation, cause and row. Every method has this tree, under its own words."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from hazop.methods.numbering import dotted
from hazop.models.formed import Counted, Extended, Labelled
from hazop.models.recommendations import Recommendation
from hazop.models.records import Ordered, Searched
from hazop.models.safeguards import Safeguard


class Node(Ordered, Searched, Extended, Labelled, Counted):
    title = models.TextField(_("title"))
    design_intent = models.TextField(_("design intent"), blank=True)
    boundaries = models.TextField(_("boundaries"), blank=True)
    operating_conditions = models.TextField(_("operating conditions"), blank=True)
    drawings = models.TextField(_("drawings"), blank=True)
    # Kept here so that the sidebar costs the same in a study of any size.
    deviation_count = models.PositiveIntegerField(default=0)
    finished_count = models.PositiveIntegerField(default=0)

    class Meta(Ordered.Meta):
        verbose_name = _("node")

    def __str__(self) -> str:
        return self.title

    @property
    def counters(self) -> tuple[int, ...]:
        return (self.serial or self.position,)

    @property
    def number(self) -> str:
        return dotted(self.counters, self.label)


class Deviation(Ordered, Searched, Counted):
    class Status(models.TextChoices):
        OPEN = "open", _("Open")
        EXAMINED = "examined", _("Examined")
        NO_CREDIBLE_CAUSE = "no_credible_cause", _("No credible cause")

    node = models.ForeignKey(Node, models.CASCADE, related_name="deviations", verbose_name=_("node"))
    text = models.TextField(_("deviation"), blank=True)
    guide_word = models.TextField(_("guide word"), blank=True)
    parameter = models.TextField(_("parameter"), blank=True)
    no_credible_cause = models.BooleanField(_("no credible cause"), default=False)
    # Such as why it has no credible cause.
    notes = models.TextField(_("notes"), blank=True)
    status = models.CharField(_("status"), max_length=20, choices=Status, default=Status.OPEN)

    class Meta(Ordered.Meta):
        verbose_name = _("deviation")

    def __str__(self) -> str:
        return self.text

    @property
    def counters(self) -> tuple[int, ...]:
        return (*self.node.counters, self.serial or self.position)

    @property
    def number(self) -> str:
        return dotted(self.counters)


class Cause(Ordered, Searched, Counted):
    deviation = models.ForeignKey(
        Deviation, models.CASCADE, related_name="causes", verbose_name=_("deviation")
    )
    text = models.TextField(_("cause"), blank=True)

    class Meta(Ordered.Meta):
        verbose_name = _("cause")

    def __str__(self) -> str:
        return self.text

    @property
    def counters(self) -> tuple[int, ...]:
        return (*self.deviation.counters, self.serial or self.position)

    @property
    def number(self) -> str:
        return dotted(self.counters)


class Row(Ordered, Searched, Extended, Labelled, Counted):
    """One cause with one consequence: a scenario."""

    WORKSHEET_ORDER = (
        "cause__deviation__node__position",
        "cause__deviation__position",
        "cause__position",
        "position",
    )

    cause = models.ForeignKey(Cause, models.CASCADE, related_name="rows", verbose_name=_("cause"))
    consequence = models.TextField(_("consequence"), blank=True)
    detection = models.TextField(_("means of detection"), blank=True)
    notes = models.TextField(_("notes"), blank=True)
    alarp = models.TextField(_("ALARP note"), blank=True)
    ratings = models.JSONField(_("ratings"), default=dict, blank=True)
    # Levels from an imported file that fit no matrix: {stage: {"likelihood" or "severity": text}}.
    unplaced_levels = models.JSONField(_("levels as written"), default=dict, blank=True)
    same_as = models.ForeignKey(
        "self",
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="+",
        db_index=False,
        verbose_name=_("cross-reference"),
    )
    # The consequence of the row that this one referred to, once that row has been deleted.
    lost_reference = models.TextField(_("deleted row referred to"), blank=True)
    safeguards = models.ManyToManyField(
        Safeguard, related_name="rows", blank=True, verbose_name=_("safeguards")
    )
    recommendations = models.ManyToManyField(
        Recommendation, related_name="rows", blank=True, verbose_name=_("recommendations")
    )

    class Meta(Ordered.Meta):
        verbose_name = _("row")
        indexes = [
            models.Index(
                fields=["same_as"], condition=models.Q(same_as__isnull=False), name="rows_that_refer"
            )
        ]

    def __str__(self) -> str:
        return self.consequence

    @property
    def number(self) -> str:
        """For many rows, select the related `cause__deviation__node` first."""
        return self.label or dotted((*self.cause.counters, self.position))
