import pytest
import requests
from django.test import Client

from accounts.models import User
from guideword import environment
from tests.accounts.provider import CLIENT, SECRET, Provider

START = "/accounts/oidc/sso/login/"
PERSON = {
    "sub": "4711",
    "preferred_username": "engineer",
    "name": "Process Engineer",
    "email": "pe@example.com",
}


@pytest.fixture
def provider(db, settings, monkeypatch):
    with Provider() as running:
        variables = {"URL": running.url, "CLIENT_ID": CLIENT, "SECRET": SECRET, "NAME": "Plant ID"}
        for name, value in variables.items():
            monkeypatch.setenv(f"GUIDEWORD_OIDC_{name}", value)
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        settings.SINGLE_SIGN_ON = environment.single_sign_on()
        settings.SOCIALACCOUNT_PROVIDERS = {"openid_connect": {"APPS": [settings.SINGLE_SIGN_ON]}}
        running.person = dict(PERSON)
        yield running


def way_back(client, query=""):
    return requests.get(client.post(START + query).url, allow_redirects=False).headers["Location"]


def sign_in(client, query=""):
    """The page that it ends on."""
    return client.get(way_back(client, query), follow=True)


def test_the_first_sign_in_makes_an_account_and_the_next_finds_it(provider, client):
    assert "Sign in with Plant ID" in client.get("/accounts/login/").text
    assert sign_in(client, "?next=/accounts/tokens/").request["PATH_INFO"] == "/accounts/tokens/"
    provider.person["preferred_username"] = "renamed"
    user = sign_in(Client()).context["user"]
    assert user == User.objects.get()
    assert (user.username, user.display_name, user.email) == (
        "engineer",
        "Process Engineer",
        "pe@example.com",
    )
    assert not user.is_superuser
    assert not user.has_usable_password()


def test_a_provider_may_give_nothing_but_a_subject(provider, client):
    provider.person = {"sub": "4711"}
    assert sign_in(client).context["user"].is_authenticated


@pytest.mark.parametrize("claim", [{"preferred_username": "Owner"}, {"email": "owner@example.com"}])
def test_only_its_owner_connects_an_account_that_exists(provider, owner, claim):
    owner.call("PATCH", "me/", {"email": "owner@example.com"})
    provider.person |= claim
    refused = sign_in(Client())
    assert not refused.context["user"].is_authenticated
    assert "connect it" in refused.text

    assert "You can sign in with Plant ID" in sign_in(owner.pages(), "?process=connect").text
    assert sign_in(Client()).context["user"] == owner.user


def test_new_accounts_can_be_refused(provider, settings, client):
    settings.SINGLE_SIGN_ON_CREATES_ACCOUNTS = False
    assert "no account here" in sign_in(client).text
    assert not User.objects.exists()


def test_an_account_that_is_switched_off_stays_out(provider):
    sign_in(Client())
    User.objects.update(is_active=False)
    assert "switched off" in sign_in(Client()).text


def test_an_identity_meant_for_another_application_is_refused(provider, client):
    provider.audience = "another"
    assert "did not work" in sign_in(client).text
    assert not User.objects.exists()


def test_only_the_browser_that_started_can_finish(provider, client):
    assert "did not work" in Client().get(way_back(client), follow=True).text
    assert not User.objects.exists()


def test_a_wrong_provider_address_gives_a_message(provider, settings, client):
    settings.SINGLE_SIGN_ON["settings"]["server_url"] += "/mistyped"
    assert "did not work" in client.post(START, follow=True).text


def test_without_a_provider_there_is_no_button_and_no_route(db, client):
    assert "Sign in with" not in client.get("/accounts/login/").text
    assert client.post(START).status_code == 404


@pytest.mark.parametrize("status", [200, 401])
def test_a_provider_that_names_people_only_in_the_id_token(provider, client, status):
    provider.person = {"sub": "4711", "upn": "engineer@plant.example", "name": "Process Engineer"}
    provider.info, provider.info_status = {"sub": "4711"}, status
    user = sign_in(client).context["user"]
    assert (user.username, user.display_name) == ("engineer", "Process Engineer")


def test_an_issuer_may_end_in_a_slash(provider, monkeypatch):
    monkeypatch.setenv("GUIDEWORD_OIDC_URL", provider.url + "/")
    assert environment.single_sign_on()["settings"]["server_url"] == provider.url
