from typing import Any

from drf_spectacular.utils import extend_schema, inline_serializer
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.viewsets import ModelViewSet

from accounts.api.users import IsAdministrator
from webhooks.models import Delivery, Webhook
from webhooks.sending import send_again
from webhooks.serializers import DeliverySerializer, WebhookSerializer


class WebhookViewSet(ModelViewSet[Webhook]):
    """For administrators."""

    queryset = Webhook.objects.select_related("user").order_by("id")
    serializer_class = WebhookSerializer
    permission_classes = [IsAdministrator]
    lookup_value_regex = "[0-9]{1,18}"
    http_method_names = ["get", "post", "patch", "delete", "head", "options"]

    @extend_schema(responses=DeliverySerializer(many=True))
    @action(detail=True)
    def deliveries(self, request: Request, pk: str) -> Response:
        """The last 30 days' deliveries, newest first, each with its attempts."""
        deliveries: Any = self.get_object().deliveries.order_by("-id")
        page = self.paginate_queryset(deliveries)
        return self.get_paginated_response(
            DeliverySerializer(page, many=True, context={"request": request}).data
        )

    @extend_schema(
        request=None, responses=inline_serializer("SentAgain", {"count": serializers.IntegerField()})
    )
    @action(detail=True, methods=["post"], url_path="send-again")
    def send_again(self, request: Request, pk: str) -> Response:
        """Tries at once each delivery that has failed or is waiting."""
        undelivered = self.get_object().deliveries.exclude(state=Delivery.State.DELIVERED)
        return Response({"count": send_again(undelivered)})
