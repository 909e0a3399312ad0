from copy import deepcopy

import pytest

from tests.importing.test_api import imported
from tests.reading.files import HEADER, delimited
from tests.reading.test_opha import CRITERIA, cause_first, opha


def test_open_pha_brings_its_matrix_and_its_lopa(owner):
    modifiers = [{"CM_Description": "Presence", "CM_Probability": "0.5"}]
    study = imported(owner, opha(cause_first(Conditional_Modifiers=modifiers)), "a.opha")["study"]

    (row,), (scenario,) = (owner.list(name, study=study) for name in ("rows", "lopa-scenarios"))
    assert (row["ratings"]["current"]["risk"], scenario["layers"]) == ("R", row["safeguards"])
    # 0.1 × 1 × 0.5 × 0.01 against 1e-4.
    assert (scenario["result"]["mitigated_frequency"], scenario["result"]["rrf"]) == pytest.approx((5e-4, 5))


def test_an_unruly_open_pha_matrix_is_still_imported(owner):
    criteria = deepcopy(CRITERIA)
    criteria["Likelihoods"][0] |= {"Code": "", "RM_Description": "Has happened on this site " * 9}
    criteria["Risk_Rankings"] += [
        {"ID": "a", "Code": "A", "Priority": "1.2", "Required_Lopa_Credits": "1"},
        {"ID": "b", "Code": "B", "Priority": "1.5", "Required_Lopa_Credits": "3"},
    ]
    study = imported(owner, opha(cause_first(), criteria=criteria))["study"]
    assert owner.list("rows", study=study)[0]["ratings"]["current"]["risk"] == "R"


def test_a_severity_takes_the_strictest_target_of_the_file_and_a_blank_stays_incomplete(owner):
    header = [*HEADER, "Severity", "Initiating frequency", "IPL", "PFD", "TMEL"]
    lines = [
        [*"ABC", "Strict", 4, 0.1, "Relief valve", 0.01, 1e-6],
        [*"ABC", "Lax", 4, 0.1, "Relief valve", 0.01, 1e-3],
        [*"ABC", "No frequency", 4, "", "Relief valve", 0.01, 1e-6],
    ]
    body = imported(owner, delimited([header, *lines]))

    strict, lax, blank = owner.list("lopa-scenarios", study=body["study"])
    assert [each["result"]["rrf"] for each in (strict, lax, blank)] == [1000, 1000, None]
    assert (strict["notes"], "0.001 a year" in lax["notes"]) == ("", True)
    assert any("severity 4 was set to 1e-06" in each for each in body["warnings"])
