"""Ratings by category, FMEA, the matrix editor's pasting and undo, libraries and checklists."""

from playwright.sync_api import expect

from tests.browser.sheets import column, fill, keys, open_worksheet, wait_until_live, wait_until_saved


def paste_on_page(page, text):
    page.evaluate(
        """text => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", text);
            const event = new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true });
            document.activeElement.dispatchEvent(event);
        }""",
        text,
    )


def save_matrix(page):
    page.dblclick("#save")
    expect(page.locator("#save-bar")).to_be_hidden()


def test_quantities_and_likelihoods_by_category(visit, api, study, row):
    page = visit(f"/studies/{study['id']}/matrix/")
    page.get_by_label("Unit 2").fill("USD")
    page.get_by_text("Tolerable frequencies and quantities by category").click()
    for level, limit in zip("2345", ("1e4", "1e5", "1e6", "1e7"), strict=True):
        page.get_by_label(f"From a quantity of: Assets {level}").fill(limit)
    page.get_by_label("Tolerable frequency, a year: Assets 4").fill("1e-2")
    save_matrix(page)
    severity = api.read("studies", study)["matrix_definition"]["severities"][3]
    assert severity["tolerable_frequencies"] == {"assets": 0.01}

    page = open_worksheet(visit, study)
    fill(page, "current.frequency", "0.003")
    fill(page, "current.quantity.assets", "900000")
    expect(column(page, "current.fuzzy").first).to_have_text("2.21")
    fill(page, "current.severity", "4 2")
    expect(column(page, "current.severity").first).to_contain_text("2 ≠ 3")
    fill(page, "current.likelihood", "1 5")
    expect(column(page, "current.risk").first).to_have_text("IntolerableAssets")


def test_an_fmea_is_rated_by_typing_and_by_the_picker(visit, api):
    study = api.create("studies", title="Pump", method="fmea")
    api.add_row(study["id"])
    page = open_worksheet(visit, study)
    column(page, "current.severity").first.click()
    keys(page, "4", "<Tab>", "5", "<Tab>", "4", "<Enter>")
    expect(column(page, "current.rpn").first).to_have_text("80")
    column(page, "current.severity").first.click()
    keys(page, "<Space>", "<Enter>", "<Enter>", "<ArrowDown>", "<Enter>")
    expect(column(page, "current.rpn").first).to_have_text("100")
    expect(column(page, "current.risk").first).to_have_text("Action needed")


def test_a_double_click_recodes_once_and_undo_stays_in_the_editor(visit, api, study, row):
    api.update("rows", row, ratings={"current": {"likelihood": "5", "severity": {"overall": "5"}}})
    page = visit(f"/studies/{study['id']}/matrix/")
    corner = page.locator("#cells [data-severity='0'][data-likelihood='0']")
    corner.focus()
    keys(page, "3", "<Shift+ArrowRight>")
    expect(page.get_by_role("button", name="2 × 1")).to_have_text("Intolerable")
    keys(page, "<Control+z>", "<Control+z>")
    expect(corner).to_have_text("Tolerable")
    keys(page, "<Control+z>")
    expect(page.locator("#toasts")).to_have_text("Nothing to undo on this page.")
    page.locator("#severities").get_by_label("Code 1").focus()
    paste_on_page(page, "5\n4\n3\n2\n1\n")
    save_matrix(page)
    rating = api.read("rows", row)["ratings"]["current"]
    assert (rating["severity"], rating["risk"]) == ({"overall": "1"}, "intolerable")


def test_a_clients_matrix_is_pasted_whole(visit, api, study):
    page = visit(f"/studies/{study['id']}/matrix/")
    page.wait_for_selector("#cells button")
    lines = [
        "\tC - Often\tB - Seldom\tA - Rare",
        "1 Minor\tM\tOK\tL",
        "2 Serious\tH\tM\tL",
        "3 Fatal\tH\tH\tM",
    ]
    paste_on_page(page, "\n".join(lines))
    dialog = page.get_by_role("dialog")
    dialog.get_by_role("combobox", name="OK", exact=True).select_option(label="Tolerable")
    dialog.get_by_role("button", name="Paste").click()
    save_matrix(page)
    matrix = api.read("studies", study)["matrix_definition"]
    assert [level["code"] + level["name"] for level in matrix["likelihoods"]] == [
        "ARare",
        "BSeldom",
        "COften",
    ]
    assert ["".join(code[0] for code in line) for line in matrix["cells"]] == ["ttm", "tmi", "mii"]


def test_what_if_questions_come_from_the_library(visit, api):
    study = api.create("studies", title="Bay", method="what_if")
    api.create("nodes", study=study["id"], title="Unloading", library="what_if_transfer")
    page = open_worksheet(visit, study)
    keys(page, "<Alt+Shift+V>")
    page.get_by_role("dialog").get_by_role("combobox").select_option("what_if_transfer")
    page.get_by_role("button", name="All or none").click()
    page.get_by_label("What if the hose bursts?").check()
    keys(page, "<Enter>")
    expect(column(page, "cause").nth(1)).to_contain_text("What if the hose bursts?")
    wait_until_saved(page)
    assert [each["text"] for each in api.list("deviations", study=study["id"])] == ["Connection", "Transfer"]


def test_a_checklist_and_an_incident_by_keyboard(visit, api, study, row):
    page = visit(f"/studies/{study['id']}/checklists/")
    page.wait_for_selector("body[data-live=open]")
    keys(page, "<Alt+n>", "<Enter>")
    expect(page.locator("#progress")).to_contain_text("0 of 18")
    keys(page, "y", "<Enter>", "n/a", "<Enter>", "n", "<Tab>")
    expect(page.locator("#progress")).to_have_text("3 of 18 answered1 concern to address")
    keys(page, "<Tab>", "Fit dampers to the intakes", "<Enter>")
    expect(page.locator("#progress")).to_have_text("3 of 18 answered")
    wait_until_saved(page)
    questions = api.list("checklist-questions", study=study["id"])[:4]
    assert [each["answer"] for each in questions] == ["yes", "not_applicable", "no", None]
    assert questions[2]["recommendations"] == [api.list("recommendations", study=study["id"])[0]["id"]]

    page = wait_until_live(visit(f"/studies/{study['id']}/incidents/"))
    keys(
        page,
        "Tank overfilled",
        "<Tab>",
        "2019-04-02",
        "<Tab>",
        "Test the trip",
        "<Tab>",
        "1.1.1.1",
        "<Enter>",
    )
    expect(column(page, "rows").first).to_have_text("1.1.1.1 Overflow")
    assert api.list("incidents", study=study["id"])[0]["rows"] == [row["id"]]
