from playwright.sync_api import expect

from tests.clients import Api, HttpTransport


def test_a_new_user_chooses_a_password_then_makes_and_revokes_a_token(visit, server):
    users = visit("/accounts/users/")
    users.get_by_label("User name").fill("scribe")
    users.get_by_role("button", name="Add user").click()

    page = visit(users.locator("#link").input_value(), user=None)
    page.fill("[name=new_password1]", "a password of my own")
    page.fill("[name=new_password2]", "a password of my own")
    page.get_by_role("button", name="Save and sign in").click()
    page.locator("summary", has_text="scribe").click()
    expect(page.get_by_role("link", name="Users")).to_have_count(0)
    page.get_by_role("link", name="API tokens").click()
    page.get_by_label("What it is for").fill("Action tracker")
    page.get_by_role("button", name="Create token").click()
    api = Api(HttpTransport(server.url, page.locator("#secret").input_value()))
    assert api.get("me/")["username"] == "scribe"

    page.on("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Revoke").click()
    expect(page.get_by_text("is revoked")).to_be_visible()
    assert api.call("GET", "me/").status == 401
