from webhooks.models import Webhook


def furnish(study):
    return {"webhook": Webhook.objects.create(url="https://receiver.test/", user=study.api.user).id}
