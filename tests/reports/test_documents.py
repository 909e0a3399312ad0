"""PDF and Word. Charts are slow to draw, so only the first tests ask for every section."""

import io
import json
import re
from random import Random

import docx
import pypdfium2
import pytest

from hazop.models import CRITERIA, Row
from hazop.services.errors import Refused
from hazop.services.writer import writing
from reports.building import build_document
from reports.contents import blocks
from reports.contents.registers import criteria_met
from reports.options import MOVABLE, Options
from reports.rendering import layout, render, volumes
from reports.rendering.pdf_tables import set_table
from reports.rendering.word.paging import Grid, Pager, TableLine, place_all
from tests.reports.studies import (
    AWKWARD,
    add_analyses,
    pdf_pages,
    png,
    records,
    study_of,
    tank_farm,
    word_body,
    word_text,
    workbook,
)

WORKSHEETS = Options(sections=("worksheets",))


def worksheets_of(study, language="en"):
    return build_document(study.id, language, sections=["worksheets"])


def test_a_stored_document_gives_every_section_without_the_database(owner, farm, django_assert_num_queries):
    add_analyses(owner.user, farm)
    drawing = owner.upload("drawings/", "pid.png", png((900, 600)), study=farm.id, number="PID-7").body
    node = owner.list("nodes", study=farm.id)[0]
    owner.create("marks", drawing=drawing["id"], node=node["id"], points=[[0.1, 0.1], [0.8, 0.5]])
    revision = {"label": "B", "issuer": "The facilitator", "approver": "The manager", "date": "2027-02-01"}
    document = json.loads(json.dumps(build_document(farm.id, "en", revision)))
    assert [section["name"] for section in document["sections"]] == [
        name for name in MOVABLE if name not in ("checklists", "incidents", "responses")
    ]
    with django_assert_num_queries(0):
        files = {name: render(document, name, Options()) for name in ("pdf", "docx", "xlsx", "csv")}
    assert files["pdf"].name == "Tank farm - B.pdf"
    for text in (" ".join(pdf_pages(files["pdf"].content)), word_text(files["docx"].content)):
        for expected in (
            *(
                "Approved by The manager",
                "Relief valves are tested yearly.",
                "09:00–12:30",
                "1×10⁻⁴ ≤ f < 0.001",
            ),
            *("Low pressure – No credible cause", "Reverse flow – Not examined", "“Often”", "Incomplete"),
            *("ALARP note: A second bund costs too much", "WO-12", "Missing: inventory released"),
            *(
                "0.5 × 0.2 × 0.1 = 0.01",
                "no credit",
                "Required SIL SIL 1",
                "Achieved SIL: SIL 2",
                "Trip point ≥ 90 %",
                "In the plan",
            ),
            # 0.001 × 0.3 for the tree, and 0.001 × 2 × 50 for the task.
            *("Ignites (0.3) 0.3 3×10⁻⁴", "0.002 50 0.1", "Node 1: Storage tank"),
        ):
            assert expected.replace(" ", "") in text.replace(" ", ""), expected
    assert len(docx.Document(io.BytesIO(files["docx"].content)).inline_shapes) > 8
    book = workbook(files["xlsx"].content)
    (lopa,), (function,) = records(book["LOPA"]), records(book["Safety functions"])
    assert (lopa["Mitigated frequency"], lopa["RRF"], function["PFDavg"]) == (0.01, 100, pytest.approx(0.006))


def test_portuguese_apr_on_a3(owner, export):
    study = tank_farm(owner.user, method="apr")
    query = "language=pt-br&paper=a3&sections=cover,contents,worksheets"
    content = export(study, "pdf", query)
    cover, contents, worksheet = pdf_pages(content)
    assert "Análise Preliminar de Riscos" in cover
    assert re.search(r"Sumário 1 Planilhas[ .]+3", contents)
    for text in ("Perigo 1.1", "detecção", "0,0125", "Página 3 de 3"):
        assert text in worksheet
    assert [round(each / 72 * 25.4) for each in pypdfium2.PdfDocument(content)[2].get_size()] == [420, 297]
    section = docx.Document(io.BytesIO(export(study, "docx", query))).sections[-1]
    assert (round(section.page_width.mm), round(section.page_height.mm)) == (420, 297)


def test_text_stays_text(owner):
    document = worksheets_of(study_of(owner.user, [*AWKWARD, "a bell\x07"]))
    printed = " ".join(pdf_pages(render(document, "pdf", WORKSHEETS).content))
    typed = word_text(render(document, "docx", WORKSHEETS).content)
    for text in AWKWARD:
        assert text.replace(" ", "") in printed.replace(" ", "")
        assert text in typed


def test_headers_repeat_and_a_tall_cell_loses_nothing(owner):
    words = [f"w{number}" for number in range(1500)]
    document = worksheets_of(study_of(owner.user, ["Short", " ".join(words), "Last"]))
    pages = pdf_pages(render(document, "pdf", WORKSHEETS).content)
    assert len(pages) > 2
    for number, page in enumerate(pages, 1):
        assert all(
            text in page
            for text in ("Node 1: Tank", "Safeguards", "Deviation 1.1", f"Page {number} of {len(pages)}")
        )
    assert re.findall(r"\bw\d+", " ".join(pages)) == words
    lines = list(word_body(render(document, "docx", WORKSHEETS).content).iter("{*}trPr"))
    marks = [[mark.tag.partition("}")[2] for mark in line if "Height" not in mark.tag] for line in lines]
    assert marks == [*[["cantSplit", "tblHeader"]] * 2, ["cantSplit"], ["cantSplit"], [], ["cantSplit"]]


def test_a_long_word_stays_in_its_column(owner):
    content = render(worksheets_of(study_of(owner.user, ["Spill", "Q" * 200])), "pdf", WORKSHEETS).content
    text = pypdfium2.PdfDocument(content)[0].get_textpage()
    right_edges = [
        text.get_charbox(at)[2] for at in range(text.count_chars()) if text.get_text_range(at, 1) == "Q"
    ]
    next_column = text.get_charbox(text.search("Safeguards").get_next()[0])[0]
    assert len(right_edges) == 200
    assert max(right_edges) < next_column


def test_volumes_keep_every_row_once(owner, monkeypatch):
    monkeypatch.setattr(volumes, "LARGEST_VOLUME", 300)
    names = [f"spill{number}" for number in range(40)]
    options = Options(sections=("cover", "worksheets"))
    content = render(worksheets_of(study_of(owner.user, ["Tank", *names])), "pdf", options).content
    pages, marks = pdf_pages(content), [each.get_title() for each in pypdfium2.PdfDocument(content).get_toc()]
    assert {"Volume 2 of 2", "Node 1: Tank", "Node 1: Tank (continued)"} < set(marks)
    assert re.findall(r"spill\d+", " ".join(pages)) == names
    covers = [at for at, page in enumerate(pages) if "Page" not in page]
    assert [re.search(r"Volume \d of \d", pages[at])[0] for at in covers] == [
        "Volume 1 of 2",
        "Volume 2 of 2",
    ]
    assert all(
        text in pages[covers[1] + 1] for text in ("Node 1: Tank (continued)", "Deviation 1.1", "Page 2 of")
    )


@pytest.mark.parametrize("format_name", ["pdf", "docx", "xlsx", "csv", "json"])
def test_an_empty_study_exports(owner, study, format_name):
    answer = owner.call("GET", f"studies/{study['id']}/export/{format_name}/")
    assert answer.status == 200
    assert answer.headers["Content-Disposition"] == f'attachment; filename="Tank farm.{format_name}"'


def test_a_recommendation_on_an_unrated_row_does_not_pass_for_tolerable(owner, export):
    study = study_of(owner.user, ["Spill", "Fire"])
    recommendation = owner.create("recommendations", study=study.id, text="Fit a trip")
    with writing(owner.user, study.id) as writer:
        for row in Row.objects.all():
            writer.update(row, {"recommendations": [recommendation["id"]]})
        writer.update(row, {"ratings": {"current": {"likelihood": "1", "severity": {"overall": "1"}}}})
    (line,) = records(workbook(export(study, "xlsx"))["Recommendations"])
    assert line["Highest current risk"] == "Tolerable\nsome not rated"


@pytest.mark.parametrize(
    "cell", [{"fill": '"/><w:x'}, {"across": "2"}, {"down": 10**9}], ids=["markup", "text", "size"]
)
def test_a_doctored_document_is_refused(farm, cell):
    document = worksheets_of(farm)
    document["cover"]["lines"][0][0] = cell
    with pytest.raises(ValueError, match="malformed"):
        render(document, "docx", Options())


def test_a_newer_document_is_refused(farm):
    with pytest.raises(Refused, match="newer"):
        render(worksheets_of(farm) | {"version": 99}, "csv", Options())


def test_a_sized_function_outside_the_register_is_named(owner, study):
    trip = owner.create("safeguards", study=study["id"], text="Overfill trip", tag="LSHH-9")
    owner.create("lopa-scenarios", row=owner.add_row(study["id"])["id"], sif=trip["id"])
    document = json.dumps(build_document(study["id"], "en", sections=["sif"]))
    assert "No verdict until they are in the register: LSHH-9." in document


def test_a_cause_of_five_consequences_is_not_split_across_pages():
    def cause_may_break(count):
        lines = [["1.1.1.1", None, "The pump overheats with no flow, and takes days to repair"]] * count
        lines[0] = ["1.1.1.1", {"text": "Valve shuts", "down": count}, lines[0][2]]
        table = blocks.table([blocks.wide("No.", 14), blocks.wide("Cause"), blocks.wide("Effect")], lines)
        return "breaks" in set_table(table, layout.page_of("a4", landscape=True))["cells"][1]

    assert (cause_may_break(5), cause_may_break(20)) == (False, True)


def test_a_layer_that_meets_every_criterion_says_so_briefly():
    assert criteria_met(CRITERIA) == "All four"
    assert criteria_met(["auditable", "specific"]) == "specific, auditable"


def test_a_lines_given_height_holds_its_text(owner):
    random = Random(2)
    words = [
        "AVAWAY",
        "fill",
        "pressão",
        "21-PSV-101A/B",
        "3×10⁻⁵",
        "m³/h",
        "—",
        "Ωμέγα",
        "давление",
        "a\nb",
        "Q" * 50,
    ]
    texts = [
        f"first{n}x {' '.join(random.choices(words, k=random.randint(0, 25)))} last{n}x" for n in range(60)
    ]
    content = render(worksheets_of(study_of(owner.user, ["Tank", *texts])), "pdf", WORKSHEETS).content
    gaps = []
    for page in pypdfium2.PdfDocument(content):
        text = page.get_textpage()
        for number in range(60):
            above, below = (
                text.search(each).get_next() for each in (f"last{number}x", f"first{number + 1}x")
            )
            if above and below:
                gaps.append(text.get_charbox(above[0])[1] - text.get_charbox(below[0])[3])
    assert len(gaps) > 35
    # Each line has 4 points above its text and 4 below.
    assert min(gaps) > 6


def test_a_tables_last_line_does_not_stand_alone_on_a_page(farm):
    document, page_counts = worksheets_of(farm), set()
    for count in range(30, 37):
        lines = [[f"line{number}x"] for number in range(count)]
        section = blocks.section("furia", [blocks.table([blocks.wide("Tag")], lines)], landscape=True)
        content = render(document | {"sections": [section]}, "pdf", Options(sections=("furia",))).content
        pages = pdf_pages(content)
        assert re.findall(r"line\d+x", " ".join(pages)) == [line[0] for line in lines]
        assert pages[-1].count("line") > 4
        page_counts.add(len(pages))
    assert page_counts == {1, 2}


def test_in_word_a_tables_last_line_takes_others_with_it():
    pager = Pager("gap", room=500)
    place_all([Grid("", [], [TableLine("", 20) for _line in range(25)])], pager)
    assert (pager.page, pager.used > 100) == (2, True)
