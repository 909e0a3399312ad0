import pytest


@pytest.fixture
def site(owner):
    return owner.create("sites", name="Refinery")
