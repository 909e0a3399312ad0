"""Checking and storing a webhook, for the page and the API alike."""

import json
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _
from rest_framework import serializers

from webhooks.addresses import BadAddress, checked_url
from webhooks.events import is_event, start_from_now
from webhooks.models import Delivery, Webhook


class WebhookSerializer(serializers.ModelSerializer[Webhook]):
    events = serializers.ListField(
        child=serializers.CharField(max_length=60),
        min_length=1,
        max_length=200,
        default=["*"],
        help_text="Such as `recommendation.updated`, `row.*` or `*`.",
    )
    user = serializers.CharField(source="user.username", read_only=True)

    class Meta:
        model = Webhook
        fields = ("id", "version", "url", "events", "active", "secret", "user", "created")
        read_only_fields = ("version", "secret", "created")

    def validate_url(self, url: str) -> str:
        try:
            checked_url(url)
        except BadAddress as error:
            raise serializers.ValidationError(str(error)) from None
        return url

    def validate_events(self, events: list[str]) -> list[str]:
        if unknown := [each for each in events if not is_event(each)]:
            message = _("“%(text)s” is not an event. Write it like recommendation.updated, row.* or *.")
            raise serializers.ValidationError(message % {"text": unknown[0]})
        return list(dict.fromkeys(events))

    @transaction.atomic
    def create(self, validated_data: dict[str, Any]) -> Webhook:
        webhook = super().create(validated_data | {"user": self.context["request"].user})
        start_from_now(webhook)
        return webhook

    @transaction.atomic
    def update(self, instance: Webhook, validated_data: dict[str, Any]) -> Webhook:
        user = self.context["request"].user
        # Otherwise one administrator could read another's studies by pointing their webhook elsewhere.
        if validated_data.get("url", instance.url) != instance.url and user != instance.user:
            instance.deliveries.all().delete()
            instance.user = user
        return super().update(instance, validated_data | {"version": instance.version + 1})


class DeliverySerializer(serializers.ModelSerializer[Delivery]):
    body = serializers.SerializerMethodField(help_text="Only for the webhook's own administrator.")
    attempts = serializers.ListField(child=serializers.DictField(), read_only=True)

    class Meta:
        model = Delivery
        fields = ("id", "webhook", "key", "event", "state", "attempts", "next_attempt", "created", "body")

    def get_body(self, delivery: Delivery) -> dict[str, Any] | None:
        return (
            json.loads(delivery.body) if delivery.webhook.user_id == self.context["request"].user.id else None
        )
