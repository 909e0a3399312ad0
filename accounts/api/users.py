from typing import Any, cast

from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.generics import RetrieveUpdateAPIView, get_object_or_404
from rest_framework.permissions import BasePermission
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.viewsets import ReadOnlyModelViewSet

from accounts.api.tokens import TokenSerializer
from accounts.charges import charge_warnings, hand_over
from accounts.models import User
from accounts.services import check_name_is_free, check_stays_in_charge, password_link


class ProfileSerializer(serializers.ModelSerializer[User]):
    name = serializers.CharField(source="first_name", max_length=150, required=False, allow_blank=True)
    admin = serializers.BooleanField(source="is_superuser", read_only=True)

    class Meta:
        model = User
        fields: tuple[str, ...] = ("id", "username", "name", "email", "admin")
        read_only_fields: tuple[str, ...] = ("username",)


class UserSerializer(ProfileSerializer):
    admin = serializers.BooleanField(source="is_superuser", required=False)
    active = serializers.BooleanField(source="is_active", required=False)
    warnings = serializers.SerializerMethodField(
        help_text="The studies that it has left with no facilitator."
    )

    class Meta(ProfileSerializer.Meta):
        fields = (*ProfileSerializer.Meta.fields, "active", "last_login", "warnings")
        read_only_fields = ("last_login",)

    def get_warnings(self, user: User) -> list[str]:
        return charge_warnings(user)

    def validate_username(self, name: str) -> str:
        if self.instance is None:
            return check_name_is_free(User.normalize_username(name))
        if name != self.instance.username:
            raise serializers.ValidationError(_("A user name cannot change."))
        return name

    def validate_admin(self, value: bool) -> bool:
        if isinstance(self.instance, User):
            check_stays_in_charge(self.context["request"].user, self.instance, value)
        return value

    validate_active = validate_admin

    def create(self, validated_data: dict[str, Any]) -> User:
        return User.objects.create_user(**validated_data)


class PasswordLinkSerializer(serializers.Serializer[Any]):
    link = serializers.URLField()


class HandOverSerializer(serializers.Serializer[Any]):
    study = serializers.IntegerField()
    successor = serializers.CharField(help_text="The name of one of its members.")


class IsAdministrator(BasePermission):
    def has_permission(self, request: Request, view: Any) -> bool:
        return isinstance(request.user, User) and request.user.is_superuser


class UserViewSet(mixins.CreateModelMixin, mixins.UpdateModelMixin, ReadOnlyModelViewSet[User]):
    """For administrators. An account is switched off, never deleted, since the change log names it."""

    queryset = User.objects.order_by("id")
    serializer_class = UserSerializer
    permission_classes = [IsAdministrator]
    lookup_value_regex = "[0-9]{1,18}"
    http_method_names = ["get", "post", "patch", "delete", "head", "options"]

    @extend_schema(request=None, responses=PasswordLinkSerializer)
    @action(detail=True, methods=["post"], url_path="password-link")
    def password_link(self, request: Request, pk: str) -> Response:
        """A link with which the user chooses a password, good for a day."""
        return Response({"link": password_link(request, self.get_object())})

    @extend_schema(responses=TokenSerializer(many=True), filters=False)
    @action(detail=True)
    def tokens(self, request: Request, pk: str) -> Response:
        """Without their secrets."""
        page = self.paginate_queryset(self.get_object().tokens.order_by("id"))  # type: ignore[arg-type]
        return self.get_paginated_response(TokenSerializer(page, many=True).data)

    @extend_schema(parameters=[OpenApiParameter("token", int, "path")], responses={204: None})
    @action(detail=True, methods=["delete"], url_path="tokens/(?P<token>[0-9]{1,18})")
    def revoke_token(self, request: Request, pk: str, token: str) -> Response:
        get_object_or_404(self.get_object().tokens, pk=token).revoke()
        return Response(status=204)

    @extend_schema(request=HandOverSerializer, responses=HandOverSerializer)
    @action(detail=True, methods=["post"], url_path="hand-over")
    def hand_over(self, request: Request, pk: str) -> Response:
        """Makes a member the facilitator of a study that this switched-off account led alone."""
        user, wanted = self.get_object(), HandOverSerializer(data=request.data)
        wanted.is_valid(raise_exception=True)
        if not hand_over(cast(User, request.user), user, **wanted.validated_data):
            message = _("Only a study whose facilitator is switched off can be handed to a member.")
            raise serializers.ValidationError({"study": [message]})
        return Response(wanted.data)


class Me(RetrieveUpdateAPIView[User]):
    """The caller's own account."""

    serializer_class = ProfileSerializer
    http_method_names = ["get", "patch", "head", "options"]

    def get_object(self) -> User:
        return cast(User, self.request.user)
