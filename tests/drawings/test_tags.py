import zlib

import pytest

from drawings.models import Drawing
from drawings.services import reading
from drawings.services.problems import unusable
from hazop.models import CRITERIA
from hazop.services.writer import writing
from tests.drawings.sheets import lettered, pdf, text, upload

DEXPI = b"""<PlantModel><Equipment ID="a" TagName="P4711" ComponentClass="CentrifugalPump">
<Position><Location X="10" Y="10"/></Position></Equipment></PlantModel>"""
FIRST = lettered("LV-101", "PSV-102", "P-103")
SECOND = lettered("LV-101", "P-103", "XV-104")


def tags_of(client, study, **filters):
    return {each["tag"]: each for each in client.list("drawing-tags", study=study["id"], **filters)}


def replace(client, drawing, content):
    answer = client.upload(f"drawings/{drawing['id']}/file/", "later.pdf", content)
    assert answer.status == 200, answer.content
    return answer.body


def test_an_upload_answers_with_its_tags_read_and_placed(owner, study):
    drawing = upload(owner, study, FIRST)
    assert drawing["tags_state"] == "read"
    found = tags_of(owner, study)
    assert {name: (each["source"], each["page"]) for name, each in found.items()} == dict.fromkeys(
        ("LV-101", "PSV-102", "P-103"), ("text", 1)
    )
    left, top, right, bottom = found["LV-101"]["box"]
    assert left == pytest.approx(0.1, abs=0.01)
    assert right > left
    assert top < 0.5 < bottom


def test_what_people_did_survives_another_reading(owner, study):
    drawing = upload(owner, study, FIRST)
    found = tags_of(owner, study)
    owner.update("drawing-tags", found["LV-101"], tag="LV-110")
    owner.delete("drawing-tags", found["P-103"])
    owner.create("drawing-tags", drawing=drawing["id"], tag="TI-7")
    assert owner.call("POST", f"drawings/{drawing['id']}/read/", {}).body["tags_state"] == "read"
    expected = {"LV-110": "typed", "PSV-102": "text", "TI-7": "typed"}
    assert {name: each["source"] for name, each in tags_of(owner, study).items()} == expected
    replace(owner, drawing, SECOND)
    assert set(tags_of(owner, study)) == {"LV-110", "XV-104", "TI-7"}
    assert set(tags_of(owner, study, dismissed="true")) == {"P-103"}


def test_a_new_revision_names_what_came_and_went_and_the_layer_that_lost_its_device(owner, study):
    drawing = upload(owner, study, FIRST)
    relief = owner.create("safeguards", study=study["id"], text="Relief valve PSV 102", pfd=0.01)
    row = owner.add_row(study["id"], safeguards=[relief["id"]])
    owner.create("lopa-scenarios", row=row["id"], layers=[relief["id"]])
    replace(owner, drawing, SECOND)
    (revision,) = owner.get(f"studies/{study['id']}/coverage/")["revisions"]
    (went,) = revision["went"]
    assert [each["tag"] for each in revision["came"]] == ["XV-104"]
    assert (went["tag"], went["rows"][0]["id"], went["layers"][0]["id"]) == (
        "PSV-102",
        row["id"],
        relief["id"],
    )

    def lost():
        findings = owner.get(f"studies/{study['id']}/findings/")["results"]
        return [each["record"] for each in findings if each["rule"] == "device_left_drawing"]

    replace(owner, drawing, lettered("LV-101"))
    assert lost() == [relief["id"]]
    replace(owner, drawing, FIRST)
    assert lost() == []


def test_a_scenario_is_provisional_while_a_layers_device_is_off_the_drawing(owner, study):
    drawing = upload(owner, study, FIRST)
    relief = owner.create(
        "safeguards", study=study["id"], text="Relief valve PSV-102", pfd=0.01, criteria=list(CRITERIA)
    )
    row = owner.add_row(study["id"], ratings={"current": {"likelihood": "2", "severity": {"people": "3"}}})
    owner.create("lopa-scenarios", row=row["id"], layers=[relief["id"]], initiating_frequency=1e-4)

    def verdict(of=study):
        (scenario,) = owner.list("lopa-scenarios", study=of["id"])
        return scenario["result"]["verdict"], scenario["result"]["reason"]

    assert verdict() == ("met", "")
    replace(owner, drawing, SECOND)
    assert verdict() == ("provisional", "device_left")
    with writing(owner.user, study["id"]) as writer:
        reading.read_again(writer, Drawing.objects.get())
    assert verdict() == ("provisional", "device_left")
    replace(owner, drawing, FIRST)
    owner.delete("drawing-tags", tags_of(owner, study)["PSV-102"])
    assert verdict() == ("provisional", "device_left")
    exported = owner.call("GET", f"studies/{study['id']}/export/json/").content
    copy = {"id": owner.upload("imports/", "study.json", exported).body["study"]}
    assert verdict(copy) == ("provisional", "device_left")
    owner.create("drawing-tags", drawing=drawing["id"], tag="PSV-102A")
    assert verdict() == ("provisional", "device_left")
    owner.update("safeguards", relief, text="Relief valve PSV-102A", criteria=list(CRITERIA))
    assert verdict() == ("met", "")


def test_undoing_a_wrong_file_brings_back_what_people_did_and_leaves_no_comparison(owner, study):
    drawing = upload(owner, study, FIRST)
    node, found = owner.create("nodes", study=study["id"], title="Drum"), tags_of(owner, study)
    owner.update("drawing-tags", found["PSV-102"], tag="PSV-120", node=node["id"])
    owner.update("drawing-tags", found["P-103"], description="Compressor")
    replace(owner, drawing, lettered("TV-900"))
    exported = owner.call("GET", f"studies/{study['id']}/export/json/").content
    assert owner.upload("imports/", "study.json", exported).body["study"]

    def after(action):
        owner.post(f"studies/{study['id']}/{action}/")
        findings = owner.get(f"studies/{study['id']}/findings/")["results"]
        assert "drawing_unread" in [each["rule"] for each in findings]
        reading.read_waiting()
        return owner.get(f"studies/{study['id']}/coverage/")["revisions"]

    assert after("undo") == []
    assert {
        name: (e["source"], e["node"], e["description"]) for name, e in tags_of(owner, study).items()
    } == {
        "LV-101": ("text", None, ""),
        "PSV-120": ("typed", node["id"], ""),
        "P-103": ("text", None, "Compressor"),
    }
    assert [each["tag"] for each in after("redo")[0]["went"]] == ["LV-101", "P-103", "PSV-120"]


def test_a_closed_study_is_not_read_again(owner, study):
    drawing = upload(owner, study, FIRST)
    owner.delete("drawings", drawing)
    assert "“PID-1001.png”" in owner.post(f"studies/{study['id']}/undo/")["reversed"]
    owner.create("closures", study=study["id"], action="close", reason="Done")
    assert owner.call("POST", f"drawings/{drawing['id']}/read/", {}).status == 403


def test_a_confirmed_tag_leaves_with_its_page(owner, study):
    drawing = upload(owner, study, pdf(text(9, 9, "LV-101"), text(9, 9, "PSV-102"), size=(200, 20)))
    owner.update("drawing-tags", tags_of(owner, study)["PSV-102"], confirmed=True)
    replace(owner, drawing, lettered("LV-101"))
    assert set(tags_of(owner, study)) == {"LV-101"}


def test_a_file_whose_record_of_the_reading_was_edited_is_refused(owner, study):
    upload(owner, study, FIRST)
    exported = owner.call("GET", f"studies/{study['id']}/export/json/").content
    for old, new, field in (
        (b'"unread":[]', b'"unread":7', "reading"),
        (b'"by":"text"', b'"by":[]', "as_read"),
    ):
        answer = owner.upload("imports/", "study.json", exported.replace(old, new))
        assert answer.status == 400
        assert field in answer.content.decode()


def test_a_sheet_with_no_text_says_so_and_how_to_get_its_tags(owner, study, monkeypatch):
    monkeypatch.setattr(reading, "has_ocr", lambda: False)
    assert upload(owner, study)["tags_state"] == "no_text"
    (unread,) = owner.get(f"studies/{study['id']}/coverage/")["unread"]
    assert "no readable tags" in unread["why"]
    assert "import a list" in unread["why"]


def test_a_drawing_from_before_tags_gets_them_and_no_revision_reads_as_changed(owner, study):
    upload(owner, study, FIRST)
    Drawing.objects.get().tags.all().delete()
    Drawing.objects.update(tags_state="", reading={})
    revision = owner.create("revisions", study=study["id"], label="A")
    reading.read_waiting()
    assert len(tags_of(owner, study)) == 3
    assert owner.get(f"studies/{study['id']}/comparison/?from={revision['id']}&to=present")["records"] == []


def test_a_reader_that_dies_fails_only_its_own_drawing(owner, study, monkeypatch):
    first, second = (upload(owner, study, each) for each in (FIRST, SECOND))
    Drawing.objects.update(tags_state="reading")
    batches = reading._batches

    def dying(digest, *more):
        if digest == second["file"]:
            raise unusable("heavy")
        return batches(digest, *more)

    monkeypatch.setattr(reading, "_batches", dying)
    reading.read_waiting()
    assert [owner.read("drawings", each)["tags_state"] for each in (first, second)] == ["read", "no_text"]


def test_a_dexpi_file_is_read_and_drawn(owner, study):
    drawing = upload(owner, study, DEXPI, "plant.xml")
    assert {each["source"] for each in tags_of(owner, study).values()} == {"dexpi"}
    assert owner.call("GET", f"drawings/{drawing['id']}/picture/").status == 200


_DEFLATED = zlib.compress(b"0 0 m 9 9 l S " * 99)


def with_stream(data):
    return pdf("", "") + b"9 0 obj <</Filter /FlateDecode>>\nstream\n" + data + b"\nendstream\n%%EOF"


def test_a_whole_stream_needs_no_checksum(owner, study):
    assert len(upload(owner, study, with_stream(_DEFLATED[:-4]))["pages"]) == 2


BAD = {
    "later page": (pdf("", "", "").replace(b"[4 0 R 6 0 R 8 0 R]", b"[4 0 R 6 0 R 99 0 R]"), "Page 3"),
    "later stream": (with_stream(_DEFLATED[:4] + bytes(range(255, 200, -1))), "damaged"),
    "unfinished stream": (with_stream(_DEFLATED[:15]), "damaged"),
    "lost content": (pdf("", "").replace(b"/Contents 7", b"/Contents 9"), "damaged"),
    "great depth": (b"<PlantModel>" + b"<a>" * 9999, "too deeply"),
    "entities": (b'<!DOCTYPE PlantModel [<!ENTITY a "b">]><PlantModel>&a;</PlantModel>', "DOCTYPE"),
    "depth": (b"<PlantModel>" + b"<a>" * 99 + b"</a>" * 99 + b"</PlantModel>", "too deeply"),
}


@pytest.mark.parametrize("case", BAD)
def test_a_fault_anywhere_in_the_file_is_refused_with_its_cause(owner, study, case):
    content, cause = BAD[case]
    answer = owner.upload("drawings/", "sheet", content, study=study["id"])
    assert answer.status == 400
    assert cause in answer.body["file"][0]


def test_tags_travel_in_the_json_file(owner, study):
    upload(owner, study, FIRST)
    owner.update("drawing-tags", tags_of(owner, study)["P-103"], tag="P-130")
    exported = owner.call("GET", f"studies/{study['id']}/export/json/").content
    copy = {"id": owner.upload("imports/", "study.json", exported).body["study"]}
    sources = {name: each["source"] for name, each in tags_of(owner, copy).items()}
    assert sources == {"LV-101": "text", "PSV-102": "text", "P-130": "typed"}


def test_a_spreadsheet_is_a_source_of_tags_and_has_revisions_too(owner, study):
    def send(content, **fields):
        return owner.upload(f"studies/{study['id']}/tag-list/", "index.csv", content, **fields)

    stored = send(
        b"Instrument index;;\nItem;Tag No.;Service\n1;G-1A/B;Feed pump\n;Area two;\n2;lt 7;Level\n"
    ).body
    found = {name: (each["source"], each["description"]) for name, each in tags_of(owner, study).items()}
    assert found == {"G-1A": ("list", "Feed pump"), "G-1B": ("list", "Feed pump"), "LT-7": ("list", "Level")}
    assert send(b"Tag,Type\nG-1A,Pump\nG-1B,Pump\n", drawing=stored["id"]).body["tags"] == 2
    coverage = owner.get(f"studies/{study['id']}/coverage/")
    assert [each["tag"] for each in coverage["revisions"][0]["went"]] == ["LT-7"]
    assert [each["id"] for each in coverage["questions"]] == ["pump_stops:G1A", "pump_stops:G1B"]
    assert "No tags" in send(b"Name,Age\nPump,3\n").body["file"][0]
