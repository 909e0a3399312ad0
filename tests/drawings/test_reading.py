import io
import math
import random
from pathlib import Path

import pypdfium2
import pytest
from matplotlib import rc_context
from matplotlib.figure import Figure

from drawings.reading.dexpi import NotDexpi, Plant
from drawings.reading.dexpi_picture import as_pdf
from drawings.reading.lettering import tags_among
from drawings.reading.pdf_text import texts_on
from tests.drawings.sheets import pdf, text

SAMPLES = Path(__file__).parents[3] / "shared/files/drawings"
needs_samples = pytest.mark.skipif(not SAMPLES.is_dir(), reason="The sample drawings are not here.")

# From the left and the bottom, in fractions of the sheet. The numbers come first, and in another order.
LETTERING = [
    *[(0.4, 0.686, "102"), (0.2, 0.686, "101"), (0.2, 0.7, "LT"), (0.4, 0.7, "PSV")],
    *[(0.6, 0.7, "FC"), (0.6, 0.686, "50"), (0.3, 0.4, "P-201A/B"), (0.3, 0.38, "FEED PUMP")],
    *[(0.6, 0.5, '2"-P-1001-A1A'), (0.1, 0.9, "TO V-305"), (0.6, 0.6, "DN 150"), (0.7, 0.4, "GGG-40")],
    *[(0.8, 0.15, "Scale"), (0.8, 0.1, "Drawing No"), (0.9, 0.05, "PID-4001")],
]
PLANT = b"""<PlantModel><Drawing><Extent><Min X="0" Y="0"/><Max X="200" Y="100"/></Extent></Drawing>
<Equipment ID="a" ComponentClass="Tank" ComponentName="ROUND"><Position><Location X="50" Y="75"/></Position>
  <GenericAttributes>
    <GenericAttribute Name="TagNameAssignmentClass" Value="T-100"/></GenericAttributes></Equipment>
<ShapeCatalogue><Equipment ID="b" ComponentName="ROUND" TagName="X-999">
  <Circle Radius="10" Filled="Solid"><Position><Location X="0" Y="0"/></Position></Circle>
</Equipment></ShapeCatalogue>
</PlantModel>"""


def tags_of(page):
    return tags_among(texts_on(page), *page.get_size())


def sheet(turned):
    """With `turned`, the lettering lies on its side."""
    figure, content = Figure(figsize=(8, 8)), io.BytesIO()
    for x, y, words in LETTERING:
        figure.text(
            *((1 - y, x) if turned else (x, y)), words, size=6, ha="center", va="center", rotation=90 * turned
        )
    with rc_context({"pdf.fonttype": 42}):
        figure.savefig(content, format="pdf")
    return pypdfium2.PdfDocument(content.getvalue())


@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
@pytest.mark.parametrize("turned", [False, True])
def test_tags_are_read_by_position_whatever_the_rotation(turned, rotation):
    page = sheet(turned)[0]
    page.set_rotation(rotation)
    found = {each.tag: each for each in tags_of(page)}
    assert sorted(found) == ["LT-101", "P-201A", "P-201B", "PSV-102"]
    assert found["P-201A"].description == "FEED PUMP"
    x, y = (0.3, 0.8) if turned else (0.2, 0.3)
    for _quarter in range(rotation // 90):
        x, y = 1 - y, x
    left, top, right, bottom = found["LT-101"].box
    assert left < x < right < left + 0.05
    assert top < y < bottom < top + 0.05


def read(page, **options):
    return [each.tag for each in tags_of(pypdfium2.PdfDocument(pdf(page, **options))[0])]


@pytest.mark.parametrize(
    ("lines", "tags"),
    [
        ("21|LT|101", "21LT-101"),
        ("21-LT|101", "21LT-101"),
        ("PSV|101|A", "PSV-101A"),
        ("PI|12345A", "PI-12345A"),
        ("ESDV|001", "ESDV-001"),
        ("PI|AN133", "PI-AN133"),
        ("E-101A-C", "E-101A E-101B E-101C"),
        ("PSV-101 SET @ 10 BARG", "PSV-101"),
        ("TQ-6313001", "TQ-6313001"),
        ("U21-PT-101", "U21-PT-101"),
        *((each, "") for each in ("PSV-102 REMOVED", "PSV-102 removida", "P|101", "LC|12")),
        *((each, "") for each in ("HLL|1200", "DATE|2021", "FC|150", "PID-1001", "STEAM TO E-900", "N180")),
        *((each, "") for each in ("A106", "M20", "SP 100", 'P-1001-6"')),
    ],
)
def test_other_ways_of_lettering(lines, tags):
    assert (
        read(" ".join(text(100, 100 - 4 * at, each) for at, each in enumerate(lines.split("|"))))
        == tags.split()
    )


def test_a_doubtful_bubble_is_read_where_its_neighbours_are_numbered_alike():
    pairs = [("LT", 12), ("LC", 12), ("FC", 50), ("P", 101), ("TI", 102), ("L", 600), ("N", 101)]
    page = (text(50 * at, 104, top) + " " + text(50 * at, 100, low) for at, (top, low) in enumerate(pairs, 1))
    assert sorted(read(" ".join(page))) == ["LC-12", "LT-12", "P-101", "TI-102"]


def test_a_line_is_put_together_from_pieces_in_any_order_and_spacing():
    assert read(" ".join([text(105.2, 100, "101"), text(300, 200, "FEED"), text(100, 100, "LT-")])) == [
        "LT-101"
    ]
    assert read(f"1 Tc {text(100, 100, 'P-201A')}") == ["P-201A"]


def test_any_bubble_is_read_at_any_size_and_angle():
    chance = random.Random(18)
    for _case in range(60):
        letters, number = chance.choice(["FT", "PSV", "LSHH", "PDIC", "XV"]), chance.randint(100, 9999)
        height, angle = chance.uniform(1.2, 6), chance.choice([0, 30, 90, 180, 270]) * math.pi / 180
        cos, sin = math.cos(angle), math.sin(angle)
        lines = [text(0, 0, letters, height), text(0, round(-1.6 * height, 2), number, height)]
        chance.shuffle(lines)
        turned = f"{cos:.4f} {sin:.4f} {-sin:.4f} {cos:.4f} 300 300 cm"
        assert read(" ".join([turned, *lines])) == [f"{letters}-{number}"]


def test_what_is_cropped_off_is_not_read():
    both = f"{text(20, 20, 'P-1')} {text(600, 20, 'P-2')}"
    assert read(both, page_options="/CropBox [0 0 500 500]") == ["P-1"]


def test_the_comments_that_hold_autocads_stroked_text_are_read_and_no_others():
    shx = "AutoCAD SHX Text"
    comments = [
        ("280 280 300 290", "FT", shx),
        ("277 266 303 276", "101", shx),
        ("9 9 40 20", "P-9", "Reviewer"),
    ]
    annots = " ".join(
        f"<</Subtype/Square/Rect[{box}]/Contents({said})/T({by})>>" for box, said, by in comments
    )
    assert read("", page_options=f"/Annots [{annots}]") == ["FT-101"]


def test_dexpi_as_other_tools_write_it():
    plant = Plant(b"""<PlantModel xmlns="urn:made-up"><Equipment TagName="PA-101" ComponentClass="Pump"/>
    <ProcessInstrumentationFunction ID="a" TagName="PI AN133"><InformationFlow ID="b" TagName="S-1"/>
    <GenericAttributes><GenericAttribute Name="TagNamePrefixAssignmentClass" Value="AN"/></GenericAttributes>
    </ProcessInstrumentationFunction><InstrumentLoop ID="c" TagName="P-133"/>
    <PipingNetworkSystem ID="d" TagName="PL-100"><ProcessInstrument ID="e" TagName="PV 12.02">
      <Extent><Min X="0" Y="0"/><Max X="9" Y="9"/></Extent></ProcessInstrument></PipingNetworkSystem>
    </PlantModel>""")
    found = [(each.tag, each.is_instrument, bool(each.box)) for each in plant.tags()]
    assert found == [("PA-101", False, False), ("PI-AN133", True, False), ("PV-12.02", True, True)]
    assert "PV-12.02" in pypdfium2.PdfDocument(as_pdf(plant))[0].get_textpage().get_text_range()


def test_a_dexpi_symbol_is_drawn_where_its_tag_is():
    plant = Plant(PLANT)
    (tank,) = plant.tags()
    assert (tank.tag, tank.description) == ("T-100", "Tank")
    assert (tank.box[0] + tank.box[2]) / 2 == (tank.box[1] + tank.box[3]) / 2 == pytest.approx(0.25)
    picture = pypdfium2.PdfDocument(as_pdf(plant))[0].render(scale=0.1).to_pil().convert("L")
    width, height = picture.size
    assert [picture.getpixel((width // 4, height * k // 4)) for k in (1, 3)] == [0, 255]


@pytest.mark.parametrize(
    ("content", "problem"),
    [
        (PLANT[:-5], "damaged"),
        (b'<!DOCTYPE a [<!ENTITY e "x">]><PlantModel>&e;</PlantModel>', "doctype"),
        (b"<svg/>", "other_xml"),
        (b"<PlantModel>" + b"<a>" * 100, "depth"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_bad_xml_is_refused_with_its_cause(content, problem):
    with pytest.raises(NotDexpi, match=problem):
        Plant(content)


@needs_samples
def test_the_sample_sheet_gives_its_forty_bubbles():
    found = tags_of(pypdfium2.PdfDocument(SAMPLES / "UER-1234567.pdf")[0])
    instruments = {each.tag for each in found if each.is_instrument}
    assert len(instruments) == 40
    assert {"PI-P0020", "LIC-L0012"} <= instruments
    assert {"KA-002", "BA-101", "BA-103", "WA-009", "PA-103"} <= {each.tag for each in found} - instruments
    # The table of equipment describes them, and is no place of theirs.
    assert [each.description for each in found if each.tag == "PA-103"] == ["Kreiselpumpe"]


@needs_samples
def test_the_reference_dexpi_file_gives_its_tags():
    found = {each.tag for each in Plant((SAMPLES / "C01V04-VER.EX01.xml").read_bytes()).tags()}
    assert found == {
        *(
            "H-1007",
            "H-1008",
            "P-4711",
            "P-4712",
            "T-4750",
            "SV-104.01",
            "PV-4712.02",
            "HV-4750.01",
            "TV-4750.03",
        ),
        *("PI-4712.01", "PICSA-4712.02", "HS-4750.01", "TICSA-4750.03"),
    }
