from django.db import models
from django.utils.translation import gettext_lazy as _

from hazop.models import Ordered, Recommendation, Row


class Checklist(Ordered):
    title = models.CharField(_("title"), max_length=300)
    # The shipped checklist that its questions were copied from.
    library = models.CharField(_("library"), max_length=40, blank=True)

    class Meta(Ordered.Meta):
        verbose_name = _("checklist")

    def __str__(self) -> str:
        return self.title


class Answer(models.TextChoices):
    YES = "yes", _("Yes")
    NO = "no", _("No")
    NOT_APPLICABLE = "not_applicable", _("Not applicable")


class ChecklistQuestion(Ordered):
    class State(models.TextChoices):
        UNANSWERED = "unanswered", _("Unanswered")
        NO_CONCERN = "no_concern", _("No concern")
        ADDRESSED = "addressed", _("Concern, addressed")
        UNADDRESSED = "unaddressed", _("Needs a comment or a recommendation")

    checklist = models.ForeignKey(
        Checklist, models.CASCADE, related_name="questions", verbose_name=_("checklist")
    )
    topic = models.TextField(_("topic"), blank=True)
    text = models.TextField(_("question"))
    # Null is unanswered, which is not "no".
    answer = models.CharField(_("answer"), max_length=20, choices=Answer, null=True, blank=True)  # noqa: DJ001
    concern = models.CharField(
        _("answer that signals a concern"), max_length=20, choices=Answer.choices[:2], default=Answer.NO
    )
    comment = models.TextField(_("comment"), blank=True)
    recommendations = models.ManyToManyField(
        Recommendation, related_name="checklist_questions", blank=True, verbose_name=_("recommendations")
    )

    class Meta(Ordered.Meta):
        verbose_name = _("checklist question")

    def __str__(self) -> str:
        return self.text

    def state(self, *, has_recommendations: bool) -> State:
        if self.answer != self.concern:
            return self.State.NO_CONCERN if self.answer else self.State.UNANSWERED
        return self.State.ADDRESSED if self.comment or has_recommendations else self.State.UNADDRESSED


class Incident(Ordered):
    """Something that happened, here or at a like plant, with the rows that cover it."""

    date = models.DateField(_("date"), null=True, blank=True)
    text = models.TextField(_("what happened"))
    lesson = models.TextField(_("lesson"), blank=True)
    rows = models.ManyToManyField(Row, related_name="incidents", blank=True, verbose_name=_("rows"))

    class Meta(Ordered.Meta):
        verbose_name = _("previous incident")

    def __str__(self) -> str:
        return self.text
