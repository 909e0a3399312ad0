import pytest

from hazop.models import CRITERIA


@pytest.fixture
def entry(owner, study, site):
    owner.update("studies", study, site_id=site["id"])
    values = {"name": "Relief valve", "value": "1e-2", "layer_type": "relief", "source": "Plant records"}
    return owner.create("site-library-entries", site=site["id"], library="layers", code="psv", values=values)


def test_a_change_waits_until_it_is_taken_and_does_what_was_shown(owner, study, entry):
    path = f"studies/{study['id']}/site-library/{entry['id']}/"
    owner.post(path)
    copied = {"pfd_reference": {"name": "Relief valve", "pfd": 0.01, "source": "Plant records"}}
    copied |= {"study": study["id"], "criteria": CRITERIA, "layer_type": "relief"}
    valve = owner.create("safeguards", text="PSV-1", pfd=0.01, **copied)
    typed_over = owner.create("safeguards", text="PSV-2", pfd=0.5, **copied)
    row = owner.add_row(
        study["id"], ratings={"current": {"severity": {"overall": "3"}}}, safeguards=[valve["id"]]
    )
    scenario = owner.create("lopa-scenarios", row=row["id"], initiating_frequency=0.1, layers=[valve["id"]])
    owner.update("site-library-entries", entry, values={"value": 0.1})

    sequence, shown = owner.read("studies", study)["sequence"], owner.get(path)
    (effect,) = shown["scenarios"]
    assert shown["state"] == "changed"
    assert [effect[when]["mitigated_frequency"] for when in ("now", "then")] == [0.001, 0.01]
    assert "0.01" in owner.pages().get(f"/{path}").text
    assert "See what has changed" in owner.pages().get(f"/studies/{study['id']}/lopa/").text
    assert (owner.read("studies", study)["sequence"], owner.read("safeguards", valve)["pfd"]) == (
        sequence,
        0.01,
    )

    assert owner.call("POST", path, {"version": 1}).status == 412
    assert owner.post(path, keep=True)["state"] == "own"
    assert owner.post(path, version=2)["state"] == "current"
    assert owner.read("lopa-scenarios", scenario)["result"]["mitigated_frequency"] == 0.01
    assert owner.read("safeguards", typed_over)["pfd"] == 0.5
    owner.post(f"studies/{study['id']}/undo/")
    assert (owner.get(path)["state"], owner.read("safeguards", valve)["pfd"]) == ("own", 0.01)


def test_an_event_in_place_of_a_shipped_one_moves_its_scenarios(owner, study, site, entry):
    scenario = owner.create("lopa-scenarios", row=owner.add_row(study["id"])["id"], initiating_event="hose")
    values = {"name": "Hose bursts", "value": 0.7, "source": "Plant records"}
    hose = owner.create("site-library-entries", site=site["id"], library="events", code="hose", values=values)
    owner.pages().post(f"/studies/{study['id']}/site-library/", {"action": "take-new"})
    assert [each["state"] for each in owner.get(f"studies/{study['id']}/site-library/")["results"]] == [
        "available",
        "current",
    ]
    owner.post(f"studies/{study['id']}/site-library/{hose['id']}/")
    assert owner.read("lopa-scenarios", scenario)["result"]["initiating_frequency"] == 0.7


@pytest.mark.parametrize("values", [{"value": 2}, {"value": None}, {"source": ""}, {"colour": "red"}])
def test_an_entry_needs_a_possible_figure_and_a_source(owner, entry, values):
    answer = owner.call("PATCH", f"site-library-entries/{entry['id']}/", {"values": values})
    assert (answer.status, answer.body["values"].keys()) == (400, values.keys())


def test_a_device_type_goes_from_a_study_to_the_site_and_on_to_another(owner, study, site, entry):
    other = owner.create("studies", title="Other")
    owner.create("device-types", study=other["id"], name="Radar", lambda_du="300 FIT", source="Maker")
    pages, url = owner.pages(), f"/sites/{site['id']}/library/"
    assert (
        "Entries added: 1." in pages.post(url, {"action": "publish", "study": other["id"]}, follow=True).text
    )
    radar = owner.list("site-library-entries")[-1]
    typed = {"name": "Radar gauge", "lambda_du": "3e-07", "source": "Maker", "library": "device_types"}
    owner.post(f"studies/{study['id']}/site-library/{radar['id']}/")
    assert pages.post(url, {"action": "save", "entry": radar["id"], **typed}).status_code == 302
    owner.post(f"studies/{study['id']}/site-library/{radar['id']}/")
    (copy,) = owner.list("device-types", study=study["id"])
    assert (copy["name"], copy["lambda_du"], copy["origin"]["name"]) == ("Radar gauge", 3e-7, "Refinery")


def test_a_study_from_an_older_template_starts_with_the_library_as_it_stands(owner, study, site, entry):
    owner.post(f"studies/{study['id']}/site-library/{entry['id']}/")
    template = owner.create("templates", study=study["id"], site=site["id"], name="Usual")
    owner.update("site-library-entries", entry, values={"value": 0.1})
    new = owner.create("studies", template=template["id"])
    (standing,) = owner.get(f"studies/{new['id']}/site-library/")["results"]
    assert (standing["state"], standing["ours"]["value"]) == ("current", 0.1)
