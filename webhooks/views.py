from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from accounts.views.users import for_administrators
from webhooks.models import Delivery, Webhook
from webhooks.sending import send_again, working_webhooks
from webhooks.serializers import WebhookSerializer

_PAGE = 50


def _sent(request: HttpRequest, webhook: Webhook | None = None) -> WebhookSerializer:
    events = request.POST.get("events", "").replace(",", " ").split() or ["*"]
    data = {"url": request.POST.get("url", ""), "events": events, "active": "active" in request.POST}
    return WebhookSerializer(webhook, data=data, context={"request": request})


@for_administrators
def webhooks(request: HttpRequest) -> HttpResponse:
    sent = _sent(request) if request.method == "POST" else None
    if sent and sent.is_valid():
        return redirect("webhook", sent.save().id)
    states = (Delivery.State.WAITING, Delivery.State.FAILED)
    counts = {str(state): Count("deliveries", filter=Q(deliveries__state=state)) for state in states}
    context = {
        "webhooks": Webhook.objects.annotate(**counts).order_by("id"),
        "working": set(working_webhooks().values_list("id", flat=True)),
        "values": sent.initial_data if sent else {"events": ["*"], "active": True},
        "errors": sent and sent.errors,
    }
    return render(request, "webhooks/list.html", context)


@for_administrators
def webhook(request: HttpRequest, webhook_id: int) -> HttpResponse:
    found, sent = get_object_or_404(Webhook, pk=webhook_id), None
    match request.POST.get("action"):
        case "delete":
            found.delete()
            return redirect("webhooks")
        case "send-again":
            send_again(found.deliveries.exclude(state=Delivery.State.DELIVERED))
            return redirect("webhook", found.id)
        case "save":
            sent = _sent(request, found)
            if sent.is_valid():
                sent.save()
                messages.success(request, _("Saved."))
                return redirect("webhook", found.id)
    context = {
        "webhook": found,
        "values": sent.initial_data if sent else found,
        "errors": sent and sent.errors,
        "deliveries": Paginator(found.deliveries.defer("body").order_by("-id"), _PAGE).get_page(
            request.GET.get("page")
        ),
    }
    return render(request, "webhooks/webhook.html", context)
