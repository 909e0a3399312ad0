"""The quick ways through a long sheet read it as the thorough ones do."""

import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from importing.reading import read_study
from importing.reading.outline import OutlineReader
from importing.reading.plain_safeguards import PlainSafeguards
from importing.reading.ratings import RatingReader
from tests.fuzzyrisk.cases import quick

MEASURES = [
    "Bund",
    "Trip LSH-1",
    "None",
    "Ditto",
    "Fit a trip",
    "Bund.",
    "and a horn",
    "Alarm ",
    "Bund. Add a trip",
    "As above plus Foam",
    "Bund · Foam",
    "Alarm (bypassed)",
]
COLUMNS = {
    "Node": st.sampled_from(["", "", "", "1 Tank", "1 Tank", "2 Tank"]),
    "Deviation": st.sampled_from(["", "", "", "No flow", "No flow", "NO FLOW", "More flow"]),
    "Cause": st.sampled_from(["", "Pump stops and", "Valve shuts", "seizes", "No credible cause", "See 1.1"]),
    "Consequence": st.sampled_from(["", "Spill", "Spill", "Fire of", "the tank", "See 1.1", "None"]),
    "Safeguards": st.lists(st.sampled_from(MEASURES), max_size=3).map("\n".join),
    "Notes": st.sampled_from(["", "", "", "Seen"]),
    "Likelihood": st.sampled_from(["", "2", "2", "?"]),
    "Severity": st.sampled_from(["", "4", "4"]),
    "Frequency (1/yr)": st.sampled_from(["", "", "0.001", "TBD", "1,250"]),
}


@quick
@given(st.lists(st.tuples(*COLUMNS.values()), min_size=6, max_size=14))
def test_a_sheet_reads_the_same_without_them(lines):
    text = io.StringIO()
    csv.writer(text).writerows([COLUMNS, ["1 Tank", "No flow", "Leak", "Spill"], *lines])

    def read():
        reading = read_study(text.getvalue().encode(), "sheet.csv")
        return reading.study, reading.warnings, reading.levels, reading.ledger.totals()

    quickly = read()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(OutlineReader, "_read_plain_line", lambda *_: False)
        patch.setattr(PlainSafeguards, "__missing__", lambda *_: [])
        patch.setattr(RatingReader, "read", lambda *given: RatingReader._read_afresh(*given)[0])
        assert read() == quickly
