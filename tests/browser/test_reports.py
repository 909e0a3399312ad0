import hashlib
import io

import pypdfium2
from PIL import Image
from playwright.sync_api import expect

from tests.reports.files import pdf_of, word_file


def upload(page, what, content, name="file"):
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
    page.set_input_files(f"[data-upload={what}]", file)


def picture():
    content = io.BytesIO()
    Image.new("RGB", (90, 30)).save(content, "PNG")
    return content.getvalue()


def text_of(download):
    pages = pypdfium2.PdfDocument(download.value.path())
    return " ".join(each.get_textpage().get_text_bounded() for each in pages)


def test_a_report_with_a_letterhead_is_made_in_the_background(visit, api, study, row):
    page = visit(f"/studies/{study['id']}/export/")
    upload(page, "logo", b"no picture")
    expect(page.get_by_role("alert")).to_contain_text("must be a PNG or JPEG")
    upload(page, "logo", picture())
    expect(page.get_by_alt_text("Your logo")).to_have_js_property("naturalWidth", 90)

    page.get_by_label("Summary").uncheck()
    page.get_by_label("Português", exact=True).check()
    page.get_by_label("Client", exact=True).fill("Harbour Fuels")
    with page.expect_download(timeout=90_000) as download:
        page.get_by_role("button", name="Make the file").click()
        expect(page.locator(".job progress")).to_be_visible()
    assert download.value.suggested_filename == "Tank farm (pt-BR).pdf"
    text = text_of(download)
    assert all(words in text for words in ("Harbour Fuels", "Overflow", "Planilhas"))
    assert "Resumo" not in text

    page.reload()
    expect(page.get_by_label("Português", exact=True)).to_be_checked()
    expect(page.get_by_role("link", name="Download", exact=True)).to_be_visible()
    page.get_by_role("button", name="Dismiss").click()
    expect(page.locator(".job")).to_have_count(0)
    page.get_by_role("button", name="Remove").click()
    expect(page.get_by_alt_text("Your logo")).to_have_count(0)
    assert api.list("letterheads", study=study["id"])[0]["client"] == "Harbour Fuels"


def test_a_letterhead_typed_offline_waits_and_is_then_saved(visit, api, study):
    page = visit(f"/studies/{study['id']}/export/")
    page.context.set_offline(True)
    page.get_by_label("Client", exact=True).fill("Harbour Fuels")
    page.keyboard.press("Tab")
    expect(page.locator("#saving")).to_contain_text("waiting")
    page.context.set_offline(False)
    expect(page.locator("#saving")).to_have_text("Saved", timeout=30_000)
    assert api.list("letterheads", study=study["id"])[0]["client"] == "Harbour Fuels"


def test_options_follow_the_format_and_a_refusal_is_shown(visit, study):
    page = visit(f"/studies/{study['id']}/export/", "viewer")
    page.get_by_label("CSV worksheet").check()
    expect(page.locator("[name=paper]")).to_be_disabled()
    page.get_by_label("Word report").check()
    for box in page.locator(".sections [type=checkbox]").all():
        box.uncheck()
    page.get_by_role("button", name="Make the file").click()
    expect(page.get_by_role("alert")).to_have_text("Choose at least one section.")


def test_an_extract_is_chosen_on_the_page(visit, api, study, row):
    api.create("nodes", study=study["id"], title="Loading arm")
    page = visit(f"/studies/{study['id']}/export/")
    page.get_by_label("Make an extract").check()
    page.get_by_label("2 Loading arm").uncheck()
    with page.expect_download(timeout=90_000) as download:
        page.get_by_role("button", name="Make the file").click()
    text = text_of(download)
    assert ("EXTRACT" in text, "Overflow" in text, "Loading arm" in text) == (True, True, False)


def test_from_an_executive_summary_and_a_template_to_an_issued_revision(visit, api, study, row):
    page = visit(f"/studies/{study['id']}/report/sections/")
    page.get_by_role("button", name="Write a section").click()
    page.get_by_label("Text, in Markdown").fill("Scenarios studied: **{{scenarios}}**")
    expect(page.locator("#preview .look-b")).to_have_text("1")
    upload(page, "picture", picture(), "site plan.png")
    expect(page.locator("#preview img")).to_have_js_property("naturalWidth", 90)
    page.locator("[data-id^=own]").get_by_label("Move down").click()
    page.locator("[data-id=matrix]").get_by_label("Appendix").check()
    page.get_by_text("Starting text", exact=True).click()
    page.get_by_role("button", name="Conclusions").click()
    page.get_by_role("button", name="Accept it as it is").click()
    expect(page.locator("#unread")).to_be_hidden()

    page.get_by_role("link", name="References").click()
    upload(page, "attachment", pdf_of("Dear sirs"), "Vendor letter.pdf")
    expect(page.locator("#attachments")).to_contain_text("Vendor letter")

    page.get_by_role("link", name="Files").click()
    upload(page, "template", word_file("{{title}} {{titel}}", "{{report}}"), "client.docx")
    expect(page.locator(".upload-notices .warning")).to_contain_text("{{titel}}")
    expect(page.get_by_role("link", name="client.docx")).to_be_visible()

    page.get_by_role("link", name="Issue a revision").click()
    page.get_by_label("Label").fill("A")
    page.get_by_role("button", name="Issue the revision").click()
    expect(page.locator(".job progress")).to_be_visible()
    page.get_by_text("Checksums").click(timeout=90_000)
    with page.expect_download() as download:
        page.get_by_role("link", name="PDF", exact=True).click()
    expect(page.get_by_text(hashlib.sha256(download.value.path().read_bytes()).hexdigest())).to_be_visible()
    text = text_of(download)
    titles = ("1 Key findings", "2 Executive summary", "Appendix A Risk matrix", "Appendix B Vendor letter")
    assert all(each in " ".join(text.split()) for each in (*titles, "Dear sirs"))
    assert "DRAFT" not in text
    assert "nobody has edited" not in text
