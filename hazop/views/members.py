"""Who is in a study, and the links that let others in."""

from datetime import timedelta

from django.contrib import messages
from django.contrib.auth import login
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.forms import NewAccountForm
from hazop.models import Invitation, Membership, Role, Study, has_role
from hazop.services.errors import Refused
from hazop.services.kinds import kind_of
from hazop.services.members import accept_invitation, find_invitation, invitation_secret, is_withdrawn_from
from hazop.services.turns import a_turn, claim_study
from hazop.services.writer import Writer, writing
from hazop.views.access import INVITATIONS, guest_invitations, in_study, member, signed_in_user
from hazop.views.pages import study_page

_DAYS = ("1", "7", "30", "90")


@in_study(Role.VIEWER)
def members(request: HttpRequest, study: Study) -> HttpResponse:
    if request.method == "POST":
        try:
            with writing(member(request), study.id) as writer:
                _carry_out(writer, request.POST)
        except Refused as refusal:
            messages.error(request, str(refusal))
        else:
            still_in = Study.objects.visible_to(member(request)).filter(pk=study.id).exists()
            if still_in and _takes_access_away(writer) and Invitation.valid().filter(study=study).exists():
                messages.warning(
                    request,
                    _(
                        "The links below no longer let that account back in. They still work for anyone else "
                        "who has them: revoke them to be sure."
                    ),
                )
            return redirect("members", study.id) if still_in else redirect("home")
    invitations = Invitation.valid().filter(study=study) if study.role == Role.FACILITATOR else []
    context = {
        "members": study.membership_set.select_related("user").order_by("id"),
        "invitations": [
            (each, request.build_absolute_uri(reverse("join", args=[invitation_secret(each)])))
            for each in invitations
        ],
        "roles": Role.choices,
        "days": _DAYS,
        "on_loopback": request.get_host().rsplit(":", 1)[0] in ("localhost", "127.0.0.1", "[::1]"),
    }
    return study_page(request, study, "hazop/members.html", context)


def _takes_access_away(writer: Writer) -> bool:
    changes = (each for each in writer.changes if each.kind == "membership" and each.before)
    return any(not each.after or not has_role(each.after["role"], each.before["role"]) for each in changes)


def _carry_out(writer: Writer, form: QueryDict) -> None:
    role, key = form.get("role"), form.get("key")
    match form.get("action"):
        case "add":
            writer.create(Membership, {"user": form.get("user"), "role": role})
        case "role":
            writer.update(writer.get(kind_of(Membership), key), {"role": role})
        case "remove":
            writer.delete(writer.get(kind_of(Membership), key))
        case "invite" if form.get("days") in _DAYS:
            expires = timezone.now() + timedelta(days=int(str(form["days"])))
            writer.create(Invitation, {"role": role, "expires": expires.isoformat()})
        case "revoke":
            writer.delete(writer.get(kind_of(Invitation), key))
        case _other:
            raise Refused(_("There is no such operation."))


def join(request: HttpRequest, secret: str) -> HttpResponse:
    """A viewer's link opens the study at once to anyone. Any link can also make a member, or an account."""
    invitation = find_invitation(secret)
    if invitation is None:
        return render(request, "hazop/join.html", status=404)
    user = signed_in_user(request)
    if user and is_withdrawn_from(invitation, user):
        if not Study.objects.visible_to(user).filter(pk=invitation.study_id).exists():
            return render(request, "hazop/join.html", status=404)
        messages.info(request, _("A facilitator has set your role since this link was made, and it stays."))
        return redirect("worksheet", invitation.study_id)
    if user is None and invitation.role == Role.VIEWER and "account" not in request.GET:
        request.session[INVITATIONS] = sorted({*guest_invitations(request), invitation.id})
        return redirect("worksheet", invitation.study_id)
    form = NewAccountForm(request.POST if request.method == "POST" else None)
    if request.method == "POST" and (user or form.is_valid()):
        with a_turn(steps_aside=True):
            claim_study(invitation.study_id)
            if user is None:
                user = form.save()
                login(request, user)
            accept_invitation(invitation, user)
        return redirect("worksheet", invitation.study_id)
    return render(request, "hazop/join.html", {"invitation": invitation, "form": form})
