import io
import json

import pytest
from docx import Document

from hazop.models import Study


@pytest.fixture
def template(owner, site):
    study = owner.create("studies", title="Secret findings", matrix="iso-17776", extra_columns=["Area"])
    ours = {"study": study["id"]}
    owner.update("studies", study, form={"numbering": {"frozen": True}})
    owner.add_row(study["id"])
    owner.create("lopa-library-entries", library="layers", code="own", name="Dike", value=0.02, **ours)
    checklist = owner.create("checklists", title="Siting", **ours)
    owner.create("checklist-questions", checklist=checklist["id"], text="Far?", answer="no", comment="Secret")
    word, document = io.BytesIO(), Document()
    document.add_paragraph("{{report}}")
    document.save(word)
    uploaded = owner.upload(f"studies/{study['id']}/report-template/", "house.docx", word.getvalue())
    assert uploaded.status < 300, uploaded.content
    return owner.create("templates", name="House style", site=site["id"], **ours) | ours


def check_is_set_up(api, study):
    ours = {"study": study["id"]}
    assert (study["matrix"], study["extra_columns"]) == ("iso-17776", ["Area"])
    assert not study["form"]["numbering"]["frozen"]
    assert api.list("rows", **ours) == []
    assert [(each["text"], each["answer"]) for each in api.list("checklist-questions", **ours)] == [
        ("Far?", None)
    ]
    records = api.get(f"studies/{study['id']}/export/json/")
    assert records["records"]["library_entry"][0]["value"] == 0.02
    assert records["records"]["report_settings"][0]["template"] in records["files"]


def test_a_study_starts_from_a_template_in_its_site(owner, site, template):
    study = owner.create("studies", title="Next", template=template["id"])
    check_is_set_up(owner, study)
    assert study["site_id"] == site["id"]
    clicked = owner.pages().post("/templates/start/", {"template": template["id"]}, follow=True)
    assert "House style, " in clicked.text


def test_a_template_travels_as_a_file_with_no_findings(owner, outsider, template):
    assert outsider.call("POST", "studies/", {"title": "No", "template": template["id"]}).status == 404
    content = owner.call("GET", f"templates/{template['id']}/file/").content
    assert b"Secret" not in content
    studies = Study.objects.count()
    first, again = (outsider.upload("templates/upload/", "a.json", content).body for _ in "12")
    assert (first["id"], Study.objects.count()) == (again["id"], studies)
    check_is_set_up(outsider, outsider.create("studies", title="There", template=first["id"]))


def test_a_study_tells_which_parts_of_its_template_have_changed(owner, template):
    study = owner.create("studies", title="Next", template=template["id"])
    owner.update("templates", template, study=template["study"])
    assert owner.get(f"studies/{study['id']}/site-library/")["template"]["changed"] == []
    owner.create("checklists", study=template["study"], title="Another")
    owner.update("templates", template, study=template["study"])
    assert owner.get(f"studies/{study['id']}/site-library/")["template"]["changed"] == ["Checklists"]
    assert len(owner.list("checklists", study=study["id"])) == 1


def test_a_damaged_file_is_refused_and_leaves_nothing(owner, template):
    good = owner.get(f"templates/{template['id']}/file/")
    damage = [
        {"version": 99},
        {"key": 3},
        {"name": ["a"]},
        {"study": {"matrix": "none"}},
        {"study": {"method": []}},
        {"study": {"site_id": 1}},
        {"records": {"membership": []}},
        {"records": {"checklist": [3]}},
        {"records": {"checklist_question": [{"checklist": "gone", "text": "?"}]}},
        {"files": dict.fromkeys(good["files"], "AAAA")},
        {"files": {}},
    ]
    for content in (b"", b"\xff\xfe{", b"[]", *(json.dumps(good | each).encode() for each in damage)):
        answer = owner.upload("templates/upload/", "a.json", content)
        assert (answer.status, list(answer.body)) == (400, ["file"]), content[-80:]
    assert len(owner.list("templates")) == len(owner.list("studies")) == 1
