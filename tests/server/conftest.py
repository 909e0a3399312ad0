import pytest

from tests.migrated import copy_postgresql
from tests.servers import Server


@pytest.fixture(scope="package")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("server")) as running:
        yield running.add_users()
    assert "Traceback" not in running.log.read_text(), running.log.read_text()


@pytest.fixture(scope="package")
def pair(cluster_url, tmp_path_factory):
    """Two servers that share nothing but PostgreSQL and the secret key."""
    shared = {"DATABASE_URL": copy_postgresql(cluster_url), "GUIDEWORD_SECRET_KEY": "shared by two servers"}
    with (
        Server(tmp_path_factory.mktemp("first"), **shared) as first,
        first.add_users().beside(tmp_path_factory.mktemp("second")) as second,
    ):
        yield first, second
    assert "Traceback" not in first.log.read_text() + second.log.read_text()


def sequence_of(api, study):
    return api.read("studies", study)["sequence"]
