"""A file past a limit is refused by its bytes, and one within it is not."""

import re
import struct

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks import oversized
from importing.cells import surveying, surveying_excel
from importing.cells.sheet import column_letter
from importing.reading import ReadError, read_study
from tests.fuzzyrisk.cases import quick
from tests.reading.files import archive


def refusal(content):
    with pytest.raises(ReadError) as raised:
        read_study(content, "file")
    return raised.value.problem.code


@pytest.fixture
def unparsed(monkeypatch):
    for parser in ("workbook.CalamineWorkbook", "word.parse", "html_tables.etree", "markdown.read_html"):
        monkeypatch.setattr(f"importing.cells.{parser}", None)


@pytest.mark.parametrize("name", oversized.SMALL)
def test_a_sparse_or_repeated_sheet_is_refused(name, unparsed):
    make, code = oversized.SMALL[name]
    assert refusal(make()) == code


@pytest.mark.parametrize("name", oversized.FORMATS)
def test_a_wide_sheet_is_refused_unparsed(name, unparsed):
    assert refusal(oversized.table(name, 1, 501)) == "too_wide"


@pytest.mark.parametrize("name", ["ods", "Excel 2003 XML", "HTML"])
@pytest.mark.parametrize("block", [37, 2**20])
def test_rows_are_counted_exactly_wherever_the_blocks_end(name, block, monkeypatch):
    monkeypatch.setattr(surveying, "MAX_ROWS", 7)
    monkeypatch.setattr(surveying, "MEGABYTE", block)
    assert len(read_study(oversized.table(name, 7, 5), "file").study.rows) == 7
    assert refusal(oversized.table(name, 8, 5)) == "too_many_rows"


def test_a_far_cell_of_a_binary_sheet_is_refused(unparsed):
    row, cell = b"\0\x04" + struct.pack("<I", 90_000), b"\x05\x10" + struct.pack("<IId", 16_000, 0, 1)
    link = '<Relationship Id="a" Type="/worksheet" Target="worksheets/sheet1.bin"/>'
    members = {"xl/_rels/workbook.bin.rels": f"<Relationships>{link}</Relationships>"}
    assert refusal(archive(members | {"xl/worksheets/sheet1.bin": row + cell})) == "too_many_cells"


def test_a_text_that_excel_could_not_hold_is_refused_unparsed(unparsed):
    strings = [f"<si><t>{'é' * 32_768}</t></si>"]
    assert (
        refusal(oversized.xlsx(oversized.lines(1, 5, oversized.xlsx_line), strings=strings))
        == "text_too_long"
    )


def test_a_text_is_measured_in_characters():
    strings = [f"<si><t>{'&amp;é' * 16_000}</t></si>"]
    content = oversized.xlsx(oversized.lines(1, 5, oversized.xlsx_line), strings=strings)
    assert read_study(content, "file").study.rows[0].extra == {"Zq 0": "&é" * 16_000}


@quick
@given(st.integers(1, 16_384), st.integers(-30, 30), st.integers(0, 16_383))
def test_the_letters_of_the_first_columns(columns, near, far):
    letters = re.compile(surveying_excel._letters_of(columns))
    for column in (max(columns + near, 0), far):
        assert bool(letters.fullmatch(column_letter(column).encode())) == (column < columns)
