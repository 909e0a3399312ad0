"""A site groups studies. A role in it opens none of them: only a study's own members read that."""

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from accounts.models import User


class SiteRole(models.TextChoices):
    MANAGER = "manager", pgettext_lazy("site role", "Manager")
    READER = "reader", pgettext_lazy("site role", "Reader")


class Site(models.Model):
    name = models.CharField(_("name"), max_length=300)
    revalidation_years = models.PositiveSmallIntegerField(_("years between revalidations"), default=5)
    version = models.PositiveIntegerField(default=1)
    changed = models.DateTimeField(default=timezone.now)

    role: str

    class Meta:
        verbose_name = _("site")

    def __str__(self) -> str:
        return self.name


class SiteMember(models.Model):
    site = models.ForeignKey(Site, models.CASCADE, related_name="members", db_index=False)
    user = models.ForeignKey(User, models.PROTECT, related_name="site_memberships", verbose_name=_("user"))
    role = models.CharField(_("role"), max_length=20, choices=SiteRole, default=SiteRole.READER)
    version = models.PositiveIntegerField(default=1)
    changed = models.DateTimeField(default=timezone.now)

    class Meta:
        verbose_name = _("member")
        constraints = [models.UniqueConstraint(fields=["site", "user"], name="one_site_membership")]

    def __str__(self) -> str:
        return self.user.username
