"""The worksheets in our own xlsx and CSV import back unchanged."""

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from hazop.extensions import EXAMPLES
from hazop.models import CRITERIA
from hazop.services.studies import new_study
from tests.importing.studies import archive_of, draw_study, furnish
from tests.importing.test_api import imported

CARRIED = {
    "study": ("title", "method", "site", "scope", "team", "assumptions", "matrix", "matrix_definition"),
    "node": ("title", "design_intent", "boundaries", "operating_conditions", "drawings", "position"),
    "deviation": ("text", "guide_word", "parameter", "status", "notes", "position"),
    "cause": ("text", "position"),
    "row": ("consequence", "detection", "notes", "alarp", "ratings", "unplaced_levels", "extra", "position"),
    "safeguard": ("text", "tag", "pfd"),
    "recommendation": ("number", "text", "owner", "due", "status", "response"),
}


def worksheet_of(study_id):
    archive = archive_of(study_id)
    records = archive["records"] | {"study": [archive["study"] | {"key": ""}]}
    kept = {
        kind: {each["key"]: {name: each[name] for name in names} for each in records[kind]}
        for kind, names in CARRIED.items()
    }
    for row in records["row"]:
        # A workbook holds a number to 16 digits.
        for rating in row["ratings"].values():
            rating["frequency"] = rating["frequency"] and f"{rating['frequency']:.12e}"
        for kind in ("safeguard", "recommendation"):
            # Two safeguards that are alike in everything are one to a sheet.
            cited = {repr(kept[kind][key]): None for key in row[f"{kind}s"]}
            kept["row"][row["key"]][kind] = list(cited)
    return {kind: list(kept[kind].values()) for kind in ("study", "node", "deviation", "cause", "row")}


def lopa_of(owner, study_id):
    results = [each["result"] for each in owner.list("lopa-scenarios", study=study_id)]
    figures = ("mitigated_frequency", "rrf", "remaining_rrf")
    return [
        (each["sil"], each["meets_target"], *(each[name] and f"{each[name]:.10e}" for name in figures))
        for each in results
    ]


def comes_back(owner, study_id, format_name, language="en"):
    exported = owner.call("GET", f"studies/{study_id}/export/{format_name}/?language={language}")
    assert exported.status == 200
    answer = imported(owner, exported.content, "export")
    copy = worksheet_of(answer["study"])
    for kind, records in worksheet_of(study_id).items():
        for theirs, ours in zip(copy[kind], records, strict=True):
            assert theirs == ours
    assert lopa_of(owner, answer["study"]) == lopa_of(owner, study_id)
    return [each for each in answer["warnings"] if "JSON export" not in each]


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_example(owner, name):
    with new_study(owner.user, EXAMPLES[name].values()) as writer:
        EXAMPLES[name].fill(writer)
    assert comes_back(owner, writer.study.id, "xlsx") == []
    assert comes_back(owner, writer.study.id, "csv", "pt-br") == []


@pytest.mark.parametrize(("format_name", "language"), [("xlsx", "pt-br"), ("csv", "en")])
def test_an_edited_matrix_and_levels_kept_as_text(owner, study, format_name, language):
    row = furnish(owner, study)
    matrix = study["matrix_definition"]
    matrix["cells"][1][4] = "intolerable"
    matrix["categories"] += [{"code": "cost", "name": "Lost output"}, {"code": "hse", "name": "Safety"}]
    matrix["severities"][4]["code"] = "5*"
    owner.update("studies", study, matrix_definition=matrix)
    before = {"before": {"severity": {"cost": "5*", "hse": "1", "people": "2"}}}
    unplaced = {"before": {"likelihood": "Often"}, "after": {"severity": "Huge"}}
    owner.update("rows", row, ratings=before, unplaced_levels=unplaced, alarp="Costs more than it saves")
    assert len(comes_back(owner, study["id"], format_name, language)) == 2


@pytest.mark.parametrize(("format_name", "language"), [("xlsx", "en"), ("csv", "pt-br")])
def test_every_rule_of_credit_gives_the_same_answer(owner, study, format_name, language):
    def layer(text, pfd, **more):
        return owner.create("safeguards", study=study["id"], text=text, pfd=pfd, criteria=CRITERIA, **more)

    capped = layer("Horn", 0.01, layer_type="alarm")
    untyped = layer("Fence", 0.5)
    loops = [layer(name, 0.1, layer_type="control_loop") for name in ("Inflow", "Outflow")]
    dependent = layer("Cut-out", 0.1, equipment="Gauge 7")
    justified = layer("Flap", 0.2, layer_type="check_valve")
    function = layer("Trip", 0.001, layer_type="sif")
    layers = [each["id"] for each in (capped, untyped, *loops, dependent, justified)]
    owner.add_row(study["id"], safeguards=layers)
    row = owner.add_row(study["id"], ratings={"current": {"severity": {"overall": "4"}}})
    scenario = owner.create(
        "lopa-scenarios",
        row=row["id"],
        initiating_frequency=2,
        layers=layers,
        sif=function["id"],
        cause_tags="Gauge 7",
        control_system_is_cause=True,
        justifications={justified["id"]: "Tested yearly"},
    )
    # 2 × 0.1 (the alarm's cap) × 0.5 × 0.1 (one loop) × 0.2
    assert scenario["result"]["mitigated_frequency"] == pytest.approx(0.002)
    assert comes_back(owner, study["id"], format_name, language) == []


@settings(max_examples=15, phases=[Phase.generate])
@given(st.data(), st.sampled_from(["xlsx", "csv"]), st.sampled_from(["en", "pt-br"]))
def test_any_worksheet(owner, data, format_name, language):
    characters = st.characters(categories=["L", "N", "P", "S"]) | st.sampled_from(" \n\"';,•")
    comes_back(owner, draw_study(owner.user, data, characters).id, format_name, language)


@pytest.mark.parametrize(("name", "language"), [("separator", "en"), ("fmea", "pt-br")])
def test_the_word_report_brings_back_the_worksheet(owner, name, language):
    with new_study(owner.user, EXAMPLES[name].values()) as writer:
        EXAMPLES[name].fill(writer)
    report = owner.call("GET", f"studies/{writer.study.id}/export/docx/?language={language}").content
    copy = imported(owner, report, "report")["study"]

    def rows(study_id):
        names = ("number", "node_title", "deviation_text", "cause_text", "consequence", "notes")
        return [
            (
                *(row[name] for name in names),
                len(row["safeguards"]),
                len(row["recommendations"]),
                {
                    stage: (each["likelihood"], each["severity"], each["risk"])
                    for stage, each in row["ratings"].items()
                    if each
                },
            )
            for row in owner.list("rows", study=study_id)
        ]

    for theirs, ours in zip(rows(copy), rows(writer.study.id), strict=True):
        assert theirs == ours
