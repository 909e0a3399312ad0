import pytest

from revisions.services import issuing


@pytest.fixture
def no_reports(monkeypatch):
    """Drawing a report's charts takes most of the time of issuing. For tests that never read one."""
    monkeypatch.setattr(issuing, "build_document", lambda *arguments, **named: {"sections": []})
    monkeypatch.setattr(issuing, "_rendered", lambda *arguments: (), raising=False)
