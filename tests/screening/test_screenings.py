import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import translation

from screening.services.wording import in_words


def test_the_result_comes_with_the_save(spill):
    result = spill["result"]
    assert (result["risk"], result["band"], result["missing"]) == (4, "moderate", [])
    assert [(rule["when"], rule["then"], rule["origin"]) for rule in result["rules"]] == [
        ({"liquid_inventory": "medium", "frequency": "low"}, "low", "published")
    ]


def test_missing_inputs_are_named_and_give_no_band(owner, study, spill):
    result = owner.update("screenings", spill, accident="toxic_cloud")["result"]
    assert (result["risk"], result["band"]) == (None, None)
    assert result["missing"] == ["distance_m", "substance", "process_temperature_c"]
    chlorine = owner.create("substances", study=study["id"], name="chlorine")
    result = owner.update("screenings", spill, substance=chlorine["id"], distance_m=340)["result"]
    assert result["missing"] == ["idlh_ppm", "process_temperature_c"]


def test_the_published_chlorine_cloud_follows_its_substance(owner, study, row, result_of):
    chlorine = owner.create("substances", study=study["id"], name="cloro", idlh_ppm=10)
    inputs = {"distance_m": 340, "inventory_t": 65, "frequency": "3,9e-4", "process_temperature_c": 25}
    cloud = owner.create(
        "screenings", row=row["id"], accident="toxic_cloud", substance=chlorine["id"], **inputs
    )
    assert cloud["result"]["risk"] == pytest.approx(8.1, abs=0.5)
    assert cloud["result"]["inputs"]["vaporisation_index"] == pytest.approx(-59, abs=0.1)
    owner.update("substances", chlorine, idlh_ppm=40_000)
    assert result_of(cloud)["risk"] < 7
    owner.delete("substances", chlorine)
    assert (result_of(cloud)["band"], result_of(cloud)["missing"]) == (None, ["substance"])


def test_a_blank_frequency_follows_the_row(owner, row, spill, result_of):
    assert owner.update("screenings", spill, frequency=None)["result"]["missing"] == ["frequency"]
    owner.update("rows", row, ratings={"current": {"frequency": "100 years"}})
    assert (result_of(spill)["risk"], result_of(spill)["frequency_from_row"]) == (6, True)
    owner.update("rows", row, ratings={"current": {"frequency": None}})
    assert result_of(spill)["band"] is None


def test_a_result_is_not_left_stale_by_a_change_of_method(owner, study, row, spill, result_of):
    owner.update("rows", row, ratings={"current": {"frequency": 1e-4}})
    owner.update("screenings", spill, frequency=None)
    owner.update("studies", study, method="hazop")
    owner.update("rows", row, ratings={"current": {"frequency": 1e-2}})
    assert result_of(spill)["missing"] == ["frequency"]
    owner.update("studies", study, method="apr")
    assert result_of(spill)["risk"] == 6


@pytest.mark.parametrize(
    "cell",
    [
        {"consequence": "Spill to the river"},
        {"ratings": {"current": {"likelihood": "3"}}},
        {"ratings": {"after": {"frequency": 1e-3}}},
    ],
)
def test_other_cells_cost_no_query(owner, row, spill, cell):
    with CaptureQueriesContext(connection) as queries:
        owner.update("rows", row, **cell)
    assert [each["sql"] for each in queries if "screening_" in each["sql"]] == []


def test_undo_brings_back_a_deleted_row_with_a_fresh_result(owner, teammate, study, row, spill, result_of):
    water = teammate.create("substances", study=study["id"], name="Effluent", cas="")
    teammate.update("screenings", spill, substance=water["id"])
    teammate.delete("rows", row)
    owner.create("furia-models", study=study["id"], rules={"contamination": {"medium/low": "high"}})
    teammate.post(f"studies/{study['id']}/undo/")
    assert result_of(spill)["risk"] == 6


@pytest.mark.parametrize(
    "values",
    [{"distance_m": -5}, {"process_temperature_c": -300}, {"inventory_t": "1,000"}, {"accident": ""}],
)
def test_impossible_values_are_refused(owner, spill, values):
    answer = owner.call("PATCH", f"screenings/{spill['id']}/", values)
    assert (answer.status, set(answer.body)) == (400, set(values))


def test_a_row_has_one_screening(owner, row, spill):
    answer = owner.call("POST", "screenings/", {"row": row["id"], "accident": "jet_fire"})
    assert (answer.status, set(answer.body)) == (400, {"row"})


def test_another_studys_substance_is_refused(owner, spill):
    other = owner.create("studies", title="Other")
    foreign = owner.create("substances", study=other["id"], name="Naphtha", cas="")
    assert owner.call("PATCH", f"screenings/{spill['id']}/", {"substance": foreign["id"]}).status == 400


def test_the_ranking_starts_with_what_is_unknown(owner, study, spill):
    def screen(**inputs):
        return owner.create(
            "screenings", row=owner.add_row(study["id"])["id"], accident="contamination", **inputs
        )

    worst, unknown = screen(inventory_t=600, frequency=1), screen()
    ranked = owner.list("screenings/ranked", study=study["id"])
    assert [each["id"] for each in ranked] == [unknown["id"], worst["id"], spill["id"]]


def test_a_result_is_worded_in_the_readers_language(owner, spill):
    result = owner.update("screenings", spill, inventory_t=5000)["result"]
    assert in_words("contamination", result).warnings == [
        "Inventory released of 5000 t is beyond the model's range, and is held at 2000 t."
    ]
    with translation.override("pt-br"):
        worded = in_words("contamination", result)
    assert (worded.risk, worded.band) == ("6,0", "Crítico")
    assert (worded.rules[0].when, worded.rules[0].then) == (
        "inventário derramado: grande; frequência: baixa",
        "alto",
    )


def test_pages_are_for_members(viewer, outsider, study, spill):
    for path in ("", "substances/", "rules/", "terms/", "look-up/?q=LPG", f"results/{spill['key']}/"):
        url = f"/studies/{study['id']}/furia/{path}"
        assert (viewer.pages().get(url).status_code, outsider.pages().get(url).status_code) == (200, 404)
    assert outsider.call("GET", f"studies/{study['id']}/furia/").status == 404
    assert viewer.call("PATCH", f"screenings/{spill['id']}/", {"inventory_t": 1}).status == 403
