from datetime import date

import pytest

from importing.reading import ReadError, read_study
from tests.reading.files import HEADER, SCENARIO, read_rows, read_with, warned, workbook

FREQUENCY = "Frequency (per year)"


def current(reading):
    return [row.ratings["current"] for row in reading.study.rows]


def test_names_with_slips_settle_the_preset():
    header = ["Perigo", "Causas", "Efeitos", "Severidade", "Frequência", "Risco"]
    reading = read_rows([header, ["Vazamento", "Furo", "Poça", "Extremamente critca", "Remoto", "Moderado"]])
    assert (reading.study.method, reading.study.preset, reading.warnings) == ("apr", "apr-5x5", [])
    assert (current(reading)[0].likelihood, current(reading)[0].severity) == ("2", {"overall": "4"})


def test_bare_codes_warn_that_the_matrix_is_a_guess():
    assert warned(read_with(["S", "L"], [3, 4]), "matrix_guessed")
    assert not read_with(["S", "L"], [3, 4], matrix="apr-5x5").warnings


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("IV", "4"),
        ("4,0", "4"),
        ("Crítica", "4"),
        ("4 - Critical", "4"),
        ("2 - Critical", None),
        ("3 or 4", None),
        ("7", None),
    ],
)
def test_levels(text, code):
    reading = read_with(["Severity"], [text], matrix="process-5x5")
    assert current(reading)[0].severity.get("overall") == code
    assert current(reading)[0].unmatched == ({} if code else {"severity:overall": text})
    assert warned(reading, "level_unmatched") == ([] if code else [(2, "E")])


def test_an_opposite_is_not_a_slip():
    assert current(read_with(["Likelihood"], ["Infrequent"]))[0].likelihood is None


def test_printed_risks_are_checked():
    headings = ["Severity", "Frequency (years)", "Risk", "Fuzzy risk"]
    reading = read_with(headings, [2, 80, "M", "1,83"], [2, 80, "T", "1,83"], [2, 80, "M", "1,90"])
    assert (warned(reading, "risk_differs"), warned(reading, "fuzzy_differs")) == ([(3, "G")], [(4, "H")])


def test_a_risk_score_is_kept_as_an_extra_column():
    assert read_with(["S", "L", "Risk"], [3, 4, 12]).study.rows[0].extra == {"Risk": "12"}


def test_of_two_severities_the_worse_is_kept():
    reading = read_with(["Likelihood", "Severity", "Severity"], [3, 1, 2])
    assert (current(reading)[0].severity, warned(reading, "severity_conflict")) == (
        {"overall": "2"},
        [(2, "G")],
    )


def test_a_frequency_column_may_hold_levels_or_numbers():
    assert [rating.likelihood for rating in current(read_with(["Frequency"], [1], [4]))] == ["1", "4"]
    assert current(read_with(["Likelihood"], ["4.0e+00"], ["3e0"]))[0].likelihood == "4"
    numbers = read_with(["Frequency"], [1], ["0,1"], ["80 years"])
    assert [rating.frequency for rating in current(numbers)] == [1, 0.1, 0.0125]


@pytest.mark.parametrize(
    ("heading", "text"),
    [
        (FREQUENCY, "often"),
        (FREQUENCY, "-0.1"),
        (FREQUENCY, "0"),
        (FREQUENCY, "NaN"),
        (FREQUENCY, "1e9"),
        ("Frequency (years)", "0"),
    ],
)
def test_a_bad_number_fails_a_plain_sheet(heading, text):
    with pytest.raises(ReadError, match="Row 3, column E") as raised:
        read_with([heading], ["0.1"], [text])
    assert raised.value.sheets[0].columns[4].name == heading


def test_a_bad_number_on_a_form_is_kept_as_text():
    rows = [[*HEADER, FREQUENCY], [*SCENARIO, "often"], ["", "", "", "Fire", 1.125]]
    reading = read_study(workbook({"Sheet1": rows}, {"Sheet1": ["A2:A3"]}), "a")
    assert [(rating.frequency, rating.unmatched) for rating in current(reading)] == [
        (None, {"frequency": "often"}),
        (1.125, {}),
    ]
    assert warned(reading, "not_a_number") == [(2, "E")]


def test_an_ambiguous_number_is_never_guessed_silently():
    alone = read_with(["Frequency (years)"], ["8.000"], ["TBD"])
    assert (current(alone)[0].frequency, warned(alone, "number_ambiguous")) == (None, [(2, "E")])
    assert warned(alone, "number_pending") == [(3, "E")]
    in_company = read_with(["Frequency (years)"], ["8.000"], ["12,5"])
    assert (current(in_company)[0].frequency, warned(in_company, "number_guessed")) == (1 / 8000, [(2, "E")])


def test_the_order_of_a_date_comes_from_its_column_or_warns():
    def read(*dates, **choices):
        reading = read_with(["Action", "Due"], *([f"Do {text}", text] for text in dates), **choices)
        return reading.study.recommendations[0].due, warned(reading, "date_ambiguous")

    assert read("04/03/2027") == (date(2027, 3, 4), [(2, "F")])
    assert read("04/03/2027", "12/25/2027") == (date(2027, 4, 3), [])
    assert read("04/03/2027", day_first=False) == (date(2027, 4, 3), [])


def test_what_is_no_date_or_status_is_kept():
    study = read_with(["Action", "Due", "Status"], ["Test", "next stop", "parked"]).study
    assert study.rows[0].extra == {"Due": "next stop", "Status": "parked"}
    assert study.extra_columns == ["Due", "Status"]


@pytest.mark.parametrize(
    ("cell", "items"),
    [
        ("Alarm; trip (high; low)", ["Alarm", "trip (high; low)"]),
        ("- Relief valve PSV-1 - Alarm", ["Relief valve PSV-1", "Alarm"]),
        ("1) Alarm 2) Trip", ["Alarm", "Trip"]),
        ("Alarm that sounds in\nthe control room\nBund", ["Alarm that sounds in\nthe control room", "Bund"]),
        ("1.5 m bund wall", ["1.5 m bund wall"]),
        ("2-way valve", ["2-way valve"]),
        ("Não existem salvaguardas.", []),
    ],
)
def test_lists_of_safeguards(cell, items):
    assert [safeguard.text for safeguard in read_with(["Safeguards"], [cell]).study.safeguards] == items


def test_as_above_repeats_a_whole_list():
    study = read_with(["Safeguards"], ["Alarm\nBund"], ["idem"], ["ALARM."]).study
    assert [row.safeguards for row in study.rows] == [[0, 1], [0, 1], [0]]


def test_recommendations_keep_their_numbers_and_are_recorded_once():
    cells = ["R7: Test the trip\nR9: Log it", "Ops\nLab"], ["R7", ""], ["R-101: reline it", "Ops"]
    study = read_with(["Recommendations", "Owner"], *cells).study
    assert [(item.number, item.text, item.owner) for item in study.recommendations] == [
        (7, "Test the trip", "Ops"),
        (9, "Log it", "Lab"),
        (None, "R-101: reline it", "Ops"),
    ]
    assert study.rows[1].recommendations == [0]


def test_one_pfd_is_not_given_to_several_safeguards():
    reading = read_with(["Safeguards", "PFD"], ["Alarm; Trip", "0.01"])
    assert [safeguard.pfd for safeguard in reading.study.safeguards] == [None, None]
    assert warned(reading, "list_mismatch") == [(2, "F")]
