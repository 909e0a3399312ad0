"""Access that was ended stays ended."""

from datetime import timedelta
from urllib.parse import urlsplit

import pytest
from django.test import Client
from django.utils import timezone

from accounts.models import User


@pytest.fixture
def admin(outsider):
    User.objects.filter(pk=outsider.user.pk).update(is_superuser=True)
    return outsider


def link_for(admin, person):
    return urlsplit(admin.post(f"users/{person.user.id}/password-link/")["link"]).path


def works(link):
    return Client().get(link, follow=True).context["validlink"]


def switch(admin, person, active):
    return admin.update("users", {"id": person.user.id}, active=active)


def invite(owner, study, role):
    expires = (timezone.now() + timedelta(days=1)).isoformat()
    return urlsplit(owner.create("invitations", study=study["id"], role=role, expires=expires)["link"]).path


def membership_of(owner, study, name):
    return next((each for each in owner.list("memberships", study=study["id"]) if each["user"] == name), None)


def test_switching_an_account_on_again_brings_nothing_back(admin, teammate):
    browser = teammate.pages()
    link = link_for(admin, teammate)
    assert works(link)
    switch(admin, teammate, False)
    switch(admin, teammate, True)
    assert browser.get("/").status_code == 302
    assert teammate.call("GET", "studies/").status == 401
    assert not works(link)
    assert (
        Client().post("/accounts/login/", {"login": "teammate", "password": "teammate-password"}).url == "/"
    )


def test_a_new_password_link_ends_the_old_one(admin, teammate):
    old, new = link_for(admin, teammate), link_for(admin, teammate)
    assert (works(old), works(new)) == (False, True)


def test_an_administrator_sees_and_revokes_tokens(admin, owner, teammate):
    (token,) = admin.get(f"users/{teammate.user.id}/tokens/")["results"]
    assert "secret" not in token
    assert owner.call("DELETE", f"users/{teammate.user.id}/tokens/{token['id']}/").status == 403
    admin.delete(f"users/{teammate.user.id}/tokens", token)
    assert teammate.call("GET", "studies/").status == 401

    page, pages = f"/accounts/users/{owner.user.id}/", admin.pages()
    revoke = f"{page}tokens/{owner.user.tokens.get().id}/revoke/"
    assert revoke in pages.get(page).text
    pages.post(revoke)
    assert owner.call("GET", "studies/").status == 401


def test_a_study_left_with_no_facilitator_is_named_and_can_be_handed_over(admin, owner, teammate, study):
    assert "Tank farm" in admin.pages().get(f"/accounts/users/{owner.user.id}/").text
    path, handing = f"users/{owner.user.id}/hand-over/", {"study": study["id"], "successor": "teammate"}
    assert admin.call("POST", path, handing).status == 400
    assert "Tank farm" in switch(admin, owner, False)["warnings"][0]
    assert admin.call("POST", path, handing | {"successor": "outsider"}).status == 400
    admin.post(path, **handing)
    assert teammate.read("studies", study)["role"] == "facilitator"
    assert teammate.get(f"studies/{study['id']}/changes/")["results"][-1]["user"] == "outsider"
    # The one who is switched off does not count as a second facilitator.
    assert (
        teammate.call("DELETE", f"memberships/{membership_of(teammate, study, 'teammate')['id']}/").status
        == 400
    )


def test_an_invitation_does_not_undo_a_demotion_or_a_removal(owner, outsider, study):
    link, browser = invite(owner, study, "editor"), outsider.pages()
    browser.post(link)
    membership = owner.update("memberships", membership_of(owner, study, "outsider"), role="viewer")
    browser.post(link)
    assert outsider.read("studies", study)["role"] == "viewer"
    outsider.delete("memberships", membership)
    assert browser.post(link).status_code == 404

    newer = invite(owner, study, "editor")
    browser.post(newer)
    assert outsider.read("studies", study)["role"] == "editor"
    owner.delete("memberships", membership_of(owner, study, "outsider"))
    browser.post(newer)
    assert membership_of(owner, study, "outsider") is None


def test_someone_who_left_may_come_back(owner, outsider, study):
    link, browser = invite(owner, study, "editor"), outsider.pages()
    browser.post(link)
    outsider.delete("memberships", membership_of(owner, study, "outsider"))
    browser.post(link)
    assert outsider.read("studies", study)["role"] == "editor"
