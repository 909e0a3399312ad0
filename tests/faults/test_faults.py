"""Every fault once, in one meeting on each database. scripts/faults makes the full runs."""

import sys

import pytest

from hazop.models import Node, Row, Study
from lopa.models import LopaScenario
from tests import postgres
from tests.conftest import lacking
from tests.faults.examination import recalculate_everything
from tests.faults.meeting import Meeting
from tests.faults.scenarios import FAULTS, site


@pytest.mark.skipif(sys.platform != "linux", reason="The full disk is a Linux resource limit.")
@pytest.mark.parametrize("database", FAULTS)
def test_no_acknowledged_edit_is_lost_or_repeated(database, tmp_path):
    if database == "postgresql" and postgres.programs() is None:
        lacking(postgres.MISSING)
    with site(database, tmp_path) as (servers, cluster), Meeting(servers, writers=10) as meeting:
        for fault, _writers, _times in FAULTS[database]:
            fault(meeting, cluster, 1)
        outcome = meeting.end()
    assert outcome.is_sound, outcome
    assert outcome.tries_unanswered > 0


def test_the_full_recalculation_finds_wrong_results(owner, study):
    row = owner.add_row(study["id"], ratings={"current": {"frequency": 0.0125, "severity": {"overall": "2"}}})
    owner.create("lopa-scenarios", row=row["id"], initiating_frequency=0.1)
    assert recalculate_everything(Study.objects.get()) == []

    Row.objects.update(ratings={"current": row["ratings"]["current"] | {"fuzzy_risk": 0.5}})
    Node.objects.update(finished_count=7)
    LopaScenario.objects.update(initiating_frequency=0.5)
    corrected = {type(change.record) for change in recalculate_everything(Study.objects.get())}
    assert corrected >= {Row, Node, LopaScenario}
