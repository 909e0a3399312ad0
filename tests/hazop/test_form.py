import pytest

from hazop.models import Study

SHUTDOWN = {
    "id": "shutdown",
    "label": "Shutdown needed",
    "on": "row",
    "type": "choice",
    "choices": ["Y", "N"],
}


def columns_of(api, study):
    return api.read("studies", study)["form"]["columns"]


def add_columns(api, study, *columns):
    return api.update("studies", study, form={"columns": [*columns_of(api, study), *columns]})


def refusal(api, collection, record, **fields):
    answer = api.call("PATCH", f"{collection}/{record['id']}/", fields)
    assert answer.status == 400, answer.content
    return answer.content.decode()


def test_a_form_sent_back_as_it_came_stores_nothing(owner, study):
    assert owner.update("studies", study, form=study["form"])["version"] == study["version"]
    assert Study.objects.get().form == {}


def test_columns_are_renamed_ordered_and_hidden_and_the_rest_follow_the_reader(owner, study):
    sent = [
        {"id": "consequence", "label": "Effects"},
        {"id": "cause"},
        {"id": "current.fuzzy", "hidden": True},
    ]
    owner.update("studies", study, form={"columns": sent})
    answer = owner.call("GET", f"studies/{study['id']}/", headers={"Accept-Language": "pt-BR"})
    columns = {each["id"]: each for each in answer.body["form"]["columns"]}
    assert list(columns).index("consequence") < list(columns).index("cause")
    assert (columns["consequence"]["label"], columns["cause"]["label"]) == ("Effects", "Causa")
    assert columns["current.fuzzy"]["hidden"]
    assert not columns["safeguards"]["hidden"]


@pytest.mark.parametrize(
    ("type_", "typed", "stored", "bad"),
    [
        ("text", 12, "12", ["a"]),
        ("number", "12,5", 12.5, "many"),
        ("number", 0, 0, True),
        ("date", "31/03/2027", "2027-03-31", "2027-02-30"),
        ("boolean", "sim", True, "perhaps"),
        ("boolean", False, False, 2),
        ("choice", "y", "Y", "Maybe"),
    ],
)
@pytest.mark.parametrize("on", ["node", "row", "safeguard", "recommendation"])
def test_an_own_column_reads_its_type_and_refuses_by_name(owner, study, row, on, type_, typed, stored, bad):
    add_columns(owner, study, SHUTDOWN | {"on": on, "type": type_})
    collection = f"{on}s"
    record = (owner.list(collection) or [owner.create(collection, study=study["id"], text="One")])[0]
    assert owner.update(collection, record, extra={"shutdown": typed})["extra"] == {"shutdown": stored}
    assert "Shutdown needed" in refusal(owner, collection, record, extra={"shutdown": bad})
    assert type(owner.read(collection, record)["extra"]["shutdown"]) is type(stored)
    assert owner.update(collection, record, extra={"shutdown": None})["extra"] == {}


def test_a_new_type_converts_what_it_can_and_flags_the_rest_until_it_is_undone(owner, study):
    owner.update("studies", study, extra_columns=["Cost"])
    rows = [owner.add_row(study["id"], extra={"Cost": text}) for text in ("1200", "tbd")]
    form = {"columns": [{"id": "Cost", "type": "number"}]}
    effects = [{"id": "Cost", "label": "Cost", "change": "type", "values": 2, "misfits": 1}]
    assert owner.post(f"studies/{study['id']}/form-preview/", form=form)["effects"] == effects
    assert owner.update("studies", study, form=form)["form_effects"] == effects
    assert [(each["extra"], each["misfits"]) for each in owner.list("rows")] == [
        ({"Cost": 1200}, []),
        ({"Cost": "tbd"}, ["Cost"]),
    ]
    owner.post(f"studies/{study['id']}/undo/")
    assert [each["extra"] for each in owner.list("rows")] == [each["extra"] for each in rows]
    assert owner.read("studies", study)["extra_columns"] == ["Cost"]


def test_ones_and_zeros_become_yes_and_no(owner, study, row):
    column = {"id": "spare", "label": "Spare", "on": "row"}
    owner.update("studies", study, form={"columns": [column | {"type": "number"}]})
    owner.update("rows", row, extra={"spare": 0})
    owner.update("studies", study, form={"columns": [column | {"type": "boolean"}]})
    assert owner.read("rows", row)["extra"]["spare"] is False
    owner.post(f"studies/{study['id']}/undo/")
    restored = owner.read("rows", row)
    assert (repr(restored["extra"]["spare"]), restored["misfits"]) == ("0", [])


def test_a_value_whose_choice_is_gone_survives_edits_copies_and_undo(owner, study, row):
    add_columns(owner, study, SHUTDOWN)
    owner.update("rows", row, extra={"shutdown": "N"})
    changed = owner.update("studies", study, form={"columns": [SHUTDOWN | {"choices": ["Y"]}]})
    assert [(each["values"], each["misfits"]) for each in changed["form_effects"]] == [(1, 1)]
    owner.update("rows", row, extra={"shutdown": "N", "other": "text"})
    owner.create(f"rows/{row['id']}/duplicate")
    owner.delete("rows", row)
    owner.post(f"studies/{study['id']}/undo/")
    assert [(each["extra"]["shutdown"], each["misfits"]) for each in owner.list("rows")] == [
        ("N", ["shutdown"])
    ] * 2


def test_removing_a_column_keeps_its_values(owner, study, row):
    owner.update("studies", study, extra_columns=["Area"])
    owner.update("rows", row, extra={"Area": "North"})
    changed = owner.update("studies", study, form=study["form"])
    assert (changed["extra_columns"], changed["form_effects"][0]["values"]) == ([], 1)
    assert owner.read("rows", row)["extra"] == {"Area": "North"}
    owner.post(f"studies/{study['id']}/undo/")
    assert columns_of(owner, study)[-1]["id"] == "Area"


def test_extra_columns_and_the_form_agree_whichever_is_written(owner, study):
    assert add_columns(owner, study, SHUTDOWN, {"id": "Area"})["extra_columns"] == ["Area"]
    # A released column may have the name of a built-in one.
    owner.update("studies", study, extra_columns=["owner"])
    owner.update("studies", study, form={"numbering": {"recommendation": "A{n}"}})
    owner.update("studies", study, form={"columns": columns_of(owner, study)})
    assert [each["id"] for each in columns_of(owner, study) if "type" in each] == ["shutdown", "owner"]


@pytest.mark.parametrize(
    ("form", "words"),
    [
        ({"columns": [SHUTDOWN, SHUTDOWN]}, "Two columns"),
        ({"columns": [SHUTDOWN | {"id": "cause"}]}, "built-in"),
        ({"columns": [SHUTDOWN | {"choices": []}]}, "at least one choice"),
        ({"columns": [SHUTDOWN | {"choices": ["Y", "y"]}]}, "twice"),
        ({"columns": [SHUTDOWN | {"choices": list(map(str, range(201)))}]}, "at most 200 choices"),
        ({"columns": [SHUTDOWN | {"on": "study"}]}, "not one of"),
        ({"columns": [{"id": f"c{n}"} for n in range(201)]}, "at most 200"),
        ({"columns": [{"id": "cause", "hidden": "yes"}]}, "true or false"),
        ({"columns": ["cause"]}, "object"),
        ({"numbering": {"recommendation": "HZ-{node}"}}, "same number"),
        ({"numbering": {"row": "{node}{n}"}}, "run together"),
        ({"numbering": {"row": "{n.__class__}"}}, "brace"),
        ({"numbering": {"node": "{row}"}}, "counter"),
        ({"colours": 1}, "no such field"),
        ([], "object"),
    ],
)
def test_a_bad_form_is_refused_by_name(owner, study, form, words):
    assert words in refusal(owner, "studies", study, form=form)
    assert Study.objects.get().form == {}
