from datetime import timedelta

from django.utils import timezone

from accounts.models import ApiToken


def using(secret):
    return {"Authorization": f"Bearer {secret}"}


def test_the_page_shows_a_secret_once_and_revokes_it(owner):
    pages = owner.pages()
    secret = pages.post("/accounts/tokens/", {"name": "Dashboard", "days": "30"}).context["secret"]
    token = ApiToken.objects.get(name="Dashboard")
    assert round((token.expires - timezone.now()) / timedelta(days=1)) == 30
    assert secret not in pages.get("/accounts/tokens/").text + str(vars(token))
    assert owner.call("GET", "me/", headers=using(secret)).body["username"] == "owner"

    pages.post(f"/accounts/tokens/{token.id}/revoke/")
    assert owner.call("GET", "me/", headers=using(secret)).status == 401


def test_nobody_sees_or_revokes_another_s_token(admin, outsider):
    token = outsider.create("tokens", name="Theirs")
    assert "Theirs" not in [each["name"] for each in admin.list("tokens")]
    assert admin.call("DELETE", f"tokens/{token['id']}/").status == 404
    assert admin.pages().post(f"/accounts/tokens/{token['id']}/revoke/").status_code == 404


def test_a_read_only_token_reads_and_calculates_and_writes_nothing(owner, study):
    headers = using(owner.create("tokens", name="Reader", read_only=True)["secret"])
    assert owner.call("GET", f"studies/{study['id']}/", headers=headers).status == 200
    assert (
        owner.call("POST", "calculate/fuzzy-risk/", {"frequency": 0.01, "severity": 2}, headers).status == 200
    )
    assert owner.call("PATCH", f"studies/{study['id']}/", {"title": "x"}, headers).status == 403
    assert owner.call("POST", "tokens/", {"name": "Writer"}, headers).status == 403


def test_an_expired_token_is_refused(owner):
    secret = ApiToken.issue(owner.user, "Old", timezone.now() - timedelta(seconds=1))
    assert owner.call("GET", "me/", headers=using(secret)).status == 401


def test_a_token_cannot_make_one_that_outlives_it(owner):
    first = owner.create("tokens", name="For a day", expires=(timezone.now() + timedelta(1)).isoformat())
    second = owner.call("POST", "tokens/", {"name": "For ever"}, using(first["secret"])).body
    assert second["expires"] == first["expires"]


def test_an_expiry_in_the_past_is_refused_by_name(owner):
    answer = owner.call("POST", "tokens/", {"name": "Late", "expires": "2001-01-01T00:00:00Z"})
    assert (answer.status, list(answer.body)) == (400, ["expires"])


def test_a_repeated_request_makes_one_token_and_gives_its_secret_once(owner):
    first, again = (
        owner.call("POST", "tokens/", {"name": "Sync"}, {"Idempotency-Key": "one"}).body for _try in range(2)
    )
    assert first["secret"]
    assert again == first | {"secret": None}
    assert [each["name"] for each in owner.list("tokens")].count("Sync") == 1
