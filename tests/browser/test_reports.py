import io

import pypdfium2
from PIL import Image
from playwright.sync_api import expect


def test_a_report_with_a_letterhead_is_made_in_the_background(visit, api, study, row):
    page = visit(f"/studies/{study['id']}/export/")
    with page.expect_response("**/letterhead/"):
        page.get_by_label("Client").fill("Harbour Fuels")
    page.set_input_files(
        "[name=file]", {"name": "logo.png", "mimeType": "image/png", "buffer": b"no picture"}
    )
    expect(page.get_by_role("alert")).to_contain_text("must be a PNG or JPEG")
    logo = io.BytesIO()
    Image.new("RGB", (90, 30)).save(logo, "PNG")
    page.set_input_files(
        "[name=file]", {"name": "logo.png", "mimeType": "image/png", "buffer": logo.getvalue()}
    )
    expect(page.get_by_alt_text("The logo")).to_have_js_property("naturalWidth", 90)

    page.get_by_label("Summary").uncheck()
    page.get_by_label("Português", exact=True).check()
    with page.expect_download(timeout=90_000) as download:
        page.get_by_role("button", name="Make the file").click()
        expect(page.locator(".job progress")).to_be_visible()
    assert download.value.suggested_filename == "Tank farm.pdf"
    text = " ".join(
        each.get_textpage().get_text_bounded() for each in pypdfium2.PdfDocument(download.value.path())
    )
    assert all(words in text for words in ("Harbour Fuels", "Overflow", "Planilhas"))
    assert "Resumo" not in text

    page.reload()
    expect(page.get_by_role("link", name="Download")).to_be_visible()
    page.get_by_role("button", name="Dismiss").click()
    expect(page.locator(".job")).to_have_count(0)
    page.get_by_role("button", name="Remove the logo").click()
    expect(page.get_by_alt_text("The logo")).to_have_count(0)
    assert api.list("letterheads", study=study["id"])[0]["client"] == "Harbour Fuels"


def test_options_follow_the_format_and_a_refusal_is_shown(visit, study):
    page = visit(f"/studies/{study['id']}/export/", "viewer")
    page.get_by_label("CSV worksheet").check()
    expect(page.get_by_label("A3")).to_be_disabled()
    page.get_by_label("Word report").check()
    for box in page.locator(".sections [type=checkbox]").all():
        box.uncheck()
    page.get_by_role("button", name="Make the file").click()
    expect(page.get_by_role("alert")).to_have_text("Choose at least one section.")
