import pytest

from tests.revisions.conftest import no_reports  # noqa: F401


@pytest.fixture
def action(owner, study, viewer):
    """An open action that belongs to the viewer."""
    return owner.create("recommendations", study=study["id"], text="Fit a high-level trip", owner="viewer")


@pytest.fixture
def found(owner, study):
    def found(rule, **filters):
        return owner.list(f"studies/{study['id']}/findings", rule=rule, **filters)

    return found
