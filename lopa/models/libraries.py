from django.db import models
from django.utils.translation import gettext_lazy as _

from hazop.models import LayerType, StudyRecord
from hazop.models.fields import NumberField


class LibraryEntry(StudyRecord):
    """The team's own initiating event or layer. With a shipped entry's `code`, it takes that one's place."""

    class Library(models.TextChoices):
        EVENTS = "events", _("Initiating events")
        LAYERS = "layers", _("Layers")

    class Unit(models.TextChoices):
        YEAR = "year", _("a year")
        METRE_YEAR = "metre_year", _("a metre-year")
        OPPORTUNITY = "opportunity", _("an opportunity")
        LIFT = "lift", _("a lift")

    library = models.CharField(_("library"), max_length=10, choices=Library)
    code = models.CharField(_("code"), max_length=40, blank=True)
    name = models.TextField(_("description"), blank=True)
    # An event's rate in its unit, or a layer's PFD.
    value = NumberField(_("value"))
    unit = models.CharField(_("unit"), max_length=20, choices=Unit, default=Unit.YEAR)
    control_system = models.BooleanField(_("the control system is the cause"), default=False)
    layer_type = models.CharField(_("type of layer"), max_length=20, choices=LayerType, blank=True)
    source = models.TextField(_("source"), blank=True)
    hidden = models.BooleanField(_("hidden"), default=False)

    class Meta(StudyRecord.Meta):
        verbose_name = _("library entry")

    def __str__(self) -> str:
        return self.name
