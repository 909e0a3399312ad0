import pytest

from tests.sil.plant import Plant


@pytest.fixture
def plant(owner, study):
    return Plant(owner, study)
