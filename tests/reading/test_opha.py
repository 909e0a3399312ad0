import json
from datetime import date

from importing.reading import Choices, read_study
from importing.reading.study import Factor, Lopa, Rating
from tests.reading.files import outline, warned

CRITERIA = {
    "Likelihoods": [
        {"ID": "l2", "Code": "H", "Frequency": "1"},
        {"ID": "l1", "Code": "L", "Frequency": "1E-2"},
    ],
    "Severities": [
        {"ID": "s2", "Code": "2", "Severity_Type": "Safety", "RM_Tmel": "1E-4"},
        {"ID": "s1", "Code": "1", "Severity_Type": "Safety", "RM_Tmel": "1E-2"},
        {"ID": "e2", "Code": "2", "Severity_Type": "Environment", "RM_Tmel": "1E-3"},
    ],
    "Risk_Rankings": [
        {"ID": "red", "Code": "R", "Priority": "1"},
        {"ID": "green", "Code": "G", "Priority": "2"},
    ],
    "Intersections": [
        {"Severity_ID": severity, "Likelihood_ID": likelihood, "Risk_Rank_ID": rank}
        for severity, likelihood, rank in [
            ("s1", "l1", "green"),
            ("s2", "l2", "red"),
            ("e2", "l2", "green"),
            ("gone", "l1", "red"),
        ]
    ],
}
CAUSE = {
    "Cause": "Valve sticks",
    "Frequency": "0.1",
    "Enabling_Events": [{"EE_Description": "Filling", "EE_Probability": "1"}],
}
CONSEQUENCE = {
    "Consequence": "Overflow",
    "Likelihood_ID": "l2",
    "Tmel": "1E-4",
    "Pha_Recommendation_IDs": [{"ID": "r"}],
}
CITED = {"Safeguard_IDs": [{"ID": "g"}, {"ID": "empty"}]}


def opha(deviation, settings=None, pfd="0.01", criteria=CRITERIA):
    document = {
        "Overview": {"Study_Name": "Farm", "Facility": "Harbour"},
        "Settings": settings or {},
        "Team_Members": [{"ID": "t", "Name": "Process lead", "Title": "Chair"}, {"ID": "empty", "Name": ""}],
        "Nodes": [{"Node_Description": "Tank", "Deviations": [{"Deviation": "High level", **deviation}]}],
        "Safeguards": [{"ID": "g", "Safeguard": "Trip LSH-1", "Is_Ipl": "true", "Pfd": pfd}],
        "Pha_Recommendations": [
            {"ID": "r", "Pha_Recommendation": "Test", "Pha_Recommendation_Due_Date": "03/04/2027"}
        ],
        "Parking_Lot": [{"ID": "p", "Parking_Lot_Issue": "Lighting"}],
        "Risk_Criteria": criteria,
    }
    return json.dumps(document).encode("utf-8-sig")


def read(deviation, settings=None, pfd="0.01", **choices):
    return read_study(opha(deviation, settings, pfd), "a.opha", Choices(**choices))


def cause_first(cause=None, **consequence):
    inner = CONSEQUENCE | CITED | {"Consequence_Severity_ID": "s2"} | consequence
    return {"Causes": [CAUSE | (cause or {}) | {"Consequences": [inner]}]}


def test_both_tree_orders_give_the_same_study():
    study = read(cause_first()).study
    assert (
        study
        == read(
            {"Consequences": [CONSEQUENCE | {"Safety_Severity_ID": "s2", "Causes": [CAUSE | CITED]}]}
        ).study
    )
    assert outline(study) == [("Tank", "High level", "Valve sticks", "Overflow")]
    assert (study.title, study.site, study.team) == ("Farm", "Harbour", "")
    assert [(each.name, each.discipline) for each in study.participants] == [("Process lead", "Chair")]
    assert study.rows[0].ratings == {"current": Rating("H", None, {"people": "2"})}
    assert study.rows[0].lopa == Lopa(0.1, [Factor("Filling", 1)], [], [0], 1e-4)
    assert study.recommendations[0].due == date(2027, 3, 4)


def test_an_untidy_matrix_is_read_with_warnings():
    reading = read(cause_first())
    assert (reading.study.preset, reading.study.matrix["cells"]) == (None, [["G", None], [None, "R"]])
    assert {warning.code for warning in reading.warnings} == {
        *("matrix_cells_conflict", "matrix_cells_missing", "matrix_entries_skipped", "matrix_assumed"),
        "section_skipped",
    }


def test_a_chosen_preset_replaces_the_matrix():
    study = read(cause_first(), matrix="iso-17776", levels={"likelihood": {"H": "E"}}).study
    assert study.rows[0].ratings["current"] == Rating("E", None, {"people": "II"})


def test_words_in_number_fields_are_kept():
    reading = read(cause_first({"Frequency": "often"}), pfd="good")
    row = reading.study.rows[0]
    assert (row.lopa.initiating_frequency, row.extra) == (None, {"Pfd": "good", "Frequency": "often"})
    assert len(warned(reading, "not_a_number")) == 2


def test_credits_become_probabilities():
    study = read(cause_first(), {"Lopa_Mode": "Implicit"}, pfd="2").study
    assert (study.safeguards[0].pfd, study.rows[0].lopa.enabling[0].probability) == (0.01, 0.1)


def test_a_hidden_factor_earns_no_credit():
    hidden = {"Column_Visibility": {"Nodes_Children": {"Causes_Children": {"Conditional_Modifiers": False}}}}
    reading = read(
        cause_first(Conditional_Modifiers=[{"CM_Description": "Ignition", "CM_Probability": "0.5"}]), hidden
    )
    assert reading.study.rows[0].lopa.modifiers == []
    assert warned(reading, "hidden_factor") == [(1, "Conditional Modifiers")]


def test_what_the_file_marks_as_unmet_disabled_or_proposed():
    links = {
        "Lopa_Recommendation_IDs": [{"ID": "n"}],
        "Alarp_Analysis": [{"Alarp_Analysis_Description": "Bund"}],
    }
    document = json.loads(opha(cause_first(**links)))
    document["Safeguards"][0]["Safeguard_Independent"] = "false"
    document["Lopa_Recommendations"] = [
        {"ID": "n", "Lopa_Recommendation": "SIF", "Lopa_Recommendation_Pfd": "0.01"}
    ]
    document["Nodes"].append(document["Nodes"][0] | {"Node_Description": "Old tank", "Disabled": "true"})
    reading = read_study(json.dumps(document).encode(), "a")
    study = reading.study
    assert ([node.title for node in study.nodes], len(warned(reading, "record_disabled"))) == (["Tank"], 1)
    assert (study.safeguards[0].unmet, study.recommendations[1].proposed_pfd) == (("independent",), 0.01)
    assert study.rows[0].alarp == "Bund"


def test_each_value_is_in_the_ledger():
    deviation = cause_first({"Cause_Type": "Human"}, Mel="1E-3", Pha_Comment_IDs=[])
    deviation["Causes"].append({"Cause": "Old line", "Disabled": "true"})
    reading = read(deviation, {"Lopa_Mode": "Explicit"})
    fates = {
        text: fate
        for ledger in reading.ledger.sheets[::-1]
        for line, of_line in zip(ledger.rows, ledger.fates(), strict=True)
        for text, fate in zip(line, of_line, strict=True)
    }
    expected = {
        "Farm": "title",
        "Valve sticks": "cause",
        "Human": "extra",
        "Filling": "enabling",
        "H": "likelihood",
    }
    expected |= {
        "1E-3": "passed:recalculated",
        "Old line": "passed:disabled",
        "Lighting": "passed:other_sheet",
    }
    expected |= {"Explicit": "passed:setting", "Chair": "team", "03/04/2027": "due", "R": "matrix"}
    assert {text: fates[text] for text in expected} == expected
    totals = reading.ledger.totals()
    assert totals["reasons"] == {"other_sheet": 1, "recalculated": 1, "setting": 1, "disabled": 2}
    # The overview 2, the team 2, the node 1, its scenario 10, the safeguard 3, the action 2, the criteria 17.
    assert (totals["field"] + totals["extra"], totals["unaccounted"]) == (37, 0)
