import pytest


@pytest.mark.parametrize("collection", ["studies", "deviations"])
def test_a_value_that_a_newer_filter_cannot_read_is_passed_over_and_named(owner, row, collection):
    answer = owner.call("GET", f"{collection}/?status=whatever")
    assert (answer.status, answer.body["count"], answer.headers["Guideword-Ignored"]) == (200, 1, "status")
