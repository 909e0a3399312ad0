"""Other methods, other languages, and lines that only look like something."""

from math import prod

import pytest

from importing.reading import ReadError, read_study
from tests.reading.files import (
    HEADER,
    SCENARIO,
    delimited,
    grid,
    outline,
    read_rows,
    read_with,
    warned,
    workbook,
)


def read(text, **choices):
    return read_rows(grid(text), **choices)


@pytest.mark.parametrize(
    ("header", "method"),
    [
        ("Nœud|Dérive|Causes possibles|Conséquences|Barrières existantes|Mesures proposées", "hazop"),
        ("Anlagenteil|Störung|Ursache(n)|Auswirkungen|Vorhandene Maßnahmen|Zusätzliche Maßnahmen", "hazop"),
        ("Knooppunt|Afwijking|Oorzaken|Gevolgen|Bestaande maatregelen|Aanbevelingen", "hazop"),
        ("Nodo|Deviazione|Cause|Conseguenze|Protezioni esistenti|Protezioni aggiuntive", "hazop"),
        ("Equipment_ID|Deviation|Root cause|Result|Engineered barriers|Planned barriers", "hazop"),
        (
            "Part of the plant|What can go wrong?|What could cause it?|What happens then?|Controls|Actions",
            "hazop",
        ),
        ("System|Topic|What if…?|Answer|Existing controls|Mitigation", "what_if"),
        ("Area|Hazard|Threat|Consequence|Barriers|Further actions", "hazid"),
        ("Procedure|Deviation|Cause|Consequence|Safeguards|Actions", "procedure"),
        ("Item|Failure mode|Cause of failure|End effect|Current controls|Recommended action", "fmea"),
    ],
)
def test_headers(header, method):
    study = read_rows([header.split("|"), [*SCENARIO, "Alarm", "Fit a trip"]]).study
    assert (study.method, outline(study)) == (method, [tuple(SCENARIO)])
    assert [each.text for each in (*study.safeguards, *study.recommendations)] == ["Alarm", "Fit a trip"]
    assert (study.rows[0].safeguards, study.rows[0].recommendations) == ([0], [0])


def test_an_effects_severity_serves_all_its_causes_and_the_rpn_is_checked():
    reading = read(
        """
        Item|Failure mode|Effect|S|Cause|O|Controls|Detection|RPN
        Pump|Leaks|Spill|7|Wear|4|Rounds|3|84
        ||||Dry run|2|Alarm|5|60
    """.rstrip()
    )
    ratings = [row.ratings["current"] for row in reading.study.rows]
    assert [(each.severity["overall"], each.likelihood, each.optional["detection"]) for each in ratings] == [
        ("7", "4", "3"),
        ("7", "2", "5"),
    ]
    assert warned(reading, "score_differs") == [(3, "I")]


LOPA_SHEETS = {
    "a column for each layer": "Cause|Initiating frequency|Effect|Ignition|BPCS|Alarm|Relief|MEL|SIF|TMEL\n"
    "Trip|0.1|Fire|50%|1|0.1|PSV-1 (0.01)|5E-5|0.1|1E-5",
    "pairs": "Cause|Frequency (/yr)|Effect|Modifiers|Probability|IPL 1|PFD 1|IPL 2|RRF 2|TMEL\n"
    "Trip|0.1|Fire|Ignition|0.5|LAH-1|0.1|PSV-1|100|1E-5",
    "down the page": "Consequence|Fire\nRisk tolerance criteria|Fatality||1E-5\nInitiating event|Trip||0.1\n"
    "Conditional modifiers|Ignition|0.5\nIndependent protection layers|LAH-1|0.1\n|PSV-1|0.01\n"
    "Safeguards (non-IPLs)|Rounds\nFrequency of mitigated consequence|||5E-5",
}


@pytest.mark.parametrize("name", LOPA_SHEETS)
def test_lopa_sheets(name):
    reading = read(LOPA_SHEETS[name])
    (row,) = reading.study.rows
    pfds = [reading.study.safeguards[index].pfd for index in row.lopa.layers]
    assert (row.lopa.initiating_frequency, [each.probability for each in row.lopa.modifiers], pfds) == (
        0.1,
        [0.5],
        [0.1, 0.01],
    )
    assert prod(pfds) * 0.05 == pytest.approx(5e-5)
    # 1e-5 a year is the target of the worst severity.
    assert (row.ratings["current"].severity, warned(reading, "frequency_differs")) == ({"overall": "5"}, [])
    assert reading.ledger.totals()["unaccounted"] == 0


def test_a_printed_frequency_shows_a_factor_that_was_missed():
    assert warned(
        read("Cause|IEF|Effect|Wind|PSV|MEL\nTrip|0.1|Fire|0.1|0.01|1E-4"), "frequency_differs"
    ) == [(2, "F")]


def test_a_lopa_sheet_goes_on_from_the_worksheets_rows():
    lopa = grid(
        "Initiating event|Initiating frequency|Consequence|IPL|PFD\nValve sticks|0.1|Overflow|LAH-1|0.1"
    )
    study = read_study(workbook({"HAZOP": [HEADER, SCENARIO], "LOPA": lopa}), "a").study
    assert (outline(study), study.rows[0].lopa.layers) == ([tuple(SCENARIO)], [0])


@pytest.mark.parametrize(
    "text", ["Scrubber (planned)", "Scrubber to be installed", "Proposed: scrubber", "Wäscher (geplant)"]
)
def test_a_planned_measure_is_never_a_safeguard(text):
    reading = read_with(["Safeguards"], [f"Planned maintenance\n{text}"])
    assert [
        [each.text for each in records]
        for records in (reading.study.safeguards, reading.study.recommendations)
    ] == [["Planned maintenance"], [text]]
    assert warned(reading, "measure_planned") == [(2, "E")]


@pytest.mark.parametrize(
    "texts", [("2.5 inch hose parts", "1.0 Tonnes lost"), ("3.7 cubic metres escape", "1.2 drums tip")]
)
def test_a_leading_quantity_stays(texts):
    assert (
        tuple(
            row[2]
            for row in outline(read_rows([HEADER, *([*SCENARIO[:2], each, "Spill"] for each in texts)]).study)
        )
        == texts
    )


def test_lower_case_and_header_like_lines_are_scenarios():
    lines = [
        [*SCENARIO, 3],
        ["", "", "pH probe fouls", "acid leaks"],
        ["Node 1", "Deviation 2", "Cause 2", "Consequence 2"],
    ]
    assert len(read_rows([[*HEADER, "S"], *lines]).study.rows) == 3


def test_levels_under_an_unknown_heading_are_pointed_out():
    assert warned(read_with(["Odds", "Pain"], [3, 4]), "column_may_rate") == [(1, "E"), (1, "F")]


def test_cross_references_go_by_the_files_numbers():
    reading = read(
        """
        Ref|Deviation|Cause|Consequence
        7.2|High level|Valve sticks|Overflow
        7.3|High pressure|See 7.2
        7.4|Low level|See 1.1
    """.rstrip()
    )
    first, second, third = reading.study.rows
    assert (second.same_as is first, third.same_as, warned(reading, "reference_unread")) == (
        True,
        None,
        [(4, "C")],
    )
    assert ([row.number for row in reading.study.rows], reading.study.numbering["frozen"]) == (
        ["7.2", "7.3", "7.4"],
        True,
    )


def test_a_banner_about_the_meeting_and_a_table_to_sign_are_no_scenarios():
    rows = [
        HEADER,
        SCENARIO,
        ["Meeting resumed"],
        ["", "", "Gauge fails", "Fire"],
        [],
        ["Name", "Role", "Signature"],
        ["A", "Chair"],
    ]
    assert [row[0::2] for row in outline(read_rows(rows).study)] == [
        ("Tank", "Valve sticks"),
        ("Tank", "Gauge fails"),
    ]


def test_one_correction_changes_one_column():
    headings = ["S", "L", "Safeguards", "S", "L", "Actions", "S", "L"]

    def meanings(**columns):
        return [
            each.meaning
            for each in read_with(headings, [4, 5, "Trip", 4, 3, "Test", 4, 2], columns=columns)
            .sheets[0]
            .columns
        ]

    for meaning in ("extra", "likelihood:after", "severity:current"):
        assert [
            at
            for at, pair in enumerate(zip(meanings(), meanings(L=meaning), strict=True))
            if pair[0] != pair[1]
        ] == [5]


def test_a_header_in_no_known_language_is_offered_for_mapping():
    rows = [["Raportti"], ["Osio", "Syy", "Seuraus", *"abcdefg"], ["Säiliö", "Venttiili", "Vuoto"]]
    with pytest.raises(ReadError) as raised:
        read_rows(rows)
    (sheet,) = raised.value.sheets
    assert (sheet.header_row, [each.name for each in sheet.columns[:3]]) == (2, rows[1][:3])
    assert outline(read_rows(rows, columns={"syy": "cause", "Seuraus": "consequence"}).study)[0][2:] == (
        "Venttiili",
        "Vuoto",
    )


def test_too_many_columns_are_refused_by_name():
    with pytest.raises(ReadError, match="more than 500 columns"):
        read_study(delimited([[*HEADER, *(f"Field {at}" for at in range(20_000))], SCENARIO]), "a")
