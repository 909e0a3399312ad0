"""Search by the form, find and replace, abbreviations, and what is offered while typing."""

from django.urls import reverse


def suggested(api, study, field, query=""):
    return api.pages().get(reverse("suggestions", args=[study["id"], field]), {"q": query}).json()["results"]


def test_search_names_the_form_s_column_and_finds_a_number(owner, study, row):
    cost = {"id": "cost", "label": "Budget", "on": "recommendation", "type": "number"}
    form = {"columns": [{"id": "cause", "label": "Why"}, cost], "numbering": {"row": "S-{n:03}"}}
    owner.update("studies", study, form=form)
    action = owner.create("recommendations", study=study["id"], text="Fit a trip", extra={"cost": 4200})
    owner.update("rows", row, recommendations=[action["id"]])

    def found(query):
        hits = owner.get(f"studies/{study['id']}/search/?q={query}")["results"]
        return [(hit["number"], hit["label"], hit["text"]) for hit in hits]

    assert found("4200") == [("S-001", "Budget", "4200")]
    assert found("sticks") == [("1.1.1", "Why", "Inlet valve sticks open")]
    assert found("s-001") == [("S-001", "Consequence", "Overflow")]
    assert found("R1") == [("S-001", "Recommendations", "Fit a trip")]


def test_replacing_takes_text_as_text_and_is_one_undo(owner, study, row):
    owner.update("rows", row, consequence="P-1 and p-1 leak, not P-12", notes="P.1")
    guard = owner.create("safeguards", study=study["id"], text="Trip of P-1")
    path = f"studies/{study['id']}/replace/"
    preview = owner.get(f"{path}?find=P-1&replace=X&match_case=true")["results"]
    assert preview[0]["parts"] == ["", "P-1", " and p-1 leak, not ", "P-1", "2"]
    assert owner.get(f"{path}?find=P.1&replace=X")["results"][0]["values"] == {"notes": "X"}

    owner.call("POST", path, {"find": "P-1", "replace": r"\1-9", "whole_words": True})
    assert owner.read("rows", row)["consequence"] == r"\1-9 and \1-9 leak, not P-12"
    assert owner.read("safeguards", guard)["text"] == r"Trip of \1-9"
    owner.call("POST", f"studies/{study['id']}/undo/", {})
    assert owner.read("rows", row)["consequence"] == "P-1 and p-1 leak, not P-12"
    assert owner.read("safeguards", guard)["text"] == "Trip of P-1"
    assert "find" in owner.call("POST", path, {"find": "", "replace": "x"}).body


def test_abbreviations_are_each_user_s_own(owner, teammate):
    owner.call("PUT", "abbreviations/", {"abbreviations": {"fo": "fails open"}})
    refused = owner.call("PUT", "abbreviations/", {"abbreviations": {"f o": "fails open"}})
    assert refused.status == 400
    assert "“f o”" in refused.body["abbreviations"][0]
    assert owner.get("abbreviations/") == {"abbreviations": {"fo": "fails open"}}
    assert teammate.get("abbreviations/") == {"abbreviations": {}}


def test_where_earlier_rows_disagree_the_worst_is_offered(owner, study, row):
    for likelihood, severity in ("25", "41", "32"):
        rated = {"current": {"likelihood": likelihood, "severity": {"overall": severity}}}
        owner.create("rows", cause=row["cause"], consequence="Overflow", ratings=rated)
    offered = [suggested(owner, study, *asked) for asked in (("consequence", "overf"), ("cause", "inlet"))]
    assert [found["precedent"]["number"] for (found,) in offered] == ["1.1.1.2", "1.1.1.3"]


def test_an_earlier_consequence_comes_with_its_latest_rated_row(owner, study, row):
    bund = owner.create("safeguards", study=study["id"], text="Bund")
    rated = {"current": {"severity": {"overall": "4"}}}
    owner.create("rows", cause=row["cause"], consequence="Overflow", ratings=rated, safeguards=[bund["id"]])
    owner.create("rows", cause=row["cause"], consequence="Overflow")
    (found,) = suggested(owner, study, "consequence", "overf")
    precedent = found["precedent"]
    assert (precedent["number"], [each["text"] for each in precedent["safeguards"]]) == ("1.1.1.2", ["Bund"])
    assert [each["number"] for each in suggested(owner, study, "rows", "1.1.")] == [
        "1.1.1.1",
        "1.1.1.2",
        "1.1.1.3",
    ]
    assert ["safeguard.text", "Bund"] in suggested(owner, study, "phrases")
