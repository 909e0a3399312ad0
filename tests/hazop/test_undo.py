from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from hazop.models import Study
from hazop.models.records import new_key
from hazop.services.kinds import KINDS
from tests.hazop.steps import Tab, citing

PARENTS = {"deviation": "node", "cause": "deviation", "row": "cause", "comment": "row", "question": "row"}
TEXTS = st.sampled_from(["Bund", "PSV-1", "Ação", "=1+1"])
LEVELS = st.sampled_from([None, "1", "3", "5"])
RATINGS = st.dictionaries(
    st.sampled_from(["before", "current", "after"]),
    st.fixed_dictionaries(
        {},
        optional={
            "likelihood": LEVELS,
            "frequency": st.sampled_from([None, 1e-3, "80 years"]),
            "severity": st.dictionaries(st.sampled_from(["overall", "people"]), LEVELS),
        },
    ),
)


def content(study):
    """Every record, results included. Versions only ever go up."""
    records = {"study": KINDS["study"].snapshots([Study.objects.get(pk=study["id"])])}
    for name in ("node", *PARENTS, "safeguard", "recommendation"):
        records[name] = KINDS[name].snapshots(
            list(KINDS[name].objects.filter(study=study["id"]).order_by("id"))
        )
    return {name: [each | {"version": 0} for each in found] for name, found in records.items()}


def draw_step(draw, records):
    def key(kind):
        return draw(st.sampled_from([each["key"] for each in records[kind]] or ["gone"]))

    kind = draw(st.sampled_from(["node", *PARENTS]))
    text = {"node": "title", "row": "consequence"}.get(kind, "text")
    parent = {PARENTS[kind]: key(PARENTS[kind])} if kind in PARENTS else {}
    on_record = {"kind": kind, "key": key(kind)}
    on_row = {"op": "update", "kind": "row", "key": key("row")}
    steps = [
        lambda: {"op": "create", "kind": kind, "key": new_key(), "values": parent | {text: draw(TEXTS)}},
        lambda: on_record | {"op": "update", "values": {text: draw(TEXTS | st.just(""))}},
        lambda: on_record | {"op": "update", "values": parent, "after": None},
        lambda: on_record | {"op": "update", "after": key(kind)},
        lambda: on_record | {"op": draw(st.sampled_from(["delete", "duplicate"]))},
        lambda: on_row | {"values": {"ratings": draw(RATINGS)}},
        lambda: citing(on_row, draw(TEXTS), field=draw(st.sampled_from(["safeguards", "recommendations"]))),
        lambda: citing(on_row, draw(TEXTS), replaces=key("safeguard")),
        lambda: {"op": "delete", "kind": "safeguard", "key": key("safeguard")},
        lambda: {
            "op": "update",
            "kind": "deviation",
            "key": key("deviation"),
            "values": {"no_credible_cause": True},
        },
        lambda: {
            "op": "update",
            "kind": "study",
            "key": "study",
            "values": {"matrix": draw(st.sampled_from(["apr-5x5", "process-5x5"]))},
            "moves": {"severity": {"5": "4"}},
        },
    ]
    return steps[draw(st.integers(0, len(steps) - 1))]()


def test_undoing_random_edits_gives_back_the_study_and_redoing_them_its_end(owner, teammate):
    @settings(max_examples=12, phases=[Phase.generate])
    @given(st.data())
    def check(data):
        study = owner.create("studies", title="Random")
        owner.create("memberships", study=study["id"], user="teammate")
        bund = owner.create("safeguards", study=study["id"], text="Bund")
        rated = {"current": {"frequency": 0.01, "severity": {"overall": "5"}}}
        for _node in range(2):
            owner.add_row(study["id"], ratings=rated, safeguards=[bund["id"]])
        tab, states = Tab(teammate, study), [content(study)]
        owner.update("memberships", owner.list("memberships", study=study["id"])[1], role="facilitator")
        for _edit in range(10):
            tab.send(*(draw_step(data.draw, states[-1]) for _step in range(data.draw(st.integers(1, 2)))))
            states.append(content(study))
        for operation, wanted in (("undo", states[0]), ("redo", states[-1])):
            while (result := tab.send({"op": operation})[0])["status"] == "ok":
                pass
            assert result["status"] == "nothing", result
            assert content(study) == wanted

    check()


def test_undo_is_of_ones_own_edits(owner, teammate, study, row):
    owner.update("rows", row, notes="Mine")
    teammate.update("rows", row, consequence="Theirs")
    owner.post(f"studies/{study['id']}/undo/")
    stored = owner.read("rows", row)
    assert (stored["notes"], stored["consequence"]) == ("", "Theirs")


def test_undo_overwrites_a_later_edit_only_when_told_to(owner, teammate, study, row):
    owner.update("rows", row, consequence="Mine")
    teammate.update("rows", row, consequence="Theirs")
    refusal = owner.call("POST", f"studies/{study['id']}/undo/", {})
    assert (refusal.status, owner.read("rows", row)["consequence"]) == (409, "Theirs")
    assert "teammate" in refusal.body["detail"]
    owner.post(f"studies/{study['id']}/undo/", on_conflict="overwrite")
    assert owner.read("rows", row)["consequence"] == "Overflow"


def test_undoing_a_creation_does_not_take_what_others_put_under_it(owner, teammate, study, row):
    cause = owner.create("causes", deviation=owner.list("deviations")[0]["id"], text="Mine")
    theirs = teammate.create("rows", cause=cause["id"], consequence="Theirs")
    assert owner.call("POST", f"studies/{study['id']}/undo/", {}).status == 409
    assert owner.read("rows", theirs)["consequence"] == "Theirs"
