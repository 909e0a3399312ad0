"""The browser's reader of pasted blocks, against Python's csv module."""

import csv
import io

from hypothesis import given, settings
from hypothesis import strategies as st

CELLS = st.text(alphabet='a é"\t\n,', max_size=5)
BLOCKS = st.integers(2, 4).flatmap(
    lambda width: st.lists(st.lists(CELLS, min_size=width, max_size=width), min_size=1)
)


def test_blocks_are_read_as_spreadsheets_write_them_and_come_back_whole(visit):
    page = visit("/")
    module = page.evaluate_handle(
        "import(new URL('js/grid/blocks.js', document.querySelector('[rel=icon]').href))"
    )

    @settings(max_examples=60)
    @given(BLOCKS)
    def check(rows):
        written = io.StringIO()
        csv.writer(written, dialect="excel-tab").writerows(rows)
        assert module.evaluate("(blocks, text) => blocks.readBlock(text)", written.getvalue()) == rows
        assert module.evaluate("(blocks, rows) => blocks.readBlock(blocks.writeBlock(rows))", rows) == rows

    check()
