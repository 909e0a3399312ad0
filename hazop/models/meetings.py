from django.db import models
from django.utils import timezone
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from hazop.methods.languages import language_of
from hazop.models.records import Ordered, StudyRecord
from hazop.models.worksheet import Node, Row


class Participant(Ordered):
    """Someone who attends. They need no account."""

    name = models.CharField(_("name"), max_length=300, blank=True)
    discipline = models.CharField(_("discipline"), max_length=300, blank=True)
    company = models.CharField(_("company"), max_length=300, blank=True)

    class Meta(Ordered.Meta):
        verbose_name = _("participant")

    def __str__(self) -> str:
        return self.name


class Meeting(StudyRecord):
    """Its date and times are those on the room's clock."""

    date = models.DateField(_("date"), default=timezone.localdate)
    start = models.TimeField(_("start"), null=True, blank=True)
    end = models.TimeField(_("end"), null=True, blank=True)
    time_zone = models.CharField(_("time zone"), max_length=60, default=timezone.get_default_timezone_name)
    notes = models.TextField(_("notes"), blank=True)
    nodes = models.ManyToManyField(Node, related_name="meetings", blank=True, verbose_name=_("nodes"))
    attendees = models.ManyToManyField(
        Participant, related_name="meetings", blank=True, verbose_name=_("attendance")
    )

    class Meta(StudyRecord.Meta):
        verbose_name = _("meeting")

    def __str__(self) -> str:
        return self.date.strftime(language_of(get_language()).date_format)


class Question(StudyRecord):
    """An item in the parking lot. It is open until it has an answer, and outlives its row."""

    row = models.ForeignKey(
        Row, models.SET_NULL, null=True, blank=True, related_name="questions", verbose_name=_("row")
    )
    text = models.TextField(_("question"))
    owner = models.CharField(_("owner"), max_length=300, blank=True)
    answer = models.TextField(_("answer"), blank=True)

    class Meta(StudyRecord.Meta):
        verbose_name = _("question")

    def __str__(self) -> str:
        return self.text


class Comment(StudyRecord):
    row = models.ForeignKey(Row, models.CASCADE, related_name="comments", verbose_name=_("row"))
    text = models.TextField(_("comment"))
    # A name, not a user, so that it travels with an exported study.
    author = models.CharField(_("author"), max_length=150)
    written = models.DateTimeField(default=timezone.now)

    class Meta(StudyRecord.Meta):
        verbose_name = _("comment")

    def __str__(self) -> str:
        return self.text
