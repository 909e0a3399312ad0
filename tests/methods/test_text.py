import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hazop.methods.text import equipment_tag, fold, fold_all
from tests.fuzzyrisk.cases import quick


def test_fold_drops_case_accents_and_spacing():
    assert fold(" VAZÃO\u00a0de  Óleo\nna sucção ") == "vazao de oleo na succao"


@quick
@given(st.text("aãáAÃçÇéÊoõ1- \t\n"))
def test_fold_is_stable(text):
    assert fold(text) == fold(fold(text)) == fold(text.upper()) == fold(unicodedata.normalize("NFD", text))


@pytest.mark.parametrize(
    ("text", "tag"),
    [
        ("Relief valve PSV-101A.", "PSV-101A"),
        ("LSH-10-01 trips; test LSH-10-01 yearly", "LSH-10-01"),
        ("PSH-1 closes XV-2", ""),
        ("Operator rounds", ""),
        ("Relief valve sized per API-520", ""),
        ("PSV-101 sized per API-520 and inspected under NR-13", "PSV-101"),
        ("SIL-2 trip PSHH-7", "PSHH-7"),
    ],
)
def test_equipment_tag(text, tag):
    assert equipment_tag(text) == tag


@quick
@given(st.lists(st.text("aÃΣİ\u0301\0 \t\n\x1c\x85\xa0\u2003\u3000", max_size=8), max_size=6))
def test_folding_many_texts_is_folding_each(texts):
    assert [*fold_all(texts)] == [*map(fold, texts)]
