"""The worksheet follows the study's form, its numbers and its method."""

from playwright.sync_api import expect

from tests.browser.sheets import column, fill, keys, open_worksheet, paste, wait_until_saved


def headings(page):
    return page.locator("th[data-column]").evaluate_all(
        "all => all.sort((a, b) => a.offsetLeft - b.offsetLeft).map((each) => each.textContent)"
    )


def own(name, type_, on="row", **more):
    return {"id": name.lower(), "label": name, "type": type_, "on": on, **more}


def set_columns(api, study, *columns, **form):
    api.update("studies", study, form={"columns": list(columns), **form})


def test_a_client_s_order_and_names_type_from_left_to_right(visit, api, study):
    unseen = [{"id": f"current.{part}", "hidden": True} for part in ("frequency", "fuzzy")]
    first = [{"id": "number", "label": "Item"}, {"id": "deviation"}, {"id": "consequence", "label": "Effect"}]
    ratings = [{"id": "current.severity", "label": "Sev"}, {"id": "current.likelihood"}]
    shutdown = own("Shutdown", "choice", choices=["Never", "Next turnaround", "Now"])
    set_columns(
        api,
        study,
        *first,
        {"id": "cause"},
        *ratings,
        {"id": "current.risk"},
        {"id": "safeguards"},
        shutdown,
        *unseen,
    )
    api.create("deviations", node=api.create("nodes", study=study["id"], title="Tank")["id"], text="No flow")
    page = open_worksheet(visit, study)
    assert headings(page)[:8] == ["Item", "Deviation", "Effect", "Cause", "Sev", "L", "Risk", "Safeguards"]
    keys(page, "Spill", "<Tab>", "Hose bursts", "<Tab>", "4", "<Tab>", "2", "<Tab>", "Bund", "<Tab>")
    keys(page, "<Alt+q>", "Fumes", "<Tab>", "1", "<Tab>")
    fill(page, "extra.shutdown", "tur")
    wait_until_saved(page)
    rows = api.list("rows", study=study["id"])
    assert [(r["cause_text"], r["consequence"], r["ratings"]["current"]["severity"]) for r in rows] == [
        ("Hose bursts", "Spill", {"overall": "4"}),
        ("Hose bursts", "Fumes", {"overall": "1"}),
    ]
    assert rows[0]["extra"] == {"shutdown": "Next turnaround"}
    expect(column(page, "number")).to_have_text(["1.1.1.1", "1.1.1.2", ""])


def test_own_values_are_typed_refused_and_flagged(visit, api, study, row):
    columns = [
        own("Cost", "number"),
        own("Seen", "date"),
        own("Spare", "boolean"),
        own("Unit", "text", "node"),
    ]
    rest = {"id": "before.likelihood"}
    set_columns(
        api, study, {"id": "consequence"}, *columns, own("Team", "choice", choices=["Day", "Night"]), rest
    )
    page = open_worksheet(visit, study)
    keys(
        page,
        "<Tab>",
        "<Tab>",
        "1e3",
        "<Tab>",
        "2031-03-09",
        "<Tab>",
        "n",
        "<Tab>",
        "U-20",
        "<Tab>",
        "Weekend",
        "<Tab>",
    )
    expect(column(page, "extra.team").first.locator(".typed")).to_have_text("Weekend")
    expect(column(page, "extra.team").first).to_contain_text("Day, Night")
    assert api.read("rows", row)["extra"] == {"cost": 1000, "seen": "2031-03-09", "spare": False}
    assert api.list("nodes", study=study["id"])[0]["extra"] == {"unit": "U-20"}
    expect(column(page, "extra.spare").first).to_have_text("No")

    fill(page, "extra.team", "ni")
    wait_until_saved(page)
    set_columns(api, study, {"id": "consequence"}, *columns, own("Team", "choice", choices=["Day"]), rest)
    expect(column(page, "extra.team").first).to_have_text("NightNo longer fits")
    keys(page, "<Control+f>", "u-20", "<Enter>")
    expect(page.locator("[data-cursor]")).to_have_text("U-20")


def test_an_entry_s_owner_and_date_stand_beside_it(visit, api, study, row):
    shown = [{"id": name, "hidden": False} for name in ("owner", "due")]
    set_columns(
        api, study, {"id": "recommendations"}, *shown, numbering={"recommendation": "HZ-{node:02}-{n:03}"}
    )
    page = open_worksheet(visit, study)
    keys(
        page,
        "<Alt+r>",
        "Fit an independent high level trip that closes the inlet valve",
        "<Tab>",
        "Ana",
        "<Tab>",
    )
    keys(page, "2031-03-09", "<Enter>", "Test it", "<Tab>", "Rui", "<Enter>")
    wait_until_saved(page)
    expect(column(page, "recommendations").first.locator(".prefix")).to_have_text(["HZ-01-001", "HZ-01-002"])
    lists = [
        column(page, name).first.locator(".entry").nth(1) for name in ("recommendations", "owner", "due")
    ]
    assert len({round(each.bounding_box()["y"]) for each in lists}) == 1

    keys(page, "<Alt+q>", "Fire", "<Alt+r>")
    paste(page, '"Add foam\nTest it"\t"Eva\nLuis\nNobody"\n')
    expect(page.locator(".leftovers .typed")).to_have_text("Nobody")
    wait_until_saved(page)
    actions = api.list("recommendations", study=study["id"])
    assert [(each["owner"], each["due"]) for each in actions] == [
        ("Ana", "2031-03-09"),
        ("Luis", None),
        ("Eva", None),
    ]


def test_a_reference_follows_its_row_and_is_flagged_when_that_goes(visit, api, study, row):
    for number in range(4):
        api.create("nodes", study=study["id"], title=f"Line {number}")
    far = api.add_row(
        study["id"],
        consequence="Fireball",
        ratings={"current": {"likelihood": "5", "severity": {"overall": "5"}}},
    )
    page = open_worksheet(visit, study)
    fill(page, "consequence", "see 9.1.1.1")
    expect(page.locator(".problem")).to_contain_text("No row has the number 9.1.1.1")
    fill(page, "consequence", "ver 6.1.1.1")
    link = column(page, "consequence").first.get_by_role("link")
    expect(link).to_have_text("See 6.1.1.1")
    expect(column(page, "current.risk").first).to_have_text("Intolerable")
    assert api.read("rows", row)["same_as"] == far["id"]

    api.create("rows", cause=far["cause"], consequence="Noise", position=1)
    expect(link).to_have_text("See 6.1.1.2")
    link.click()
    expect(page.locator("[data-cursor]")).to_have_text("6.1.1.2Fireball")
    keys(page, "<Control+Delete>")
    page.locator("#nodes a").first.click()
    expect(column(page, "consequence").first).to_contain_text(
        "It referred to a row that was deleted: Fireball"
    )
    expect(column(page, "current.risk").first).to_have_text("incomplete")


def test_a_what_if_is_typed_with_its_topics_out_of_sight(visit, api, server):
    study = server.new_study(method="what_if")
    set_columns(api, study, {"id": "deviation", "hidden": True})
    api.create(
        "deviations", node=api.create("nodes", study=study["id"], title="Unloading")["id"], text="Weather"
    )
    page = open_worksheet(visit, study)
    keys(
        page,
        "The hose bursts?",
        "<Tab>",
        "Spill",
        "<Enter>",
        "The tanker rolls?",
        "<Tab>",
        "Hose parts",
        "<Enter>",
    )
    wait_until_saved(page)
    rows = api.list("rows", study=study["id"])
    assert [(each["deviation_text"], each["cause_text"], each["consequence"]) for each in rows] == [
        ("", "The hose bursts?", "Spill"),
        ("", "The tanker rolls?", "Hose parts"),
    ]
    assert headings(page)[0] == "What if…?"
    expect(page.locator("#nodes-title")).to_contain_text("Systems")
