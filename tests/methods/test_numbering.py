from itertools import product

from hypothesis import given
from hypothesis import strategies as st

from hazop.methods.numbering import LEVELS, Pattern, PatternError

_PARTS = [f"{{{name}{style}}}" for name in (*LEVELS, "n") for style in ("", ":02", ":A")] + list("-.1A{}")


@given(st.lists(st.sampled_from(_PARTS), max_size=7).map("".join))
def test_a_pattern_that_is_accepted_gives_no_two_rows_one_number(text):
    try:
        pattern = Pattern("row", text)
    except PatternError:
        return
    labels, counts = [], {}
    for place in product((1, 2, 11, 27), repeat=4):
        count = counts[place[: pattern.depth]] = counts.get(place[: pattern.depth], 0) + 1
        if count < 100:
            labels.append(pattern.filled(dict(zip(LEVELS, place, strict=True)) | {"n": count}))
    assert len(set(labels)) == len(labels)
