import re

import pytest
from django.test import Client

from accounts.first_account import first_account_path
from accounts.models import User
from tests.accounts.conftest import signs_in

NEW = "a long new password"


def choose_password(link, password=NEW):
    """The client, signed in if the link worked."""
    client = Client()
    form = client.get(link)
    if form.status_code == 302:
        client.post(form.url, {"new_password1": password, "new_password2": password})
    return client


def test_the_first_link_makes_one_administrator(db, client):
    link = first_account_path()
    client.post(link, {"username": "first", "password1": NEW, "password2": NEW})
    assert User.objects.get().is_superuser
    assert Client().get(link).status_code == 404


def test_an_added_user_chooses_a_password_by_a_link_that_works_once(admin):
    link = admin.pages().post("/accounts/users/", {"username": "scribe"}).context["link"]
    assert choose_password(link).get("/accounts/profile/").status_code == 200
    choose_password(link, "a second choice")
    assert signs_in(Client(), "Scribe", NEW)


def test_a_reset_signs_the_other_browsers_out(admin, outsider):
    browser = outsider.pages()
    choose_password(admin.post(f"users/{outsider.user.id}/password-link/")["link"])
    assert browser.get("/accounts/profile/").status_code == 302


def test_names_differ_by_more_than_case(admin):
    assert "username" in admin.call("POST", "users/", {"username": "OWNER"}).body
    assert "username" in admin.pages().post("/accounts/users/", {"username": "OWNER"}).context["form"].errors


def test_switching_an_account_off_ends_its_sessions_tokens_and_links(admin, outsider):
    browser, link = outsider.pages(), admin.post(f"users/{outsider.user.id}/password-link/")["link"]
    admin.pages().post(f"/accounts/users/{outsider.user.id}/", {"first_name": "Left the company"})
    assert outsider.call("GET", "me/").status == 401
    assert browser.get("/accounts/profile/").status_code == 302
    assert not signs_in(Client(), "outsider", "outsider-password")
    assert not Client().get(link).context["validlink"]


@pytest.mark.parametrize("field", ["admin", "active"])
def test_an_administrator_cannot_lock_themselves_out(admin, field):
    assert list(admin.call("PATCH", f"users/{admin.user.id}/", {field: False}).body) == [field]
    admin.pages().post(f"/accounts/users/{admin.user.id}/", {})
    assert admin.get(f"users/{admin.user.id}/")[field]


def test_a_user_changes_their_name_and_not_their_rights(outsider):
    me = outsider.call("PATCH", "me/", {"name": "Process engineer", "admin": True, "username": "x"}).body
    assert (me["name"], me["admin"], me["username"]) == ("Process engineer", False, "outsider")


def test_changing_a_password_needs_the_old_one(owner):
    pages = owner.pages()
    pages.post("/accounts/password/", {"oldpassword": "wrong", "password1": NEW, "password2": NEW})
    assert not signs_in(Client(), "owner", NEW)
    pages.post("/accounts/password/", {"oldpassword": "owner-password", "password1": NEW, "password2": NEW})
    assert signs_in(Client(), "owner", NEW)


def test_five_wrong_passwords_hold_an_account_and_no_other(owner, outsider):
    for _ in range(5):
        signs_in(Client(), "owner", "wrong")
    assert not signs_in(Client(), "owner", "owner-password")
    assert signs_in(Client(), "outsider", "outsider-password")


class TestForgottenPassword:
    @pytest.fixture(autouse=True)
    def mail(self, settings, owner):
        settings.SENDS_MAIL, settings.PUBLIC_URL = True, "http://testserver"
        owner.call("PATCH", "me/", {"email": "owner@example.com"})

    def ask(self, who):
        return Client().post("/accounts/forgotten/", {"who": who}, headers={"Host": "localhost"})

    @pytest.mark.parametrize("who", ["Owner", "OWNER@example.com"])
    def test_the_link_comes_by_mail_and_names_the_public_address(self, mailoutbox, who):
        self.ask(who)
        (mail,) = mailoutbox
        assert mail.to == ["owner@example.com"]
        choose_password(re.search(r"http://testserver/\S+", mail.body)[0])
        assert signs_in(Client(), "owner", NEW)

    def test_an_unknown_name_gets_the_same_answer(self, mailoutbox):
        assert "on its way" in self.ask("nobody").text
        assert not mailoutbox

    def test_an_account_with_no_password_gets_no_link(self, mailoutbox):
        User.objects.create_user("federated", "federated@example.com")
        self.ask("federated")
        assert not mailoutbox

    def test_requests_are_limited(self):
        assert [self.ask("owner").status_code for _ in range(4)] == [200, 200, 200, 429]

    def test_without_mail_the_page_says_whom_to_ask(self, settings, mailoutbox):
        settings.SENDS_MAIL = False
        assert "Ask an administrator" in self.ask("owner").text
        assert not mailoutbox
