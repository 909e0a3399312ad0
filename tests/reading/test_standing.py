"""Only what is in place becomes a safeguard."""

import pytest

from tests.reading.files import read_with, warned


def measures(reading):
    study = reading.study
    return [each.text for each in study.safeguards], [each.text for each in study.recommendations]


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("Provide a second pump", "measure_planned"),
        ("LSHH-4 on order", "measure_planned"),
        ("Scrubber, planned for 2031", "measure_planned"),
        ("Sensor de nível em fase de instalação", "measure_planned"),
        ("Überfüllsicherung nachrüsten", "measure_planned"),
        ("Soupape pas encore montée", "measure_planned"),
        ("None - we rely on the operator", "measure_absent"),
        ("No relief valve", "measure_absent"),
        ("LSH-4 (bypassed)", "measure_absent"),
        ("Deluge is out of service", "measure_absent"),
        ("PSV-2 fora de operação", "measure_absent"),
        ("Alarma fuera de servicio", "measure_absent"),
        ("Gaswarnanlage außer Betrieb", "measure_absent"),
        ("Niveaualarm overbrugd", "measure_absent"),
        ("Allarme non funzionante", "measure_absent"),
        ("Not shown on the drawing", "measure_unsure"),
        ("Bund?", "measure_unsure"),
        ("Trip, to be confirmed", "measure_unsure"),
    ],
)
def test_what_is_not_in_place_is_no_safeguard(text, code):
    reading = read_with(["Safeguards"], [f"Bund wall\n{text}"])
    is_planned = code == "measure_planned"
    assert measures(reading) == (["Bund wall"], [text] * is_planned)
    assert reading.study.rows[0].extra == ({} if is_planned else {"Safeguards": text})
    assert warned(reading, code) == [(2, "E")]


@pytest.mark.parametrize(
    "text",
    [
        "No flow alarm FAL-1",
        "No smoking rule",
        "Non-return valve",
        "Bypass locked closed",
        "Trip that cannot be bypassed",
        "Planned maintenance",
        "Check valve",
        "Spool is removed before entry",
        "Operator action: close the inlet",
        "Relief valve. Tested each year",
    ],
)
def test_what_only_sounds_so_is_one(text):
    reading = read_with(["Safeguards"], [text])
    assert (measures(reading), reading.warnings) == (([text], []), [])


@pytest.mark.parametrize("text", ["PSV-1 is undersized", "No flanges indoors"])
def test_one_that_may_not_do_its_job_is_reported_in_each_row(text):
    reading = read_with(["Safeguards"], [text], [text])
    assert measures(reading) == ([text], [])
    assert warned(reading, "measure_weak") == [(2, "E"), (3, "E")]


@pytest.mark.parametrize("heading", ["Safeguards", "Existing / proposed controls"])
def test_labels_divide_a_cell(heading):
    reading = read_with([heading], ["Existing:\n- Bund\n- Alarm\nProposed:\n- Trip\n- Scrubber"])
    assert measures(reading) == (["Bund", "Alarm"], ["Trip", "Scrubber"])


def test_a_sentence_that_asks_for_more_is_a_recommendation():
    assert measures(read_with(["Safeguards"], ["Bund. Consider a trip"])) == (["Bund."], ["Consider a trip"])


@pytest.mark.parametrize(
    ("heading", "yes", "no"), [("In place?", "Y", "N"), ("Status", "Working", "Out of service")]
)
def test_a_column_says_which_are_in_place(heading, yes, no):
    reading = read_with(["Safeguards", "Type", heading], ["Bund", "Passive", yes], ["Trip", "Active", no])
    assert measures(reading) == (["Bund"], [])
    assert warned(reading, "measure_absent") == [(3, "E")]


def test_a_note_that_tells_of_a_fault_is_reported():
    reading = read_with(["Safeguards", "Notes"], ["FAL-1", "Out of service since May"], ["Bund", "None"])
    assert warned(reading, "fault_noted") == [(2, "F")]


@pytest.mark.parametrize("text", ["As above plus Deluge", "As above\nDeluge"])
def test_as_above_may_have_more_after_it(text):
    reading = read_with(["Safeguards"], ["Bund"], [text])
    assert (measures(reading), reading.study.rows[1].safeguards) == ((["Bund", "Deluge"], []), [0, 1])


def test_mitigation_beside_prevention_is_in_place():
    assert measures(read_with(["Prevention", "Mitigation"], ["LAH-1", "Deluge system"])) == (
        ["LAH-1", "Deluge system"],
        [],
    )
