from urllib.parse import urlencode

import pytest

from tests.lopa.conftest import Plant

TERMS = {"reason": "Overhaul", "measures": "An operator stands by", "approver": "Plant manager"}


@pytest.fixture
def site(owner, study):
    site = owner.create("sites", name="Refinery")
    owner.update("studies", study, site_id=site["id"])
    return site


@pytest.fixture
def plant(owner, study, site):
    return Plant(owner, study)


@pytest.fixture
def other(owner, site):
    study = owner.create("studies", title="Jetty")
    owner.update("studies", study, site_id=site["id"])
    return Plant(owner, study)


@pytest.fixture
def ask(owner, site):
    return lambda *tags, hours=876, by=owner: by.post("impact/", site=site["id"], tags=tags, hours=hours)


def found(api, query, **more):
    """Each hit as its row, or else its kind."""
    hits = api.get(f"search/?{urlencode({'q': query} | more)}")["results"]
    return [hit["row"] or hit["kind"] for hit in hits]


def outcome(scenario):
    return tuple(scenario[name] for name in ("verdict", "verdict_without", "frequency", "frequency_without"))
