import pytest


@pytest.fixture
def study(owner):
    return owner.create("studies", title="Terminal", method="apr", matrix="apr-5x5")


@pytest.fixture
def spill(owner, row):
    """Fires one published rule: a medium spill at a low frequency is a low risk, which peaks at 4."""
    return owner.create("screenings", row=row["id"], accident="contamination", inventory_t=50, frequency=1e-4)


@pytest.fixture
def result_of(owner):
    return lambda screening: owner.read("screenings", screening)["result"]
