"""A long edit is written in bulk, and must end as the same steps do one by one."""

import random

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from hazop.models import Change, Study
from hazop.services import steps as stepping
from hazop.services.kinds import KINDS
from tests.hazop.steps import Tab
from tests.pastes import pasted

PARENTS = {"deviation": "node", "cause": "deviation", "row": "cause"}
LISTED = ("node", *PARENTS, "safeguard", "recommendation")
TEXTS = ["Bund", "bund", "PSV-1", "Ação", ""]


def random_steps(chance, count):
    keys = {kind: ["gone"] for kind in LISTED} | {"node": ["n"]}
    yield {"op": "create", "kind": "node", "key": "n", "values": {"title": "Tank"}}
    for number in range(count):
        kind, new = chance.choice(["deviation", "cause", "cause", "row", "row"]), f"k{number}"
        own, row = (chance.choice(keys[each]) for each in (kind, "row"))
        parent = {PARENTS[kind]: chance.choice(keys[PARENTS[kind]][-4:])}
        place = chance.choice([{}, {}, {"after": None}, {"after": own}])
        cited = chance.choice(["safeguard", "recommendation"])
        on_row, entry = {"kind": "row", "key": row, "field": f"{cited}s"}, chance.choice(keys[cited])
        rating = {"likelihood": chance.choice(["2", "TBD", None]), "severity": {"overall": "3"}}
        text = {"consequence" if kind == "row" else "text": chance.choice(TEXTS)}
        step = chance.choice(
            [
                *[{"op": "create", "kind": kind, "key": new, "values": parent} | place] * 5,
                *[{"op": "update", "kind": kind, "key": own, "values": text}] * 2,
                {"op": "update", "kind": kind, "key": chance.choice(keys[kind]), "values": parent} | place,
                on_row | {"op": "update", "values": {"ratings": {"current": rating}}},
                on_row | {"op": "update", "values": {"same_as": chance.choice(keys["row"])}},
                *[on_row | {"op": "cite", "target": new, "text": chance.choice(TEXTS), "replaces": entry}]
                * 3,
                on_row | {"op": "uncite", "target": entry},
            ]
        )
        if step["op"] in ("create", "cite"):
            keys[kind if step["op"] == "create" else cited].append(new)
        yield step


def by_key(study_id, records=None):
    """With keys for ids, so that two studies compare."""
    records = records or {
        name: KINDS[name].snapshots(list(KINDS[name].objects.filter(study=study_id))) for name in LISTED
    }
    keys = {name: {each["id"]: each["key"] for each in found} for name, found in records.items()}
    named = {}
    for name, found in records.items():
        for each in found:
            values = {field: each[field] for field in KINDS[name].fields if field != "lost_reference"}
            values |= {field: keys[to.name].get(each[field]) for field, to in KINDS[name].references.items()}
            values |= {
                field: [keys[to.name][pk] for pk in each[field]] for field, to in KINDS[name].links.items()
            }
            named[name, each["key"]] = values
    return named


def replayed(study_id):
    """The records as a reader of the log has them."""
    records = {name: {} for name in LISTED}

    def shift(name, record, by):
        parent = KINDS[name].parent
        for other in records[name].values() if "position" in record else ():
            if other.get(parent) == record.get(parent) and other["position"] >= record["position"]:
                other["position"] += by

    for change in Change.objects.filter(study=study_id, kind__in=LISTED).order_by("sequence"):
        old = records[change.kind].pop(change.record_id, {})
        shift(change.kind, old, -1)
        if change.after is not None:
            new = old | change.after | {"id": change.record_id, "key": change.key}
            shift(change.kind, new, 1)
            records[change.kind][change.record_id] = new
    return by_key(study_id, {name: list(found.values()) for name, found in records.items()})


@pytest.mark.parametrize("seed", range(4))
def test_in_bulk_is_as_one_by_one_and_is_undone_whole(owner, monkeypatch, seed):
    steps = list(random_steps(random.Random(seed), 150))
    ends = []
    for fewest in (10**6, 12):
        monkeypatch.setattr(stepping, "_FEWEST_TOGETHER", fewest)
        study = owner.create("studies", title="Random")
        tab = Tab(owner, study)
        first, halfway = tab.statuses(*steps[:75]), by_key(study["id"])
        ends.append((first, tab.statuses(*steps[75:]), by_key(study["id"])))
        assert replayed(study["id"]) == ends[-1][-1]
    assert ends[0] == ends[1]
    for operation, wanted in (("undo", halfway), ("undo", {}), ("redo", halfway), ("redo", ends[1][-1])):
        assert tab.statuses({"op": operation}) == ["ok"]
        assert by_key(study["id"]) == wanted == replayed(study["id"])


def test_a_paste_is_one_entry_of_the_log_for_each_record_and_few_queries(owner, study, row):
    tab, before = Tab(owner, study), Study.objects.get().sequence
    steps = list(pasted(owner.list("deviations")[0], "a", 50))
    with CaptureQueriesContext(connection) as queries:
        assert tab.statuses(*steps).count("invalid") == 1
    assert Study.objects.get().sequence - before == 4 * 50
    assert len([each for each in queries if "hazop_study" not in each["sql"][:30]]) < 50


def test_a_record_made_full_is_as_one_filled_cell_by_cell(owner, monkeypatch):
    def rated(**rating):
        return {"ratings": {"current": rating}}

    cells = [{"consequence": "Fire"}, {"consequence": None}, {"notes": ["bad"]}, {"same_as": "r0"}, {"x": 1}]
    cells += [rated(likelihood="2"), rated(likelihood=None), rated(likelihood="TBD"), {"ratings": None}]
    cells += [rated(severity={"overall": "3"}), rated(severity={"people": "4"}), rated(frequency="0.1")]
    chance, steps = random.Random(1), [{"op": "create", "kind": "node", "key": "n", "values": {"title": "A"}}]
    steps += [
        {"op": "create", "kind": "deviation", "key": "d", "values": {"node": "n"}},
        {"op": "create", "kind": "cause", "key": "c", "values": {"deviation": "d"}},
    ]
    for number in range(40):
        row = {"kind": "row", "key": f"r{number}"}
        steps.append(
            row | {"op": "create", "values": {"cause": chance.choice("ccccx")} | chance.choice(cells)}
        )
        steps += [row | {"op": "update", "values": each} for each in chance.sample(cells, 3)]
    ends = []
    for fewest in (10**6, 12):
        monkeypatch.setattr(stepping, "_FEWEST_TOGETHER", fewest)
        study = owner.create("studies", title="Filled")
        ends.append((Tab(owner, study).statuses(*steps), by_key(study["id"]), replayed(study["id"])))
    assert ends[0] == ends[1]


def test_a_node_that_holds_a_reference_and_its_target_is_copied_and_restored(owner, study, row):
    later = owner.create("rows", cause=row["cause"], consequence="Fire")
    owner.update("rows", row, same_as=later["id"])
    tab, node = Tab(owner, study), {"kind": "node", "key": owner.list("nodes")[0]["key"]}
    assert tab.statuses(node | {"op": "duplicate"}) == ["ok"]
    rows, whole = owner.list("rows"), by_key(study["id"])
    assert [each["same_as"] for each in rows] == [later["id"], None, rows[3]["id"], None]
    assert tab.statuses(node | {"op": "delete"}) + tab.statuses({"op": "undo"}) == ["ok", "ok"]
    assert by_key(study["id"]) == whole
