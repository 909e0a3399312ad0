"""One study, with a facilitator (`owner`), an editor (`teammate`), a viewer and an outsider."""

import gc
import os

import pytest
from django.db import connection
from django.utils import translation
from hypothesis import HealthCheck, settings

from accounts.models import User
from tests import migrated, postgres
from tests.clients import Api, DjangoTransport

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "django_db_setup" in item.fixturenames or item.get_closest_marker("django_db"):
            item.add_marker("database")


def pytest_collection_finish():
    """Otherwise a tenth of the run goes to searching the imported libraries for garbage."""
    gc.freeze()
    gc.set_threshold(20_000)


def pytest_make_parametrize_id(val, argname):
    """Packed bytes hold the time, and parallel workers must agree on each test's name."""
    return argname if isinstance(val, bytes) else None


def lacking(message):
    """A user's machine may lack a program that a test needs. CI may not."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(message)


@pytest.fixture(scope="session")
def cluster_url():
    """For `migrated.copy_postgresql`."""
    if url := os.environ.get("TEST_DATABASE_URL"):
        yield url
        return
    if postgres.programs() is None:
        lacking(postgres.MISSING)
    with postgres.Cluster() as cluster:
        yield cluster.url


@pytest.fixture(scope="session")
def django_db_modify_db_settings(django_db_modify_db_settings):
    migrated.start_from_template(connection)


@pytest.fixture(autouse=True)
def _in_english():
    """A request leaves its language active."""
    translation.deactivate()


def _client(name):
    user = User.objects.create_user(name, password=f"{name}-password")
    return Api(DjangoTransport(user), user)


@pytest.fixture
def owner(db):
    return _client("owner")


@pytest.fixture
def outsider(db):
    return _client("outsider")


@pytest.fixture
def study(owner):
    return owner.create("studies", title="Tank farm")


@pytest.fixture
def teammate(owner, study):
    client = _client("teammate")
    owner.create("memberships", study=study["id"], user="teammate", role="editor")
    return client


@pytest.fixture
def viewer(owner, study):
    client = _client("viewer")
    owner.create("memberships", study=study["id"], user="viewer", role="viewer")
    return client


@pytest.fixture
def row(owner, study):
    return owner.add_row(study["id"])
