from accounts.models import ApiToken, User
from hazop.models import Membership
from hazop.services.studies import new_study


def furnish(study):
    """With a study whose only facilitator is switched off, and the member who could take it over."""
    heir, _made = User.objects.get_or_create(username="heir")
    retired = User.objects.create(username=f"retired{User.objects.count()}")
    with new_study(retired, {"title": "Left behind"}) as writer:
        writer.create(Membership, {"user": "heir"})
    retired.is_active = False
    retired.save()
    return {
        "token": study.api.create("tokens", name=study.word)["id"],
        "heir": heir.id,
        "heirs_token": ApiToken.find(ApiToken.issue(heir, "Script")).id,
        "retired": retired.id,
        "orphan": writer.study.id,
    }
