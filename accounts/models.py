import hashlib
import secrets
from datetime import datetime
from typing import Any

from django.contrib.auth.models import AbstractUser
from django.db import models, transaction
from django.db.models import F, Q
from django.utils import timezone

from accounts.signals import withdraw_access


class User(AbstractUser):
    """`is_superuser` manages accounts. It opens no study: only membership does."""

    # Sign-ins and password links are signed with these counts, so raising one ends all that came before.
    times_switched_off = models.PositiveIntegerField(default=0, db_default=0)
    password_links = models.PositiveIntegerField(default=0, db_default=0)

    def save(self, *args: Any, **kwargs: Any) -> None:
        """Here, because passwords change by many routes, some of them inside libraries."""
        ends_sessions = self.pk and (self._password is not None or not self.is_active)  # type: ignore[attr-defined]
        with transaction.atomic():
            super().save(*args, **kwargs)
            if not self.is_active:
                self.count("times_switched_off")
                self.tokens.all().delete()
        if ends_sessions:
            withdraw_access(self.pk)

    def count(self, field: str) -> None:
        User.objects.filter(pk=self.pk).update(**{field: F(field) + 1})
        self.refresh_from_db(fields=[field])

    def _get_session_auth_hash(self, secret: str | None = None) -> str:
        usual: str = super()._get_session_auth_hash(secret)  # type: ignore[misc]
        return f"{usual}.{self.times_switched_off}" if self.times_switched_off else usual

    @property
    def display_name(self) -> str:
        return self.get_full_name() or self.username


class ApiToken(models.Model):
    """Only the hash is stored. The secret has 256 random bits, so a slow hash would add nothing."""

    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=100)
    digest = models.CharField(max_length=64, unique=True)
    created = models.DateTimeField(default=timezone.now)
    expires = models.DateTimeField(null=True, blank=True)
    read_only = models.BooleanField(default=False)
    # Of the request that made it, if that had an Idempotency-Key.
    receipt = models.CharField(max_length=64, blank=True, default="", db_default="")

    def __str__(self) -> str:
        return self.name

    @classmethod
    def issue(
        cls,
        user: User,
        name: str,
        expires: datetime | None = None,
        *,
        read_only: bool = False,
        receipt: str = "",
    ) -> str:
        """The secret, which cannot be read again."""
        secret = f"gw_{secrets.token_urlsafe(32)}"
        cls.objects.create(
            user=user,
            name=name,
            digest=_digest(secret),
            expires=expires,
            read_only=read_only,
            receipt=receipt,
        )
        return secret

    def revoke(self) -> None:
        self.delete()
        withdraw_access(self.user_id)

    @classmethod
    def valid(cls) -> models.QuerySet["ApiToken"]:
        return cls.objects.filter(Q(expires=None) | Q(expires__gt=timezone.now()), user__is_active=True)

    @classmethod
    def find(cls, secret: str) -> "ApiToken | None":
        return cls.valid().select_related("user").filter(digest=_digest(secret)).first()


class RequestCount(models.Model):
    """The requests of one caller in one minute, summed over all workers."""

    caller = models.CharField(max_length=64)
    minute = models.PositiveIntegerField()
    count = models.PositiveIntegerField(default=0)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["minute", "caller"], name="one_count_a_minute")]

    def __str__(self) -> str:
        return f"{self.count} requests"


class CacheEntry(models.Model):
    """The table of Django's database cache. Being a model, it is made by a migration."""

    cache_key = models.CharField(max_length=255, primary_key=True)
    value = models.TextField()
    expires = models.DateTimeField(db_index=True)

    def __str__(self) -> str:
        return self.cache_key


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()
