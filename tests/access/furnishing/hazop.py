from datetime import timedelta

from django.utils import timezone

from hazop.models import Invitation
from hazop.services.members import invitation_secret


def furnish(study):
    study.add("memberships", user="bystander", role="viewer")
    invitation = study.add("invitations", expires=(timezone.now() + timedelta(days=1)).isoformat())
    study.add("meetings", nodes=[study.node], attendees=[study.add("participants", name=study.word)])
    study.add("questions", text=study.word)
    study.add("comments", row=study.row, text=study.word)
    return {
        "spare_safeguard": study.add("safeguards", text=study.word),
        "invitation_secret": invitation_secret(Invitation.objects.get(pk=invitation)),
    }
