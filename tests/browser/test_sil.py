from datetime import date

import pytest
from playwright.sync_api import expect

from tests.browser.sheets import column, fill, keys, paste, wait_until_saved
from tests.sil.plant import I_07_1, Plant


@pytest.fixture
def plant(api, study):
    return Plant(api, study)


@pytest.fixture
def open_page(visit, study):
    def opened(path, user="owner", **options):
        page = visit(f"/studies/{study['id']}/{path}", user, **options)
        page.wait_for_selector("body[data-live=open]")
        return page

    return opened


def expect_figures(page, **figures):
    for name, text in figures.items():
        expect(page.locator(f"[data-figure={name}]")).to_have_text(text)


def test_the_whole_chain_on_a_second_screen(plant, api, study, open_page):
    function = plant.design(plant.function())
    # A nominal action fails once in 1,000 times.
    task = api.create(
        "human-tasks", study=study["id"], name="Line up", has_diagnosis=False, opportunities_per_year=6
    )
    plant.scenario(None, function, task=task["id"])
    screen = open_page(f"sil/functions/{function['key']}/", "viewer")
    screen.evaluate("window.neverReloaded = true")
    calm = {"initiating": "0.006", "rrf": "60", "required": "SIL 1", "verdict": "Target met"}
    expect_figures(screen, **calm)

    page = open_page("lopa/tasks/")
    page.locator("#factors [data-line$=-stress] [data-column=action]").click()
    keys(page, "extreme", "<Enter>")
    expect_figures(screen, initiating="0.03", rrf="300", required="SIL 2", verdict="Falls short")
    expect(screen.locator("#sil-notes")).to_contain_text("0.005 is above 0.003333")

    keys(page, "<Control+z>")
    expect_figures(screen, **calm)
    assert screen.evaluate("window.neverReloaded")


def test_a_function_from_an_empty_register_to_its_data_sheet(api, study, open_page):
    page = open_page("sil/")
    keys(
        page,
        "SIF-1",
        "<Tab>",
        "High pressure trip",
        "<Tab>",
        "12 bar",
        "<Tab>",
        "Steam off",
        "<Tab>",
        "5 s",
        "<Tab>",
    )
    keys(page, "PT-1A, PT-1B 1oo2", "<Tab>", "PLC-1", "<Tab>", "XV-1", "<Tab>")
    expect(column(page, "verdict").first).to_contain_text("Incomplete")
    wait_until_saved(page)
    keys(page, "<ArrowUp>", "<Alt+o>")
    page.wait_for_selector("body[data-live=open] #groups td")

    page.get_by_label("Fatalities").first.click()
    keys(page, "2", "<Tab>", "3", "<Tab>", "75000", "<Tab>", "70%", "<Tab>", "2 years", "<Tab>")
    keys(page, "<Space>", "<Tab>", "<Space>", "<Tab>", "<Space>")
    expect(page.locator("#ranked")).to_contain_text("SIL 3 if the loss passes 100,000: 25,000 away")
    expect(page.locator("#sil-notes")).to_contain_text("sits exactly on a limit")

    column(page, "lambda_du").first.click()
    paste(page, "1000 FIT\t0\t10%\t\t6 months\t100%\t\t\t0")
    fill(page, "certified_pfd", "1e-4", 1)
    column(page, "lambda_du").nth(2).click()
    paste(page, "0.00876/year\t0\t\t\t1 year\t100%\t\t\t0")
    # (0.9e-6 × 4380)² / 3 + 0.1e-6 × 4380 / 2 + 1e-4 + 1e-6 × 8760 / 2
    expect_figures(page, required="SIL 2", figure="0.004704", verdict="Target met")

    fill(page, "voting", "3oo2")
    expect(page.locator("#groups")).to_contain_text("“3oo2” is impossible")
    expect(page.locator("#unsettled")).to_be_visible()
    fill(page, "voting", "1oo2")
    expect(page.locator("#unsettled")).to_be_hidden()

    page.get_by_label("Link the safeguard").check()
    expect(page.locator("#sil-design")).to_contain_text("linked PFD is 0.004704")
    (safeguard,) = api.list("safeguards", study=study["id"])
    assert (safeguard["text"], round(safeguard["pfd"], 6)) == ("High pressure trip", 0.004704)
    page.get_by_role("link", name="Data sheet").click()
    expect(page.locator("article")).to_contain_text("PT-1A, PT-1B (1oo2)")
    assert page.pdf(format="A4").count(b"/Type /Page\n") == 1


def test_the_register_offers_what_lopa_sizes(plant, api, study, open_page):
    page = open_page("sil/")
    trip = api.create("safeguards", study=study["id"], text="Overfill trip", tag="LSHH-1")
    plant.scenario(0.05, {"safeguard": trip["id"]})
    page.get_by_role("button", name="Add them").click()
    expect(column(page, "lopa").first).to_have_text("SIL 2RRF 500")
    expect(page.locator("#unregistered")).to_be_hidden()
    assert [each["link_pfd"] for each in api.list("safety-functions", study=study["id"])] == [True]


def test_a_whole_scale_is_raised_from_left_to_right(plant, api, study, open_page):
    plant.group(plant.function(**I_07_1 | {"injury": 0, "environment": 0}), "sensor", plant.device("PT-1"))
    devices = open_page("sil/devices/", "viewer")
    expect(column(devices, "required").first).to_have_text("SIL 2")
    page = open_page("sil/calibration/")
    fill(page, "end0", "60000", 2)
    expect(page.locator("#sheet")).to_contain_text("50,000 must be above 60,000")
    fill(page, "end1", "80000", 2)
    expect(column(devices, "required").first).to_have_text("SIL 1")
    expect(page.locator("td.refused")).to_have_count(0)
    keys(page, "<Control+z>")
    expect(column(devices, "required").first).to_have_text("SIL 2")
    page.get_by_label("Take the worst").check()
    wait_until_saved(page)
    assert [each["lopa_rule"] for each in api.list("calibrations", study=study["id"])] == ["worst"]


def test_from_a_miss_to_a_specification_whose_target_then_moves(api, visit):
    page = visit("/")
    page.locator("[formaction*=oil-terminal], form[action*=oil-terminal] button").dispatch_event("click")
    page.wait_for_url("**/studies/*/**")
    study = int(page.url.split("/")[4])
    (function,) = api.list("safety-functions", study=study)
    page.goto(f"/studies/{study}/sil/functions/{function['key']}/")
    page.get_by_role("link", name="Compare options").click()
    expect(page.locator("#outcomes .chip")).to_have_text(["Falls short"] * 2 + ["Target met"] * 2)

    coverage = page.get_by_label("Partial-stroke coverage 3")
    coverage.fill("120%")
    coverage.press("Tab")
    expect(page.locator("#outcomes [role=alert]")).to_contain_text("Partial-stroke coverage")
    expect(coverage).to_have_attribute("aria-invalid", "true")
    coverage.fill("70%")
    coverage.press("Enter")
    expect(page.locator("#outcomes .figure").last).to_have_text("1.846e-4")
    page.get_by_role("button", name="Adopt this option").last.click()
    page.wait_for_selector("body[data-live=open] #groups td")
    expect_figures(page, figure="1.846e-4", verdict="Target met")

    page.get_by_label("Pages of this function").get_by_role("link", name="SRS").click()
    page.wait_for_selector("body[data-live=open]")
    page.get_by_label("Survival in a major accident").click()
    keys(page, "Not required", "<Shift+Tab>")
    expect(page.locator("#srs-status")).not_to_contain_text("Survival")
    api.update("rows", api.list("rows", study=study)[0], ratings={"current": {"severity": {"assets": "V"}}})
    expect(page.locator("#srs-status")).to_contain_text("It was specified for: SIL 3")
    page.get_by_role("button", name="Specify the new target").click()
    expect(page.locator("#srs-status")).not_to_contain_text("Target moved")


def test_lists_of_tags_and_a_lost_valve(plant, api, study, open_page):
    safeguard = api.create("safeguards", study=study["id"], text="SIF-5 closes XV-5")
    api.create("device-types", study=study["id"], name="Ball valve", lambda_du=3e-6, lambda_dd=0)
    page = open_page("sil/")
    keys(page, "sif 5", *["<Tab>"] * 5, "PT-1A PT-1B 1oo2", "<Tab>", "<Tab>", "XV-1 and XV-2", "<Tab>")
    expect(column(page, "final_element").first).to_have_text("XV-1, XV-2 (2oo2)")
    expect(column(page, "sensor").first).to_have_text("PT-1A, PT-1B (1oo2)")
    (function,) = api.list("safety-functions", study=study["id"])
    assert (function["safeguard"], len(api.list("devices", study=study["id"]))) == (safeguard["id"], 4)

    page = open_page(f"sil/functions/{function['key']}/")
    for name, text in {
        "device_type": "Ball",
        "voting": "1oo2",
        "beta": "10%",
        "test_interval_h": "1 year",
        "mrt_h": "0",
    }.items():
        fill(page, name, text, 1)
    expect(column(page, "outcome").nth(1)).to_have_text("0.0015")
    api.delete("devices", api.list("devices", study=study["id"])[-1])
    expect(column(page, "outcome").nth(1)).to_have_text("0.01314")
    page.get_by_role("button", name="one device stands for every channel").click()
    expect(column(page, "outcome").nth(1)).to_have_text("0.0015")


def test_a_refused_input_holds_back_the_data_sheet(plant, open_page):
    function = plant.design(plant.function(**I_07_1))
    page, sheet = (open_page(f"sil/functions/{function['key']}/{path}") for path in ("", "data-sheet/"))
    expect_figures(sheet, verdict="Target met")
    fill(page, "lambda_du", "5000")
    expect_figures(sheet, verdict="Incomplete")
    expect(sheet.locator(".sil-notes")).to_contain_text("An input was refused")
    keys(page, "<Alt+k>")
    page.get_by_role("dialog").get_by_role("button", name="Discard").click()
    expect_figures(sheet, verdict="Target met")


def test_recording_a_proof_test(plant, open_page):
    plant.design(plant.function(in_service_since="2020-01-01"))
    page = open_page("sil/in-service/")
    expect(page.locator("#experience")).to_contain_text("overdue")
    keys(page, date.today().isoformat(), "<Tab>", "<Tab>", "SIF", "<Tab>")
    expect(page.locator("#experience")).not_to_contain_text("overdue")
