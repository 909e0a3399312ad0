"""The worksheet on a projector, a small laptop and a phone."""

from playwright.sync_api import expect

from benchmarks.keys_node import INTENT, TITLE, scenarios
from tests.browser.sheets import column, keys, open_worksheet, paste, wait_until_saved

_IN_SIGHT = """() => {
  const rows = [...document.querySelectorAll("#sheet tbody tr")];
  const all = document.querySelectorAll("#sheet table *, #node-about *");
  const texts = [...all].filter((each) => each.checkVisibility());
  return [
    rows.filter((row) => row.getBoundingClientRect().bottom <= innerHeight).length,
    Math.min(...texts.map((each) => parseFloat(getComputedStyle(each).fontSize))),
  ];
}"""


def scrolls_sideways(page, selector):
    return page.locator(selector).evaluate("(each) => each.scrollWidth > each.clientWidth")


def test_the_room_sees_eight_scenarios_and_a_phone_follows(visit, api, study):
    api.create("nodes", study=study["id"], title=TITLE, design_intent=INTENT)
    page = open_worksheet(visit, study)
    page.set_viewport_size({"width": 1920, "height": 1080})
    lines = [
        (
            *each[:3],
            '"{}"'.format("\n".join(each.safeguards)),
            each.likelihood,
            "",
            each.severity,
            *each.recommendations,
        )
        for each in scenarios()
    ]
    paste(page, "".join("\t".join(line) + "\n" for line in lines))
    wait_until_saved(page)
    keys(page, "<Alt+j>")
    expect(column(page, "current.frequency")).to_have_count(0)
    count, smallest = page.evaluate(_IN_SIGHT)
    assert count >= 8
    assert smallest >= 20

    phone = open_worksheet(visit, study, "viewer")
    phone.set_viewport_size({"width": 390, "height": 800})
    phone.get_by_role("button", name="Follow the facilitator").click()
    column(page, "consequence").nth(20).click()
    for each in (page, phone):
        expect(each.locator("#current-deviation")).to_have_text("1.6 High pressure")
        expect(each.locator("[data-cursor]")).to_be_in_viewport()
        expect(each.get_by_text(INTENT)).to_be_in_viewport()
    assert not scrolls_sideways(phone, "html")
    assert not scrolls_sideways(phone, "#sheet")


def test_lopa_and_furia_fit_a_small_laptop(visit, api, server):
    study = server.new_study(method="apr")
    row = api.add_row(study["id"])
    api.create("lopa-scenarios", row=row["id"])
    api.create("screenings", row=row["id"], accident="pool_fire")
    page = visit("/", locale="pt-BR")
    page.set_viewport_size({"width": 1366, "height": 768})
    page.goto(f"/studies/{study['id']}/")
    for name in ("lopa", "furia", "recommendations"):
        expect(column(page, name).first).to_be_in_viewport(ratio=0.98)
    assert not scrolls_sideways(page, "#sheet")


def test_an_owner_can_answer_on_a_phone(visit, api, study):
    api.create(
        "recommendations", study=study["id"], text="Resize the valve", owner="teammate", due="2027-03-31"
    )
    page = visit("/actions/", "teammate")
    page.set_viewport_size({"width": 390, "height": 800})
    expect(page.get_by_role("link", name="Answer").first).to_be_in_viewport(ratio=1)
    assert not scrolls_sideways(page, "html")
