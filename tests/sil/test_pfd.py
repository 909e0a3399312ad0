"""The two CSV files hold figures of IEC 61508-6 and of published worked examples. They are second-hand,
from the public PRISM_SIL_ENGINE and petrolord-engines repositories."""

import csv
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lopa.methods.findings import InputError
from sil.methods.pfd import Group, evaluate_group
from sil.methods.units import parse_interval, parse_rate

PAIR = Group("1oo2", 1e-6, 3e-6, 0.1, 0.05, 6000, 8, 100)


def read(name):
    return list(csv.DictReader(Path(__file__).with_name(name).read_text().splitlines()))


def rounds_to_printed(row, group):
    result, printed = evaluate_group(group), Decimal(row["printed"])
    value = Decimal(repr(result.pfh if row["measure"] == "PFH" else result.pfd))
    return abs(value - printed) <= Decimal("0.5").scaleb(printed.as_tuple().exponent)


def test_annex_b_tables():
    rows, wrong = read("iec61508-6-annex-b.csv"), []
    for row in rows:
        rate, coverage = Decimal(row["lambda_d_per_h"]), Decimal(row["dc"])
        rest = (float(row[name]) for name in ("beta", "beta_d", "test_interval_h", "mttr_h", "mrt_h"))
        group = Group(row["voting"], float(rate * (1 - coverage)), float(rate * coverage), *rest)
        if not rounds_to_printed(row, group):
            wrong.append((row, evaluate_group(group)))
    assert (len(rows), wrong) == (837, [])


@pytest.mark.parametrize("row", read("sil-worked-examples.csv"), ids=lambda row: row["case"])
def test_worked_example(row):
    repair = "mttr_and_mrt_h"
    names = f"lambda_du lambda_dd beta beta_d test_interval_h {repair} {repair} test_coverage mission_h"
    numbers = (float(row[name]) if row[name] else None for name in names.split())
    assert rounds_to_printed(row, Group(row["voting"], *numbers))


def test_repair_time_apart_from_restoration_time():
    # t(2) = (3100 + 3·8)/4 = 781, t(3) = (2100 + 3·8)/4 = 531, λ = 0.9e-6 + 2.85e-6.
    result = evaluate_group(PAIR)
    assert result.pfd == pytest.approx(2 * 3.75e-6**2 * 781 * 531 + 1e-7 * 3100 + 1.5e-7 * 8, rel=1e-12)
    assert result.pfh == pytest.approx(2 * 3.75e-6 * 0.9e-6 * 781 + 1e-7, rel=1e-12, abs=0)
    assert evaluate_group(replace(PAIR, voting="1oo1")).pfd == 0.003124


@pytest.mark.parametrize(("voting", "factor", "power"), [("3oo4", 2, 2), ("3oo5", 2.5, 3), ("2oo4", 1, 3)])
def test_larger_groups_against_the_binomial_average(voting, factor, power):
    # The average of C(N, r)·(λt)^r over a test interval is C(N, r)·(λT)^r / (r + 1).
    assert evaluate_group(Group(voting, 1e-6, 0, 0, 0, 10_000, 0, 0)).pfd == pytest.approx(
        factor * 0.01**power
    )


@settings(derandomize=True, max_examples=60, deadline=None, database=None)
@given(st.floats(1e-9, 1e-6), st.floats(0, 0.2), st.floats(100, 20_000))
def test_redundancy_and_testing_help(rate, beta, hours):
    group = replace(PAIR, lambda_du=rate, beta=beta, test_interval_h=hours)
    pfds = [evaluate_group(replace(group, voting=v)).pfd for v in ("1oo3", "1oo2", "2oo3", "1oo1", "2oo2")]
    assert pfds == sorted(pfds)
    assert evaluate_group(replace(group, test_interval_h=hours * 2)).pfd > pfds[1]


@pytest.mark.parametrize(
    ("field", "value"),
    [
        *(("voting", voting) for voting in ("3oo2", "0oo1", "two", "1oo99")),
        ("lambda_du", -1e-6),
        ("lambda_dd", float("inf")),
        ("beta", 2),
        ("test_interval_h", 0),
        ("certified_pfd", 0),
        ("mission_h", 10),
    ],
)
def test_refused_by_name(field, value):
    with pytest.raises(InputError) as caught:
        replace(PAIR, test_coverage=0.9, **{field: value})
    assert caught.value.field == field


def test_blanks_that_matter():
    result = evaluate_group(replace(PAIR, beta=None, test_coverage=0.9))
    assert (result.pfd, [each.field for each in result.missing]) == (None, ["beta", "mission_h"])
    assert evaluate_group(Group("1oo1", 1e-6, 0, test_interval_h=2000, mrt_h=0)).pfd == 0.001


def test_outside_the_range_of_the_equations():
    def codes(**change):
        return [warning.code for warning in evaluate_group(replace(PAIR, **change)).warnings]

    assert codes(test_interval_h=100_000) == []
    assert codes(test_interval_h=100_001) == codes(test_coverage=0.5, mission_h=300_000) == ["outside_range"]
    assert codes(lambda_du=1e-3) == ["outside_range", "pfd_above_one"]
    assert codes(lambda_du=0, lambda_dd=0) == ["zero_rate"]


@pytest.mark.parametrize(
    "text",
    [1e-6, "1e-6", "1×10⁻⁶/h", "1000 FIT", "0.00876/yr", "0,00876 ao ano", "1e-6 h⁻¹", "1E-6 per hour"],
)
def test_rates(text):
    assert parse_rate(text) == 1e-6


@pytest.mark.parametrize("text", ["730", "730h", "730 horas", "1 mês", "1 Month", "1/12 years", "1/12 ano"])
def test_intervals(text):
    assert parse_interval(text) == 730


@pytest.mark.parametrize("parse", [parse_rate, parse_interval])
@pytest.mark.parametrize("text", ["", "-1", "nan", "5 furlongs", "1e300", "1e-399", "8,760", None, True])
def test_unreadable(parse, text):
    with pytest.raises(InputError) as caught:
        parse(text, "typed")
    assert caught.value.field == "typed"


def test_a_rate_is_not_an_interval():
    for parse, text in ((parse_rate, "2 years"), (parse_interval, "2/year"), (parse_interval, "2 a year")):
        with pytest.raises(InputError):
            parse(text)
