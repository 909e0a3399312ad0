from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lopa.methods.credit import CRITERIA, KINDS, Layer, credit_layers
from lopa.methods.findings import InputError
from lopa.methods.libraries import INITIATING_EVENTS, LAYERS, annual_frequency


def layer(key, kind="other", pfd=0.1, tags=()):
    return Layer(key, pfd, kind, tags, CRITERIA)


LOOPS = [layer(key, "control_loop") for key in (1, 2, 3)]
# The last layer of each case breaks the rule.
CASES = [
    ("criteria_unconfirmed", [Layer(1, 0.1, criteria=CRITERIA[:3])], {}),
    *(
        ("not_a_layer", [layer(1, kind)], {})
        for kind in ("training", "procedure", "inspection", "maintenance")
    ),
    ("lone_check_valve", [layer(1, "check_valve")], {}),
    ("shares_tag_with_cause", [layer(1, tags=("LT-101",))], {"cause_tags": ["lt 101"]}),
    ("shares_tag_with_layer", [layer(1, tags=("XV-1",)), layer(2, tags=("PT-2", "XV-1"))], {}),
    ("shares_tag_with_sif", [layer(1, tags=("XV-1",))], {"sif": layer(9, tags=("XV-1",))}),
    ("second_alarm", [layer(1, "alarm"), layer(2, "alarm")], {}),
    ("too_many_control_loops", LOOPS, {}),
    ("too_many_control_loops", LOOPS[:2], {"control_system_is_cause": True}),
]


@pytest.mark.parametrize(("code", "layers", "context"), CASES)
def test_a_broken_rule_withholds_credit_until_justified(code, layers, context):
    *others, last = credit_layers(layers, **context)
    assert all(credit.pfd == 0.1 and not credit.broken_rules for credit in others)
    assert (last.credited, last.pfd, [rule.code for rule in last.broken_rules]) == (False, 1, [code])
    for text, pfd in (("  ", 1), ("Agreed in the design review", 0.1)):
        last = credit_layers([*layers[:-1], replace(layers[-1], justification=text)], **context)[-1]
        assert (last.pfd, last.overridden, last.broken_rules[0].code) == (pfd, pfd < 1, code)


@pytest.mark.parametrize("kind", ["alarm", "control_loop"])
def test_no_better_than_a_tenth(kind):
    (credit,) = credit_layers([layer(1, kind, 0.01)])
    assert (credit.pfd, credit.broken_rules[0].code) == (0.1, "pfd_capped")
    assert credit_layers([replace(credit.layer, justification="Field data")])[0].pfd == 0.01


def test_a_layer_without_credit_blocks_no_other():
    layers = [Layer(1, 0.1, "alarm", ("LT-1",)), layer(2, "alarm", tags=("LT-1",))]
    assert [credit.credited for credit in credit_layers(layers)] == [False, True]


def test_blank_tags_are_not_shared():
    assert credit_layers([layer(1, tags=("",))], [""])[0].credited


def test_a_safeguard_cannot_be_listed_twice():
    with pytest.raises(InputError, match="duplicate"):
        credit_layers([layer(1), layer(1)])


@settings(derandomize=True, max_examples=60, deadline=None, database=None)
@given(
    st.lists(
        st.tuples(
            st.sampled_from(KINDS[:4]), st.sampled_from([0.01, 0.1, 0.5]), st.tuples(st.sampled_from("ABCD"))
        ),
        max_size=6,
    )
)
def test_order_changes_nothing_and_credited_layers_are_independent(drawn):
    layers = [layer(key, *each) for key, each in enumerate(drawn)]
    credits = credit_layers(layers)
    assert credits == credit_layers(layers[::-1])[::-1]
    tags = [credit.layer.tags for credit in credits if credit.credited]
    assert len(tags) == len(set(tags))


def test_library_layers_keep_the_rules():
    assert len({entry.code for entry in LAYERS}) == len(LAYERS) == 8 + 15
    for entry in LAYERS:
        assert credit_layers([layer(1, entry.kind, entry.pfd)])[0].pfd == entry.pfd


def test_library_units():
    events = {entry.code: entry for entry in INITIATING_EVENTS}
    assert len(events) == len(INITIATING_EVENTS)
    assert sum("Prado" in entry.source for entry in INITIATING_EVENTS) == 21
    pipe, seal = events["pipe_rupture"], events["pump_seal"]
    assert annual_frequency(pipe.rate, pipe.unit, 250) == 2.5e-5
    assert annual_frequency(pipe.rate, pipe.unit) is None
    assert annual_frequency(seal.rate, seal.unit) == 0.1
    with pytest.raises(InputError, match="exposure"):
        annual_frequency(pipe.rate, pipe.unit, -1)
