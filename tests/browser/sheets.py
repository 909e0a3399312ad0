"""Working a sheet as a person does."""

from playwright.sync_api import expect


def wait_until_live(page):
    page.wait_for_selector("body[data-live=open]")
    page.wait_for_selector(".sheet [data-cursor]")
    return page


def open_worksheet(visit, study, user="owner", **options):
    return wait_until_live(visit(f"/studies/{study['id']}/", user, **options))


def column(page, name):
    """Its cells, from the top. A merged cell counts once."""
    return page.locator(f'td[data-column="{name}"]')


def keys(page, *strokes):
    """A stroke in angle brackets is a key, such as <Tab> or <Alt+c>. Any other is typed."""
    for stroke in strokes:
        if stroke.startswith("<") and stroke.endswith(">"):
            page.keyboard.press(stroke[1:-1])
        else:
            page.keyboard.type(stroke)


def fill(page, name, text, index=0):
    column(page, name).nth(index).click()
    keys(page, text, "<Enter>")


def paste(page, text):
    page.evaluate(
        """text => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", text);
            document.activeElement.dispatchEvent(new ClipboardEvent("paste", { clipboardData }));
        }""",
        text,
    )


def wait_until_saved(page):
    expect(page.locator("#saving")).to_have_attribute("data-state", "saved")
