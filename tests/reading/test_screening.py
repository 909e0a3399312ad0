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
@given(PATTERNS, st.lists(st.text("aab -1_é?", max_size=6), min_size=20, max_size=20))
def test_no_text_that_matches_is_passed_over(pattern, texts):
    screen = Screen([pattern])
    assert all(screen.may_match(text) for text in texts if re.search(pattern, text))


def test_a_text_without_the_words_of_any_pattern_is_passed_over():
    screen = Screen([r"\b(?:to|will) be (?:fitted|added)\b", r"\?|^no "])
    assert not screen.may_match("non-return valve to the north")
    assert Screen([r"\d+"]).may_match("anything")
