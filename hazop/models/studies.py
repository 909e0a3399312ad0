from collections.abc import Collection
from functools import cached_property
from typing import Any

from django.db import models
from django.db.models import Case, Exists, OuterRef, Subquery, Value, When
from django.db.models.functions import Coalesce
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import User
from hazop import study_methods
from hazop.form import Column, Form
from hazop.form.form import own_column
from hazop.methods.matrix import Matrix
from hazop.methods.numbering import Numbering
from hazop.methods.presets import DEFAULT_PRESET, PRESETS
from hazop.models.records import Record, StudyRecord
from hazop.study_methods import DEFAULT_METHOD, METHODS, method_choices
from hazop.study_methods.rewording import speaking


class Role(models.TextChoices):
    FACILITATOR = "facilitator", _("Facilitator")
    EDITOR = "editor", _("Editor")
    VIEWER = "viewer", _("Viewer")


# Someone who follows a read-only link, with no account.
GUEST = "guest"
_RANKS = [GUEST, Role.VIEWER, Role.EDITOR, Role.FACILITATOR]


def has_role(role: str, needed: str) -> bool:
    return _RANKS.index(role) >= _RANKS.index(needed)


class StudyQuerySet(models.QuerySet["Study"]):
    def visible_to(self, user: User | None, invitations: Collection[int] = ()) -> "StudyQuerySet":
        """The one gate to a study. Each comes with the `role` that this user or guest has in it."""
        memberships = Membership.objects.filter(study=OuterRef("pk"), user=user)
        if not invitations:
            if user is None:
                return self.none()
            return self.filter(membership_set__user=user)._with_role(models.F("membership_set__role"))
        invited = Invitation.valid().filter(study=OuterRef("pk"), pk__in=invitations, role=Role.VIEWER)
        role = Coalesce(Subquery(memberships.values("role")), Case(When(Exists(invited), Value(GUEST))))
        return self._with_role(role).exclude(models.Q(role=None))

    def _with_role(self, role: Any) -> "StudyQuerySet":
        return self.annotate(role=role)  # type: ignore[no-redef]


class Study(Record):
    class Method(models.TextChoices):
        HAZOP = "hazop"
        APR = "apr"

    title = models.CharField(_("title"), max_length=300)
    method = models.CharField(_("method"), max_length=10, choices=method_choices, default=DEFAULT_METHOD.name)
    site = models.TextField(_("site"), blank=True)
    scope = models.TextField(_("scope"), blank=True)
    team = models.TextField(_("team"), blank=True)
    assumptions = models.TextField(_("assumptions"), blank=True)
    moc_reference = models.TextField(_("management-of-change reference"), blank=True)
    tag_pattern = models.CharField(_("tag pattern of the plant"), max_length=200, blank=True)
    # Kept by the drawings: each tag that has left them, then the keys of any like it that they still have.
    departed_tags = models.JSONField(default=list, blank=True)
    separate_verifier = models.BooleanField(_("verifier is not the closer"), default=False)
    matrix = models.CharField(
        _("risk matrix"), max_length=30, choices=[(name, name) for name in PRESETS], default=DEFAULT_PRESET
    )
    matrix_definition = models.JSONField(_("risk matrix"), default=dict)
    # Only the grids that the team has edited. The others follow the reader's language.
    library = models.JSONField(_("library"), default=dict, blank=True)
    extra_columns = models.JSONField(_("extra columns"), default=list, blank=True)
    # Only what differs from the method's form. `current_form` gives the whole.
    form = models.JSONField(_("form"), default=dict, blank=True)
    # The id of its Site. It is no foreign key because `site`, which would be its name, is a released text.
    site_id = models.PositiveBigIntegerField(_("site"), null=True, blank=True, db_index=True)
    completed_on = models.DateField(_("completed on"), null=True, blank=True)
    revalidation_due = models.DateField(_("revalidation due"), null=True, blank=True)
    external_id = models.CharField(_("external id"), max_length=200, blank=True, db_index=True)
    # These two are set by the revisions app. They are here so that a cell save reads them for nothing.
    closed = models.BooleanField(_("closed"), default=False)
    origin = models.JSONField(_("origin"), null=True, blank=True)

    sequence = models.PositiveBigIntegerField(default=0)
    last_recommendation_number = models.PositiveIntegerField(default=0)
    created = models.DateTimeField(default=timezone.now)
    changed = models.DateTimeField(default=timezone.now)

    objects = StudyQuerySet.as_manager()

    key = "study"
    role: str

    class Meta:
        verbose_name = _("study")

    def __str__(self) -> str:
        return self.title

    @property
    def study_id(self) -> int:  # type: ignore[override]
        return self.id

    @property
    def study_method(self) -> "study_methods.Method":
        return METHODS[self.method]

    @property
    def numbering(self) -> Numbering:
        return Numbering(**self.form.get("numbering", {}))

    @property
    def own_columns(self) -> list[Column]:
        """Quicker than the whole form, whose built-in columns need translating."""
        return [own_column(each) for each in self.form.get("columns", ()) if "type" in each]

    def current_form(self) -> Form:
        """In the reader's language and the method's words."""
        with speaking(self.method):
            return Form(self.study_method.columns(), self.form, self.extra_columns)

    @cached_property
    def risk_matrix(self) -> Matrix:
        return Matrix(self.matrix_definition)


class Membership(StudyRecord):
    user = models.ForeignKey(User, models.PROTECT, verbose_name=_("user"))
    role = models.CharField(_("role"), max_length=20, choices=Role, default=Role.EDITOR)

    class Meta(StudyRecord.Meta):
        verbose_name = _("member")
        constraints = [
            *StudyRecord.Meta.constraints,
            models.UniqueConstraint(fields=["study", "user"], name="one_membership"),
        ]

    def __str__(self) -> str:
        return self.user.username


class Invitation(StudyRecord):
    role = models.CharField(_("role"), max_length=20, choices=Role, default=Role.VIEWER)
    expires = models.DateTimeField(_("expiry"))

    class Meta(StudyRecord.Meta):
        verbose_name = _("invitation")

    def __str__(self) -> str:
        return self.get_role_display()

    @classmethod
    def valid(cls) -> models.QuerySet["Invitation"]:
        return cls.objects.filter(expires__gt=timezone.now())
