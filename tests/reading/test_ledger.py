"""Every cell that holds anything is accounted for, and the account is true."""

import re
from collections import Counter
from contextlib import suppress

from hypothesis import given, settings
from hypothesis import strategies as st

from importing.reading import ReadError, read_study
from importing.reading.ledger import UNACCOUNTED, outcome_of
from tests.reading.files import HEADER, SCENARIO, delimited, workbook

HEADINGS = [
    *(
        "No.",
        "Node",
        "Node no.",
        "Design intent",
        "Guide word",
        "Parameter",
        "Deviation",
        "Safeguards",
        "PFD",
    ),
    *("S", "L", "Risk", "Recommendations", "Owner", "Due", "Status", "Notes", "Deviation notes", "Shift", ""),
    *("Proposed controls", "Detection", "Initiating frequency", "IPL", "Modifiers", "Study title"),
]
# "@" becomes a word that no other cell has.
CELLS = [
    "",
    "",
    "",
    "@",
    "@",
    "Word @",
    "1. @\n2. @",
    "@; @",
    "3",
    "0.1",
    "n/a",
    "-",
    "#N/A",
    "No credible cause",
    "See 1.1",
]
LINES = [
    ["Node 2: @"],
    ["Note: @"],
    ["Prepared by", "@"],
    [],
    ["@"],
    ["Design intent:", "@"],
    ["Total", "", "3"],
]
WORD = re.compile(r"Zq[a-z]+")


def with_words(rows):
    letters = (f"Zq{first}{second}x" for first in "bcdfghjklmnpqrstvw" for second in "bcdfghjklmnpqrstvw")
    return [[re.sub("@", lambda _: next(letters), cell) for cell in row] for row in rows]


@st.composite
def sheets(draw):
    header = draw(
        st.permutations([*draw(st.lists(st.sampled_from(HEADINGS), max_size=7)), "Cause", "Consequence"])
    )
    scenario = st.lists(st.sampled_from(CELLS), min_size=len(header), max_size=len(header))
    above = draw(st.lists(st.sampled_from(LINES), max_size=2))
    below = draw(st.lists(scenario | scenario | st.sampled_from([*LINES, header]), min_size=1, max_size=6))
    return with_words([*above, header, *below])


@settings(derandomize=True, max_examples=200, deadline=None, database=None)
@given(sheets())
def test_each_cell_is_in_the_study_or_is_passed_over_for_a_reason(rows):
    with suppress(ReadError):
        reading = read_study(delimited(rows), "a")
        (ledger,) = reading.ledger.sheets
        fates, kept = [*ledger.fates()], repr(reading.study) + repr(reading.study.columns)
        warned = " ".join(map(str, reading.warnings))
        for row, of_row in zip(rows, fates, strict=False):
            for text, fate in zip(row, of_row, strict=False):
                assert bool(text) == bool(fate)
                assert fate != UNACCOUNTED
                for word in WORD.findall(text):
                    is_quoted = word in warned or (outcome_of(fate) == "passed_over" and "…" in warned)
                    assert word in kept or is_quoted, (text, fate)
        assert ledger.totals() == Counter(fate for line in fates for fate in line if fate)
        assert reading.ledger.totals()["cells"] == sum(bool(text) for row in rows for text in row)


def test_the_totals():
    rows = [
        ["Plant review"],
        [*HEADER, "Safeguards", "Notes", "Shift"],
        [*SCENARIO, "none", "Check", "Night"],
        [],
        ["Prepared by", "A"],
    ]
    reading = read_study(workbook({"HAZOP": rows, "Lists": [["a", "b"]]}, {"HAZOP": ["A1:D1"]}), "a")
    assert reading.ledger.totals() == {
        **{"cells": 19, "field": 4, "extra": 1, "note": 1, "passed_over": 13, "unaccounted": 0},
        "reasons": {"header": 7, "banner": 1, "signature": 2, "other_sheet": 2, "says_nothing": 1},
    }
