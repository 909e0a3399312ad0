import hashlib
from datetime import UTC, datetime
from typing import Any, cast

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.viewsets import ReadOnlyModelViewSet

from accounts.models import ApiToken, User

_LAST_DAY = datetime(9999, 1, 1, tzinfo=UTC)


class TokenSerializer(serializers.ModelSerializer[ApiToken]):
    class Meta:
        model = ApiToken
        fields: tuple[str, ...] = ("id", "name", "created", "expires", "read_only")
        read_only_fields = ("created",)

    def validate_expires(self, expires: datetime | None) -> datetime | None:
        if expires and not timezone.now() < expires < _LAST_DAY:
            raise serializers.ValidationError(_("The expiry must be in the future."))
        return expires


class NewTokenSerializer(TokenSerializer):
    secret = serializers.CharField(
        read_only=True, allow_null=True, help_text="Given this once, and not stored."
    )

    class Meta(TokenSerializer.Meta):
        fields = (*TokenSerializer.Meta.fields, "secret")


class TokenViewSet(mixins.DestroyModelMixin, ReadOnlyModelViewSet[ApiToken]):
    """The caller's own tokens. Deleting one revokes it."""

    queryset = ApiToken.objects.order_by("id")
    serializer_class = TokenSerializer
    lookup_value_regex = "[0-9]{1,18}"

    def get_queryset(self) -> QuerySet[ApiToken]:
        return super().get_queryset().filter(user=self.request.user.pk)

    @extend_schema(responses={201: NewTokenSerializer})
    def create(self, request: Request) -> Response:
        """The new token expires no later than the one that asks for it.

        A request that repeats an `Idempotency-Key` gets the same token, with a `secret` of null.
        """
        wanted = TokenSerializer(data=request.data)
        wanted.is_valid(raise_exception=True)
        values: dict[str, Any] = wanted.validated_data
        limits = [values.get("expires"), getattr(request.auth, "expires", None)]
        values["expires"] = min(filter(None, limits), default=None)
        key = request.headers.get("Idempotency-Key")
        receipt = hashlib.sha256(key.encode(errors="replace")).hexdigest() if key else ""
        with transaction.atomic():
            user = User.objects.select_for_update(no_key=True).get(pk=cast(User, request.user).pk)
            if receipt and (made := user.tokens.filter(receipt=receipt).first()):
                return Response({**TokenSerializer(made).data, "secret": None}, 201)
            secret = ApiToken.issue(user, **values, receipt=receipt)
        return Response({**TokenSerializer(ApiToken.find(secret)).data, "secret": secret}, 201)

    def perform_destroy(self, instance: Any) -> None:
        instance.revoke()
