import json
from contextlib import suppress
from datetime import date

from hypothesis import given, settings
from hypothesis import strategies as st

from importing.reading import ReadError, read_study
from importing.reading.dates import readings_of
from importing.reading.lists import split_list
from importing.reading.numbers import read_number
from tests.reading.files import HEADER, delimited, workbook

quick = settings(derandomize=True, max_examples=100, deadline=None, database=None)

HEADINGS = [
    "Position",
    "No.",
    *HEADER,
    "S",
    "L",
    "Risk",
    "Frequency",
    "Safeguards",
    "PFD",
    "Actions",
    "Due",
    "Before",
    "CM",
    "",
]
CELLS = [
    "",
    "",
    "1",
    "1.1",
    "3",
    "0,1",
    "-",
    "•",
    "idem",
    "Node 2",
    "PE.II",
    "No credible cause",
    "a\nb",
    "R1",
    "²",
    "Cause",
    "Signature",
]
KEYS = [
    "Nodes",
    "Deviations",
    "Causes",
    "Consequences",
    "Cause",
    "Frequency",
    "Safeguard_IDs",
    "ID",
    "Likelihood_ID",
]
JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.sampled_from(CELLS),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.sampled_from(KEYS), inner, max_size=3),
    max_leaves=8,
)
WORKBOOK = workbook({"Sheet1": [HEADER, HEADER[::-1]]})


def read_or_refuse(content):
    with suppress(ReadError):
        for warning in read_study(content, "a").warnings:
            assert str(warning)


@quick
@given(
    st.sampled_from([b"", b"PK\x03\x04", b"\xff\xfe", b"<table><tr>", b'{"', b"Cause,Effect\n"]), st.binary()
)
def test_any_bytes_are_read_or_refused(start, rest):
    read_or_refuse(start + rest)


@quick
@given(st.integers(0, len(WORKBOOK) - 1), st.binary(min_size=1, max_size=1))
def test_a_damaged_workbook_is_read_or_refused(at, byte):
    read_or_refuse(WORKBOOK[:at] + byte + WORKBOOK[at + 1 :])


@quick
@given(
    st.lists(st.sampled_from(HEADINGS), max_size=8),
    st.lists(st.lists(st.sampled_from(CELLS), max_size=10), max_size=6),
)
def test_any_grid_is_read_or_refused(headings, lines):
    read_or_refuse(delimited([[*headings, "Cause", "Effect"], *lines]))


@quick
@given(JSON)
def test_any_json_is_read_or_refused(value):
    node = {"Deviations": [value, {"Causes": [value]}]}
    read_or_refuse(json.dumps({"Nodes": [value, node], "Risk_Criteria": value, "Safeguards": value}).encode())


@quick
@given(
    st.dates(date(2000, 1, 1), date(2099, 12, 31)),
    st.sampled_from(
        ["%Y-%m-%d", "%d/%m/%Y", "%d.%m.%y", "%d-%b-%y", "%B %d, %Y", "%Y%m%d", "%Y-%m-%dT00:00:00Z"]
    ),
)
def test_date_spellings(day, spelling):
    assert readings_of(day.strftime(spelling))[0] == day


@quick
@given(st.floats(1e-12, 1e3), st.sampled_from(".,"), st.sampled_from(["{!r}", "{:.17E}"]))
def test_a_frequency_is_read_exactly_or_not_at_all(value, mark, spelling):
    number = read_number(spelling.format(value).replace(".", mark), "frequency")
    assert number in ((value, ""), (None, "number_ambiguous"))


@quick
@given(
    st.lists(st.sampled_from(["Alarm", "PSV-1 at 1.5 bar", "Trip; manual"]), min_size=1),
    st.sampled_from(["{}. ", "{}) ", "• ", "- "]),
)
def test_marked_lists_split_into_their_items(items, marker):
    cell = "\n".join(marker.format(number) + item for number, item in enumerate(items, 1))
    assert [item for _, item in split_list(cell, lines=True, semicolons=True)] == items
