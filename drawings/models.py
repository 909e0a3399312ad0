from django.db import models
from django.utils.translation import gettext_lazy as _

from hazop.models import Node, Ordered, StudyRecord


class Drawing(Ordered):
    number = models.CharField(_("drawing number"), max_length=200, blank=True)
    revision = models.CharField(_("revision"), max_length=50, blank=True)
    title = models.CharField(_("title"), max_length=300, blank=True)
    file = models.CharField(_("file"), max_length=64, help_text="The SHA-256 of the uploaded file.")
    file_name = models.CharField(_("file name"), max_length=255, blank=True)
    format = models.CharField(_("format"), max_length=4, blank=True)
    # For each page, its width and height in pixels at full zoom.
    pages = models.JSONField(_("pages"), default=list, blank=True)

    class Meta(Ordered.Meta):
        verbose_name = _("drawing")

    def __str__(self) -> str:
        return self.number or self.title or self.file_name


class Mark(StudyRecord):
    """One stroke of a highlighter. Its points are fractions of the page, so they outlive a new file."""

    class Shape(models.TextChoices):
        LINE = "line", _("Line")
        AREA = "area", _("Area")

    drawing = models.ForeignKey(Drawing, models.CASCADE, related_name="marks", verbose_name=_("drawing"))
    node = models.ForeignKey(Node, models.CASCADE, related_name="marks", verbose_name=_("node"))
    page = models.PositiveIntegerField(_("page"), default=1)
    shape = models.CharField(_("shape"), max_length=4, choices=Shape, default=Shape.LINE)
    colour = models.CharField(
        _("colour"), max_length=7, blank=True, help_text="As `#rrggbb`. Left out, it is the node's colour."
    )
    points = models.JSONField(_("points"), default=list)

    class Meta(StudyRecord.Meta):
        verbose_name = _("mark")

    def __str__(self) -> str:
        return f"{self.drawing} · {self.node}"
