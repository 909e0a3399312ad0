"""Own sections, the outline, the first page, document control and extracts."""

import io
import re

import pypdfium2
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reports.contents.markdown import Markdown
from reports.rendering import fonts
from tests.conftest import lacking
from tests.reports.files import pdf_of
from tests.reports.studies import pdf_pages, png, printed, records, word_text, workbook

QUICK = "sections=contents,text,scope,team,safeguards,attachments"


def rated(likelihood, severity):
    return {"likelihood": likelihood, "severity": {"overall": severity}}


def test_markdown_with_live_figures_a_table_and_a_picture(owner, farm, export):
    name = owner.upload(f"studies/{farm.id}/report-pictures/", "site plan.png", png()).body["name"]
    text = (
        "# Findings\n\n**{{open_recommendations}}** of {{ recommendations }} open, {{nonsense}} <b>x</b>\n\n"
        f"3. third\n4. fourth\n\n| Tank | Level |\n|---|---|\n| T-1 | High |\n\n![The plan]({name})\n\n"
        "![](https://example.com/a.png)"
    )
    section = owner.create("report-sections", study=farm.id, title="For the manager", text=text)
    for found in printed(export, farm, "sections=text"):
        for words in (
            "1 of 2 open, {{nonsense}} <b>x</b>",
            "4. fourth",
            "T-1 High",
            "The plan",
            "no picture",
        ):
            assert words.replace(" ", "") in found.replace(" ", "")
    assert "&lt;b&gt;x" in owner.get(f"report-sections/{section['id']}/preview/")["html"]
    assert len(owner.get(f"studies/{farm.id}/report-warnings/")["warnings"]) == 2


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from([*"#*_`>|-[]()!\n \\", "1. ", "|---|", "{{title}}", "word", "\n\n", "    "])))
def test_any_markdown_gives_sound_blocks(pieces):
    for block in Markdown({"title": "**T**"}, lambda name: None).blocks("".join(pieces)):
        if block["type"] == "table":
            assert {len(line) for line in block["lines"]} == {len(block["columns"])}
        else:
            assert block["text"].strip()


def test_sections_are_ordered_renamed_left_out_and_made_appendices(owner, farm, export):
    changes = {"team": {"title": "Who came"}, "scope": {"appendix": True}, "summary": {"included": False}}
    owner.create("report-settings", study=farm.id, order=["safeguards", "team"], sections=changes)
    owner.create("report-sections", study=farm.id, title="Foreword", text="Words", before="team")
    owner.create("report-sections", study=farm.id, title="Secret", text="Words", hidden=True)
    owner.upload(f"studies/{farm.id}/report-attachments/", "Letter.pdf", pdf_of("Dear sirs", "Yours"))
    content = export(farm, "pdf", QUICK)
    marks = [
        " ".join(each.get_title().split())
        for each in pypdfium2.PdfDocument(content).get_toc()
        if not each.level
    ]
    assert marks[1:] == [
        "1 Safeguards",
        "2 Foreword",
        "3 Who came",
        "Appendix A Scope and assumptions",
        "Appendix B Letter",
    ]
    assert [
        words in page for words, page in zip(("Dear sirs", "Yours"), pdf_pages(content)[-2:], strict=True)
    ] == [True] * 2
    assert "Summary" not in workbook(export(farm, "xlsx")).sheetnames


@pytest.mark.parametrize(
    "values",
    [{"order": ["annex"]}, {"sections": {"lopa": {"included": "no"}}}, {"paper": "a5"}, {"language": "fr"}],
)
def test_a_bad_setting_is_named(owner, study, values):
    answer = owner.call("POST", "report-settings/", {"study": study["id"], **values})
    assert (answer.status, list(answer.body)) == (400, list(values))


@pytest.mark.parametrize("change", [{"accepted": True}, {"text": "Our own words"}])
def test_starting_text_is_marked_until_it_is_edited_or_accepted(owner, farm, export, change):
    section = owner.create("report-sections", study=farm.id, starter="introduction")
    section = owner.update("report-sections", section, title="Why")
    assert "nobody has edited" in word_text(export(farm, "docx", "sections=text"))
    owner.update("report-sections", section, **change)
    assert "nobody has edited" not in word_text(export(farm, "docx", "sections=text"))


def test_recommendations_come_in_order_of_the_risk_that_they_remove(owner, study, export):
    worst, least = rated("5", "5"), rated("1", "1")
    for text, ratings in (
        ("Unassessed", {"current": worst}),
        ("Small", {"current": rated("5", "2"), "after": least}),
        ("Great", {"current": worst, "after": least}),
    ):
        action = owner.create("recommendations", study=study["id"], text=text)
        owner.add_row(study["id"], ratings=ratings, recommendations=[action["id"]])
    lines = records(workbook(export(study, "xlsx"))["Priorities"])
    assert [(each["Recommendation"], each["Risk removed"]) for each in lines] == [
        ("Great", "Intolerable → Tolerable"),
        ("Small", "Moderate → Tolerable"),
        ("Unassessed", "Not assessed"),
    ]


def test_a_study_rated_only_before_safeguards_does_not_look_unrated(owner, study, export):
    owner.add_row(study["id"], ratings={"before": rated("5", "5")})
    (line,) = records(workbook(export(study, "xlsx"))["Highest risks"])
    assert line["Risk"] == "Intolerable\nBefore safeguards"


def test_a_draft_says_so_on_every_page_and_worksheets_have_their_own_paper(owner, farm, export):
    owner.create("report-settings", study=farm.id, paper="letter", worksheet_paper="tabloid")
    owner.create(
        "letterheads", study=farm.id, project="Jetty", checked_by="The checker", checked_on="2027-01-09"
    )
    content = export(farm, "pdf", "sections=cover,control,worksheets")
    pages = pdf_pages(content)
    assert all("DRAFT" in each for each in pages)
    assert "Project Jetty" in pages[0]
    assert "Checked by The checker 2027-01-09" in pages[1]
    assert [tuple(map(round, each.get_size())) for each in pypdfium2.PdfDocument(content)] == [
        (612, 792)
    ] * 2 + [(1224, 792)]


def test_an_extract_holds_only_what_was_chosen_and_says_so(owner, study, export):
    for consequence, rating in (("Blast", rated("5", "5")), ("Drip", rated("1", "1"))):
        owner.add_row(study["id"], consequence=consequence, notes="Remark", ratings={"current": rating})
    content = export(study, "pdf", "classes=intolerable&columns=number,consequence")
    text = " ".join(pages := pdf_pages(content))
    assert all("EXTRACT" in each for each in pages)
    assert ("Blast" in text, "Drip" in text, "Remark" in text) == (True, False, False)
    assert "Risk classes: Intolerable." in text
    answer = owner.call("GET", f"studies/{study['id']}/export/pdf/?nodes=999999")
    assert (answer.status, list(answer.body)) == (400, ["nodes"])


def test_a_response_sheet_has_its_recommendation_and_scenario_alone(owner, farm, export):
    action = owner.list("recommendations", study=farm.id)[0]
    (page,) = pdf_pages(export(farm, "pdf", f"sections=responses&recommendations={action['id']}"))
    assert all(each in page for each in ("Fit a trip", "Overflow", "Level alarm", "Name, date and signature"))
    assert "drills" not in page


def test_references_and_abbreviations(owner, farm, export):
    owner.create("report-references", study=farm.id, number="SP-1", title="Design basis", revision="C")
    owner.upload("drawings/", "pid.png", png((900, 600)), study=farm.id, number="PID-7", revision="4")
    owner.create("report-abbreviations", study=farm.id, term="ESD", meaning="Emergency shutdown")
    text = word_text(export(farm, "docx", "sections=references,abbreviations"))
    assert re.search("SP-1 Design basis C.*PID-7 .* 4.*ESD Emergency shutdown.*PFD Probability", text)


@pytest.mark.parametrize("content", [b"", b"%PDF-1.7 and nothing", png()], ids=["empty", "cut", "picture"])
def test_an_attachment_must_be_a_pdf(owner, study, content):
    answer = owner.upload(f"studies/{study['id']}/report-attachments/", "a.pdf", content)
    assert (answer.status, "not a PDF" in answer.body["file"][0]) == (400, True)


def test_ideographs_print_where_the_machine_has_a_font(owner, study, export):
    if fonts.fonts_for("储タ탱").missing:
        lacking("This machine has no font for Chinese, Japanese and Korean.")
    owner.add_row(study["id"], consequence="储罐溢流 タンク 탱크")
    content = export(study, "pdf", "sections=worksheets")
    assert "储罐溢流タンク탱크" in pdf_pages(content)[0].replace(" ", "")
    assert owner.get(f"studies/{study['id']}/report-warnings/") == {"warnings": []}


def test_a_missing_glyph_is_named_before_the_download(owner, study, monkeypatch):
    monkeypatch.setattr(fonts, "system_fonts", list)
    owner.add_row(study["id"], consequence="Spill 储 ≥ Ω")
    (warning,) = owner.get(f"studies/{study['id']}/report-warnings/")["warnings"]
    assert "boxes: 储 (U+50A8)." in warning


def test_no_tag_or_number_breaks(owner, study, export):
    owner.update("studies", study, form={"numbering": {"row": "UNIT-200-SCEN-{n:04}"}})
    row = owner.add_row(study["id"])
    for length in range(20, 60, 2):
        owner.create(
            "rows",
            cause=row["cause"],
            consequence=f"{'on ' * (length // 3)}{'i' * (length % 3)} 21-PSV-101A/B",
        )
    pages = pypdfium2.PdfDocument(io.BytesIO(export(study, "pdf", "sections=worksheets")))
    text = "".join(page.get_textpage().get_text_range() for page in pages)
    assert (text.count("21-PSV-101A/B"), len(re.findall(r"UNIT-200-SCEN-\d{4}", text))) == (20, 21)


def test_a_long_deviation_is_printed_once(owner, study, export):
    owner.add_row(study["id"], consequence="spill " * 2000)
    words = [f"w{number}" for number in range(2000)]
    owner.update("deviations", owner.list("deviations", study=study["id"])[0], text=" ".join(words))
    pages = pdf_pages(export(study, "pdf", "sections=worksheets"))
    assert " ".join(pages).count("w1999") == 1
    assert len(pages) < 15
