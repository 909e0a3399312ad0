import pytest


@pytest.fixture
def admin(owner):
    owner.user.is_superuser = True
    owner.user.save()
    return owner


def signs_in(client, name, password):
    client.post("/accounts/login/", {"login": name, "password": password})
    return client.get("/accounts/profile/").status_code == 200
