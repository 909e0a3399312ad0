from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from hazop.models import Ordered, StudyRecord


class Paper(models.TextChoices):
    A4 = "a4", "A4"
    A3 = "a3", "A3"
    LETTER = "letter", pgettext_lazy("paper", "Letter")
    TABLOID = "tabloid", _("Tabloid (11×17)")


class Letterhead(StudyRecord):
    """A report's document control. Its names are typed, and its logos are the digests of StoredFiles."""

    company = models.CharField(_("company"), max_length=200, blank=True)
    client = models.CharField(_("client"), max_length=200, blank=True)
    project = models.CharField(_("project"), max_length=200, blank=True)
    document_number = models.CharField(_("document number"), max_length=60, blank=True)
    logo = models.CharField(_("logo"), max_length=64, blank=True)
    client_logo = models.CharField(_("client’s logo"), max_length=64, blank=True)
    prepared_by = models.CharField(_("prepared by"), max_length=200, blank=True)
    prepared_on = models.DateField(_("prepared on"), null=True, blank=True)
    checked_by = models.CharField(_("checked by"), max_length=200, blank=True)
    checked_on = models.DateField(_("checked on"), null=True, blank=True)
    approved_by = models.CharField(_("approved by"), max_length=200, blank=True)
    approved_on = models.DateField(_("approved on"), null=True, blank=True)

    class Meta(StudyRecord.Meta):
        db_table = "exchange_letterhead"
        verbose_name = _("letterhead")
        constraints = [
            *StudyRecord.Meta.constraints,
            models.UniqueConstraint(fields=["study"], name="one_letterhead"),
        ]

    def __str__(self) -> str:
        return self.document_number


class ReportSettings(StudyRecord):
    """How a study's report is laid out. A blank leaves the choice to whoever asks for the file."""

    language = models.CharField(_("language"), max_length=10, blank=True)
    paper = models.CharField(_("paper"), max_length=10, choices=Paper, blank=True)
    worksheet_paper = models.CharField(_("paper of the worksheets"), max_length=10, choices=Paper, blank=True)
    order = models.JSONField(
        _("order of the sections"), default=list, blank=True, help_text="Names of built-in sections."
    )
    sections = models.JSONField(
        _("sections"), default=dict, blank=True, help_text="By name: `title`, `included` and `appendix`."
    )
    extract = models.JSONField(
        pgettext_lazy("report", "extract"),
        default=dict,
        blank=True,
        help_text="The page's last choice: lists of the `nodes` (keys), `classes` and `columns` left out.",
    )
    template = models.CharField(_("Word template"), max_length=64, blank=True, help_text="Its SHA-256.")
    template_name = models.CharField(_("file name"), max_length=255, blank=True)

    class Meta(StudyRecord.Meta):
        verbose_name = _("report settings")
        constraints = [
            *StudyRecord.Meta.constraints,
            models.UniqueConstraint(fields=["study"], name="one_set_of_report_settings"),
        ]

    def __str__(self) -> str:
        return self.template_name


class ReportSection(Ordered):
    """A section of the facilitator's own."""

    class Starter(models.TextChoices):
        INTRODUCTION = "introduction", _("Introduction")
        METHOD = "method", _("How the study was made")
        CONCLUSIONS = "conclusions", _("Conclusions")

    title = models.CharField(_("title"), max_length=200, blank=True)
    text = models.TextField(_("text"), blank=True, help_text="Markdown.")
    before = models.CharField(
        _("place"), max_length=30, blank=True, help_text="The built-in section that it precedes, or `end`."
    )
    hidden = models.BooleanField(_("left out"), default=False)
    appendix = models.BooleanField(_("appendix"), default=False)
    starter = models.CharField(_("starting text"), max_length=20, choices=Starter, blank=True)
    accepted = models.BooleanField(pgettext_lazy("starting text", "accepted"), default=False)

    class Meta(Ordered.Meta):
        verbose_name = _("report section")

    def __str__(self) -> str:
        return self.title

    @property
    def is_unread(self) -> bool:
        """Starting text that nobody has edited or accepted."""
        return bool(self.starter) and not self.accepted


class ReportPicture(StudyRecord):
    """Markdown cites it by name: `![Caption](name)`."""

    name = models.CharField(_("name"), max_length=100)
    file = models.CharField(_("file"), max_length=64)

    class Meta(StudyRecord.Meta):
        verbose_name = _("report picture")

    def __str__(self) -> str:
        return self.name


class ReportAttachment(Ordered):
    """A PDF that the report carries as an appendix."""

    title = models.CharField(_("title"), max_length=200)
    file = models.CharField(_("file"), max_length=64)
    pages = models.PositiveIntegerField(_("pages"), default=0)

    class Meta(Ordered.Meta):
        verbose_name = _("attached PDF")

    def __str__(self) -> str:
        return self.title


class ReferenceDocument(Ordered):
    number = models.CharField(_("document number"), max_length=200, blank=True)
    title = models.CharField(_("title"), max_length=500, blank=True)
    revision = models.CharField(_("revision"), max_length=50, blank=True)
    date = models.DateField(_("date"), null=True, blank=True)

    class Meta(Ordered.Meta):
        verbose_name = _("reference document")

    def __str__(self) -> str:
        return self.number or self.title


class Abbreviation(StudyRecord):
    term = models.CharField(_("abbreviation"), max_length=40)
    meaning = models.CharField(_("meaning"), max_length=500, blank=True)

    class Meta(StudyRecord.Meta):
        verbose_name = _("abbreviation")

    def __str__(self) -> str:
        return self.term


class IssuedFile(StudyRecord):
    """One file of an issued revision. It is made once, and then only read."""

    source = models.CharField(max_length=64, help_text="The `reports` of its revision.")
    variant = models.CharField(max_length=100, help_text="Its document, format, language and options.")
    name = models.CharField(_("file name"), max_length=255)
    sha256 = models.CharField(max_length=64)
    size = models.PositiveBigIntegerField(default=0)

    class Meta(StudyRecord.Meta):
        verbose_name = _("issued file")
        constraints = [
            *StudyRecord.Meta.constraints,
            models.UniqueConstraint(fields=["study", "source", "variant"], name="one_issued_file"),
        ]

    def __str__(self) -> str:
        return self.name
