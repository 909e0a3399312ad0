"""What a study's form adds to its records: values of its own columns, and numbers."""

from django.db import models
from django.utils.translation import gettext_lazy as _


class Extended(models.Model):
    # By the id of a column of the team's own.
    extra = models.JSONField(_("extra columns"), default=dict, blank=True)

    class Meta:
        abstract = True


class Labelled(models.Model):
    # Blank while the number is plain. Show it through hazop/methods/numbering.py.
    label = models.CharField(_("number"), max_length=200, blank=True)
    # Its number for good, while the study's numbers are frozen.
    kept_number = models.CharField(_("frozen number"), max_length=200, blank=True)

    class Meta:
        abstract = True


class Counted(models.Model):
    # While the numbers are frozen, this stands for the position in them. Otherwise it is null.
    serial = models.PositiveIntegerField(null=True, blank=True)

    class Meta:
        abstract = True
