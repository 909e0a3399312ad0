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
    calm = {"initiating": "0.006", "rrf": "60", "required": "SIL 1", "verdict": "Meets its target"}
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
    expect_figures(page, required="SIL 2", figure="0.004704", verdict="Meets its target")

    fill(page, "voting", "3oo2")
    expect(page.locator("#groups")).to_contain_text("“3oo2” is impossible")
    expect(page.locator("#unsettled")).to_be_visible()
    fill(page, "voting", "1oo2")
    expect(page.locator("#unsettled")).to_be_hidden()

    page.get_by_label("Link the safeguard").check()
    expect(page.locator("#sil-design")).to_contain_text("linked PFD of 0.004704")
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
