import re

from hypothesis import given
from hypothesis import strategies as st

from importing.languages.screening import Screen
from tests.fuzzyrisk.cases import quick

ATOMS = st.sampled_from([*"aab -1_é", "ab", r"\?", r"\w", "[ab]", "."])
EDGES = st.sampled_from([r"\b", r"\B", "^", "$", "(?!a)", "(?<=b)"])
PATTERNS = st.recursive(
    ATOMS | EDGES,
    lambda inner: (
        st.lists(inner, min_size=2, max_size=4).map("".join)
        | st.tuples(st.lists(inner, min_size=1, max_size=3), st.sampled_from(["", "", "?", "+"])).map(
            lambda each: f"(?:{'|'.join(each[0])}){each[1]}"
        )
    ),
    max_leaves=8,
)


@quick
@given(st.lists(PATTERNS, max_size=4), st.lists(st.text("aab -1_é?", max_size=6), min_size=20, max_size=20))
def test_it_finds_what_a_search_finds(patterns, texts):
    screen = Screen(dict(enumerate(patterns)))
    for text in texts:
        assert screen.found_in(text) == [at for at, each in enumerate(patterns) if re.search(each, text)]
