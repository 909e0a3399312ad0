import json

from archive import export_archive, import_archive
from hazop.models import Study


def test_answers_evidence_and_waivers_travel_with_the_study(
    owner, viewer, outsider, study, action, row, found
):
    viewer.upload("evidence/", "test.txt", b"Tripped at 90%", recommendation=action["id"])
    viewer.update("recommendations", action, status="done", response="Fitted")
    owner.update("recommendations", action, status="verified")
    owner.create("waivers", study=study["id"], finding=found("row_not_rated")[0]["id"], reason="Out of scope")

    document = json.loads(json.dumps(export_archive(Study.objects.get(pk=study["id"]))))
    copy = import_archive(outsider.user, document)

    [kept] = outsider.list("recommendations")
    assert (kept["closed_by"], kept["verified_by"], kept["assignee"]) == ("viewer", "owner", "")
    [evidence] = outsider.list("evidence")
    assert evidence["author"] == "viewer"
    assert outsider.call("GET", f"evidence/{evidence['id']}/file/").content == b"Tripped at 90%"
    assert outsider.list("waivers")[0]["author"] == "owner"
    assert outsider.list(f"studies/{copy.id}/findings") == []
