import pytest
from django.test import Client

from hazop.models import Invitation
from hazop.services.members import invitation_secret


@pytest.fixture
def base(study):
    return f"/studies/{study['id']}/"


def test_pages_are_for_members_and_evidence_not_for_guests(owner, viewer, outsider, study, base, action):
    evidence = owner.upload("evidence/", "a.txt", b"Tested", recommendation=action["id"]).body
    invitation = owner.create("invitations", study=study["id"], expires="2099-01-01T00:00Z")
    guest = Client()
    guest.get(f"/join/{invitation_secret(Invitation.objects.get(pk=invitation['id']))}/")
    clients = viewer.pages(), guest, outsider.pages(), Client()
    for path, statuses in {
        "recommendations/": [200, 200, 404, 302],
        "recommendations/export/csv/": [200, 200, 404, 302],
        "check/": [200, 200, 404, 302],
        "check/findings/": [200, 200, 404, 302],
        "check/merge/": [403, 403, 404, 302],
        f"evidence/{evidence['id']}/": [200, 403, 404, 302],
    }.items():
        assert [client.get(base + path).status_code for client in clients] == statuses, path
    theirs = outsider.create("studies", title="Other")
    assert outsider.pages().get(f"/studies/{theirs['id']}/evidence/{evidence['id']}/").status_code == 404


def test_my_actions_on_the_home_page_and_their_own(owner, viewer, action):
    assert "Fit a high-level trip" not in owner.pages().get("/actions/").text
    pages = viewer.pages()
    assert all("Fit a high-level trip" in pages.get(path).text for path in ("/", "/actions/"))
    viewer.update("recommendations", action, status="done", response="Fitted")
    assert not any("Fit a high-level trip" in pages.get(path).text for path in ("/", "/actions/"))
    assert "Fit a high-level trip" in pages.get("/actions/?status=").text
    assert pages.get("/actions/?status=late").status_code == 400


def test_the_list_of_findings_is_paged_and_escaped(owner, study, base):
    node = owner.create("nodes", study=study["id"], title="Tank")
    for number in range(52):
        owner.create("deviations", node=node["id"], text=f"<i>{number}</i>")
    first, second = (owner.pages().get(f"{base}check/findings/?page={page}").text for page in (1, 2))
    assert (first.count("<article"), second.count("<article")) == (50, 2)
    assert "&lt;i&gt;51" in second
