from webhooks.models import Webhook


def furnish(study):
    return {
        "webhook": Webhook.objects.create(url="https://receiver.test/", events=["*"], user=study.api.user).id
    }
