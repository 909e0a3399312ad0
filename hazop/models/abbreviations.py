from django.conf import settings
from django.db import models


class Abbreviations(models.Model):
    """A user's own, which expand as they type in any study."""

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, primary_key=True, related_name="+")
    texts = models.JSONField(default=dict)

    def __str__(self) -> str:
        return ", ".join(self.texts)

    @classmethod
    def of(cls, user_id: int | None) -> dict[str, str]:
        return cls.objects.filter(pk=user_id).values_list("texts", flat=True).first() or {}
