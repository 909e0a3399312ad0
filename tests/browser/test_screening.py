import pytest
from playwright.sync_api import expect

from tests.browser.sheets import column, keys


@pytest.fixture
def study(server):
    return server.new_study(method="apr", matrix="apr-5x5")


def type_in(page, name, text):
    page.fill(f"dialog [name={name}]", text)
    page.keyboard.press("Enter")


def test_screening_a_row_from_the_worksheet(visit, api, study, row):
    """The chlorine cloud that Fleming and Garcia rate at 8.1."""
    api.update("rows", row, ratings={"current": {"frequency": 3.9e-4}})
    page = visit(f"/studies/{study['id']}/")
    ranking = visit(f"/studies/{study['id']}/furia/", "viewer")
    page.get_by_title("Screen with FURIA").click()
    page.select_option("[name=accident]", "jet_fire")
    expect(page.locator("dialog input:visible")).to_have_count(2)
    page.select_option("[name=accident]", "toxic_cloud")
    for name, text in {"distance_m": "340", "inventory_t": "65", "substance": "cloro"}.items():
        type_in(page, name, text)
    expect(page.locator("[name=molar_mass]")).to_have_value("70.9060", timeout=60_000)
    type_in(page, "process_temperature_c", "25")
    expect(page.locator(".verdict")).to_contain_text("Missing: IDLH")
    type_in(page, "idlh_ppm", "10")
    expect(page.locator(".verdict")).to_contain_text("8.0 Critical")
    expect(page.locator(".fired").first).to_contain_text("Guideword's own")
    expect(ranking.locator(".ranking")).to_contain_text("Quantitative analysis is required")

    type_in(page, "distance_m", "-340")
    expect(page.locator("dialog .problem")).to_contain_text("not physically possible")
    expect(page.locator(".verdict")).to_have_count(0)
    page.fill("[name=distance_m]", "20000")
    page.keyboard.press("Escape")
    expect(page.locator("#sheet")).to_contain_text("Held at the end of its range: Distance to the population")


def test_a_match_by_synonym_waits_for_confirmation(visit, api, study):
    page = visit(f"/studies/{study['id']}/furia/substances/")
    expect(page.get_by_text("Type a name or a CAS number")).to_be_visible()
    page.keyboard.type("xylene\n")
    expect(page.locator("dialog")).to_contain_text("o-xylene", timeout=60_000)
    assert [each["cas"] for each in api.list("substances", study=study["id"])] in ([], [""])
    page.get_by_role("button", name="Use o-xylene").click()
    expect(page.locator("#sheet")).to_contain_text("C8H10 (chemicals")


def test_editing_rules_and_terms(visit, api, study):
    page = visit(f"/studies/{study['id']}/furia/rules/")
    page.locator("td.rule").last.click()
    page.keyboard.press("Delete")
    expect(page.locator("#sheet")).to_contain_text("This would leave a gap")
    page.keyboard.type("low\n")
    expect(page.locator("td.rule").last).to_contain_text("Lower than a milder case")
    expect(page.locator("td.rule").last).to_contain_text("This study's")

    def pool_fire_rules():
        return len(api.get(f"studies/{study['id']}/furia/")["rules"]["pool_fire"])

    page.get_by_role("link", name="Terms").click()
    page.get_by_text("600", exact=True).click()
    page.get_by_role("button", name="Add a term").click()
    page.keyboard.type("huge\n")
    page.get_by_text("1300", exact=True).click()
    page.keyboard.type("1,5e3\n")
    page.get_by_text("1500", exact=True).click()
    assert pool_fire_rules() == 4 * 5 * 4
    page.get_by_role("button", name="Remove the term").click()
    expect(page.get_by_text("huge")).to_have_count(0)
    expect(page.locator("#saving")).to_have_attribute("data-state", "saved")
    assert pool_fire_rules() == 3 * 5 * 4


def test_renaming_a_substance_sets_its_data_aside_until_it_is_confirmed(api, study, visit):
    substance = api.create("substances", study=study["id"], name="chlorine gas", idlh_ppm=10)
    page = visit(f"/studies/{study['id']}/furia/substances/")
    page.wait_for_selector("body[data-live=open]")
    keys(page, "Vent stream", "<Tab>")
    expect(page.locator("#sheet")).to_contain_text("The data of “chlorine gas” are set aside.")
    page.get_by_role("button", name="Same substance").click()
    expect(column(page, "cas").first).to_contain_text("7782-50-5")
    assert api.read("substances", substance)["idlh_ppm"] == 10
