"""The expected figures are Frossard's (2013, UFRJ), with the slip in the seventh LOPA scenario put right."""

import pytest

from archive.exporting import export_archive
from archive.importing import import_archive
from hazop.models import Study


def open_example(owner, language="en"):
    owner.pages().post("/examples/lng-terminal/", headers={"Accept-Language": language})
    return owner.list("studies")[-1]


@pytest.mark.parametrize(("language", "first"), [("en", "1. Unloading"), ("pt-br", "1. Descarregamento")])
def test_twenty_scenarios_of_which_the_seven_intolerable_are_in_lopa(owner, language, first):
    study = open_example(owner, language)
    board = owner.get(f"studies/{study['id']}/dashboard/")
    assert board["counts"] == {"tolerable": 9, "moderate": 4, "intolerable": 7}
    assert [sum(node["counts"].values()) for node in board["by_node"]] == [3, 15, 2]
    assert board["by_node"][0]["name"] == first
    scenarios = owner.list("lopa-scenarios", study=study["id"])
    rows = owner.list("rows", study=study["id"])
    intolerable = [row["id"] for row in rows if row["ratings"]["current"]["risk"] == "intolerable"]
    assert [each["row"] for each in scenarios] == intolerable
    frequencies = [each["result"]["mitigated_frequency"] for each in scenarios]
    assert frequencies == [1e-4, 1e-4, 1e-5, 1e-5, 1e-5, 1e-5, 1e-2]
    bands = {each["result"]["band"] for each in owner.list("screenings", study=study["id"])}
    assert bands == {"minor", "moderate", "critical"}


def test_an_imported_copy_is_screened_again_by_its_own_rules(owner):
    study = open_example(owner)
    owner.create("furia-models", study=study["id"], rules={"jet_fire": {"low/low": "high"}})
    archive = export_archive(Study.objects.get(pk=study["id"]))
    for screening in archive["records"]["screening"]:
        screening["result"] = {"risk": 0}
    archive["records"]["substance"][0]["reference"]["molar_mass"] = "damaged"
    copy = import_archive(owner.user, archive)
    for collection, field in (("screenings", "result"), ("substances", "reference")):
        old, new = ([each[field] for each in owner.list(collection, study=n)] for n in (study["id"], copy.id))
        assert old == new
