"""A study goes out to Open-PHA and comes back."""

import json

import pytest

from hazop.extensions import EXAMPLES
from hazop.models import CRITERIA
from hazop.services.studies import new_study
from importing.reading import read_study
from reports.opha import left_out, write_opha
from tests.importing.studies import archive_of
from tests.importing.test_api import imported
from tests.importing.test_round_trip import lopa_of, worksheet_of
from tests.reading.test_samples import FOLDER


def kept(study_id):
    sheet = worksheet_of(study_id)
    for row in sheet["row"]:
        del row["extra"], row["unplaced_levels"]
    del sheet["study"][0]["team"]
    return sheet


@pytest.mark.parametrize("name", [name for name in EXAMPLES if name != "separator"])
def test_an_example_comes_back(owner, name):
    with new_study(owner.user, EXAMPLES[name].values()) as writer:
        EXAMPLES[name].fill(writer)
    answer = imported(owner, write_opha(archive_of(writer.study.id)), "a.opha")
    assert kept(answer["study"]) == kept(writer.study.id)
    assert lopa_of(owner, answer["study"]) == lopa_of(owner, writer.study.id)


@pytest.fixture
def exported(owner, study):
    valve = owner.create(
        "safeguards", study=study["id"], text="PSV-1 <set> & sealed", pfd=0.01, criteria=CRITERIA
    )
    for frequency, layers in ((0.1, [valve["id"]]), (0.5, [])):
        rating = {"current": {"frequency": 0.02, "severity": {"people": "2", "assets": "4"}}}
        row = owner.add_row(study["id"], ratings=rating, safeguards=[valve["id"]], alarp="Too costly")
        owner.create("lopa-scenarios", row=row["id"], initiating_frequency=frequency, layers=layers)
    return json.loads(write_opha(archive_of(study)))


def test_open_pha_s_own_fields_give_the_same_figures(exported):
    del exported["Guideword"]
    study = read_study(json.dumps(exported).encode(), "a").study
    assert [(row.ratings["current"].likelihood, row.ratings["current"].severity) for row in study.rows] == [
        ("4", {"assets": "4"})
    ] * 2
    assert [
        (
            row.lopa.initiating_frequency,
            [study.safeguards[at].pfd for at in row.lopa.layers],
            row.lopa.tolerable_frequency,
        )
        for row in study.rows
    ] == [(0.1, [0.01], 1e-4), (0.5, [], 1e-4)]
    assert (study.safeguards[0].text, study.rows[0].alarp) == ("PSV-1 <set> & sealed", "Too costly")
    assert study.matrix["cells"][4] == ["moderate", "moderate", "intolerable", "intolerable", "intolerable"]


def test_an_edit_in_open_pha_outranks_the_supplement(exported):
    first = exported["Nodes"][0]["Deviations"][0]["Causes"][0]
    first["Consequences"][0]["Consequence_Severity_ID"] = "severityasset5"
    rows = read_study(json.dumps(exported).encode(), "a").study.rows
    assert [row.ratings["current"].severity for row in rows] == [
        {"assets": "5"},
        {"people": "2", "assets": "4"},
    ]


def test_what_the_format_cannot_hold_is_listed(exported, study):
    losses = left_out(archive_of(study))
    assert "Ratings by category: only the one that governs is written" in losses
    assert all(each in exported["Overview"]["General_Notes"] for each in losses)


@pytest.mark.skipif(not FOLDER.is_dir(), reason="the sample files are absent")
def test_it_has_every_field_of_open_pha_s_blank_study(exported):
    def missing(theirs, ours, path):
        if isinstance(theirs, list) and theirs:
            return missing(theirs[0], ours[0], path)
        if not isinstance(theirs, dict) or path.endswith("Column_Widths"):
            return []
        return [
            each
            for name in theirs
            for each in (
                missing(theirs[name], ours[name], f"{path}.{name}") if name in ours else [f"{path}.{name}"]
            )
        ]

    assert missing(json.loads((FOLDER / "template-rev39.opha").read_text("utf-8-sig")), exported, "") == []
