from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from hazop.models import Node, Ordered, Study, StudyRecord

# The format of a spreadsheet of tags, which is kept as a drawing with no pages.
LIST = "list"


class Drawing(Ordered):
    class TagsState(models.TextChoices):
        READING = "reading", _("Being read")
        READ = "read", _("Tags read")
        NO_TEXT = "no_text", _("No readable tags")

    number = models.CharField(_("drawing number"), max_length=200, blank=True)
    revision = models.CharField(_("revision"), max_length=50, blank=True)
    title = models.CharField(_("title"), max_length=300, blank=True)
    file = models.CharField(_("file"), max_length=64, help_text="The SHA-256 of the uploaded file.")
    file_name = models.CharField(_("file name"), max_length=255, blank=True)
    format = models.CharField(_("format"), max_length=4, blank=True)
    # For each page, its width and height in pixels at full zoom.
    pages = models.JSONField(_("pages"), default=list, blank=True)
    # Blank in a drawing that was stored before tags were read. It waits for the reader too.
    tags_state = models.CharField(_("state of the tags"), max_length=10, choices=TagsState, blank=True)
    # See `Reading` in services/tags.py.
    reading = models.JSONField(default=dict, blank=True)
    # The last sign of life from the server that reads it, and how far that is. Neither is logged.
    claimed = models.DateTimeField(null=True, blank=True)
    progress = models.FloatField(default=0)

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


class DrawingTag(StudyRecord):
    """One tag on one page, however often it is written there."""

    class Source(models.TextChoices):
        TEXT = "text", _("Text of the PDF")
        DEXPI = "dexpi", _("DEXPI file")
        OCR = "ocr", _("Read by OCR, not confirmed")
        LIST = "list", _("List of tags")
        TYPED = "typed", _("By hand")

    drawing = models.ForeignKey(Drawing, models.CASCADE, related_name="tags", verbose_name=_("drawing"))
    tag = models.CharField(_("tag"), max_length=100)
    page = models.PositiveIntegerField(_("page"), default=1)
    # Left, top, right and bottom, as fractions of the page. Empty where the tag is not drawn.
    box = models.JSONField(_("place on the sheet"), default=list, blank=True)
    other_boxes = models.JSONField(default=list, blank=True)
    description = models.CharField(_("description"), max_length=300, blank=True)
    # The node whose equipment the team says that it is. Until then, the marks propose one.
    node = models.ForeignKey(
        Node, models.SET_NULL, null=True, blank=True, related_name="equipment", verbose_name=_("node")
    )
    confirmed = models.BooleanField(_("confirmed"), default=False)
    dismissed = models.BooleanField(_("dismissed"), default=False)
    source = models.CharField(_("source"), max_length=5, choices=Source, default=Source.TYPED)
    # What a reader last found: {by, tag, box, description, is_instrument}. What differs is a person's work.
    as_read = models.JSONField(default=dict, blank=True)

    class Meta(StudyRecord.Meta):
        verbose_name = _("tag on a drawing")

    def __str__(self) -> str:
        return self.tag

    @property
    def boxes(self) -> list[list[float]]:
        return [each for each in (self.box, *self.other_boxes) if each]

    @property
    def is_touched(self) -> bool:
        return self.source == self.Source.TYPED or self.dismissed or self.node_id is not None


class CoverageAnswer(StudyRecord):
    """Why one question about what the study may have missed is not relevant."""

    question = models.CharField(_("question"), max_length=200)
    # Of a question about several things, the ids of those that the reason is for.
    points = models.JSONField(_("points of the question"), default=list, blank=True)
    reason = models.TextField(_("reason"))
    author = models.CharField(_("author"), max_length=150, blank=True)
    written = models.DateTimeField(default=timezone.now)

    class Meta(StudyRecord.Meta):
        verbose_name = _("answer “not relevant”")

    def __str__(self) -> str:
        return self.reason


class Digest(models.Model):
    """What other studies can learn from one, as it was in `state`. See services/digests.py."""

    study = models.OneToOneField(Study, models.CASCADE, primary_key=True, related_name="+")
    state = models.CharField(max_length=100)
    content = models.BinaryField()

    def __str__(self) -> str:
        return self.state
