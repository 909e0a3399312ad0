"""From a fresh installation to an imported study, and back out to Excel."""

import csv
from pathlib import Path

from playwright.sync_api import expect
from python_calamine import CalamineWorkbook

from tests.browser.sheets import column, fill, keys, wait_until_live, wait_until_saved
from tests.reading.files import HEADER, SCENARIO, delimited
from tests.servers import PASSWORD, Server

_ROOT = Path(__file__).parents[2]
PUBLISHED = list(csv.DictReader((_ROOT / "tests" / "data" / "published_hazop.csv").read_text().splitlines()))
CLASSES = {"1": "Tolerable", "2": "Moderate", "3": "Intolerable"}


def published_worksheet():
    """The figures of Prado (2018), as a Brazilian Excel saves them."""
    header = ["Nó", "Desvio", "Causas", "Consequências", "Frequência", "Severidade", "Frequência (anos)"]
    lines = [
        [
            *(f"Trecho {each['node']}", "Pressão alta", f"Causa {each['item']}", "Liberação"),
            *(each["likelihood"], each["fuzzy_severity"], each["return_period_years"].replace(".", ",")),
        ]
        for each in PUBLISHED
    ]
    return delimited([header, *lines], ";", "cp1252")


def choose(page, name, content):
    page.set_input_files("[name=file]", {"name": name, "mimeType": "text/csv", "buffer": content})
    page.get_by_role("button", name="Preview").click()


def test_the_first_study_from_import_to_excel(visit, tmp_path):
    with Server(tmp_path / "fresh") as server:
        page = visit(server.first_account_link(), None, on=server)
        page.fill("[name=username]", "facilitator")
        for field in page.locator("[type=password]").all():
            field.fill(PASSWORD)
        page.keyboard.press("Enter")

        choose(page, "separator.csv", published_worksheet())
        expect(page.locator(".import-bar")).to_contain_text("88 rows")
        page.get_by_role("button", name="Import", exact=True).click()
        wait_until_live(page)

        for node, title in (("2", "Trecho 2"), ("1", "Trecho 1")):
            page.locator("#nodes").get_by_text(title).click()
            rows = [each for each in PUBLISHED if each["node"] == node]
            expect(column(page, "current.fuzzy")).to_contain_text(
                [each["printed_fuzzy_risk"] for each in rows]
            )
            expect(column(page, "current.risk")).to_contain_text(
                [CLASSES[each["matrix_risk"]] for each in rows]
            )

        fill(page, "current.frequency", "95 years")
        expect(column(page, "current.fuzzy").first).to_contain_text("1.67")
        keys(page, "<Alt+c>", "Strainer blocked", "<Tab>", "Cavitation", "<Enter>")
        wait_until_saved(page)

        with page.expect_download() as download:
            page.get_by_role("link", name="Excel").click()
        download.value.save_as(tmp_path / "study.xlsx")
        lines = CalamineWorkbook.from_path(tmp_path / "study.xlsx").get_sheet_by_name("Worksheet").to_python()
        assert sum("Liberação" in line for line in lines) == 88
        assert sum("Strainer blocked" in line and "Cavitation" in line for line in lines) == 1


def test_correcting_a_preview_and_using_its_mapping_again(visit, api):
    header = ["Osio", "Syy", "Seuraus", "Vakavuus"]
    page = visit("/")
    choose(page, "Werk 1.csv", delimited([header, ["Tank", "Ventil", "Leck", "hoch"]]))
    expect(page.get_by_role("alert")).to_contain_text("No worksheet was found")

    page.get_by_label("Header row").fill("1")
    page.keyboard.press("Enter")
    for name, meaning in zip(header, ("node", "cause", "consequence", "severity:current"), strict=True):
        page.get_by_label(name, exact=True).select_option(meaning)
        expect(page.get_by_label(name, exact=True)).to_have_class("chosen")
    page.get_by_label("Severity hoch").select_option("4")
    expect(page.locator(".import-rows")).to_contain_text("× 4")
    page.get_by_label("Save this mapping").fill("Finnish form")
    page.get_by_role("button", name="Import", exact=True).click()
    expect(column(page, "cause")).to_contain_text(["Ventil"])

    # Large enough to be read in a child process, with its progress on the page.
    page.goto("/")
    lines = [["Pumpe", f"Dichtung {number} " + "sehr " * 200, "Leck", "hoch"] for number in range(450)]
    choose(page, "Werk 2.csv", delimited([header, *lines]))
    expect(page.get_by_role("progressbar")).to_be_visible()
    expect(page.locator(".notice:visible")).to_contain_text("Finnish form", timeout=60_000)
    page.get_by_role("button", name="Import", exact=True).click()
    expect(page.locator("#study-title")).to_have_text("Werk 2", timeout=60_000)
    (study,) = (each for each in api.list("studies") if each["title"] == "Werk 2")
    rows = api.list("rows", study=study["id"])
    assert [row["ratings"]["current"]["severity"] for row in rows] == [{"overall": "4"}] * 450


def test_from_a_warning_to_its_cell_and_on_to_clearing_it(visit):
    lines = [[*SCENARIO[:3], f"Spill {at}", "Huge" if at == 160 else 3] for at in range(1, 201)]
    page = visit("/")
    choose(page, "unit.csv", delimited([[*HEADER, "Severity"], *lines]))
    page.get_by_role("link", name="Row 161, column E").click()
    expect(page.locator("#import-cells .target")).to_have_text("Huge")
    expect(page.locator("#import-cells .target")).to_be_in_viewport()

    page.locator("#import-rows").get_by_label("Go to row").fill("160")
    page.keyboard.press("Enter")
    expect(page.locator("#import-rows")).to_contain_text("Spill 160")
    page.get_by_label("Risk matrix").select_option("iso-17776")
    expect(page.locator("#import-rows")).to_contain_text("× III")
    expect(page.locator("#import-rows")).to_contain_text("Spill 160")

    page.get_by_role("button", name="Import", exact=True).click()
    page.locator("#import-banner a").click()
    page.get_by_role("button", name="Clear all").click()
    expect(page.get_by_text("Cleared warnings")).to_be_visible()
