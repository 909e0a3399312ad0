import io
from dataclasses import replace
from xml.etree import ElementTree

from django.utils import translation
from PIL import Image

from dashboard.methods.figures import Figures
from dashboard.pictures import picture_of, pictures_of
from hazop.methods.presets import PRESETS
from tests.dashboard.separator import DEFINITION, rated, scenario, separator


def test_every_picture_is_a_self_contained_svg():
    pictures = pictures_of(separator())
    assert list(pictures) == [
        "heat-map-current",
        "by-node",
        "by-parameter",
        "comparison",
        "surface",
        "memberships",
    ]
    for picture in pictures.values():
        elements = list(ElementTree.fromstring(picture.render("svg")).iter())
        assert not {each.tag.rpartition("}")[2] for each in elements} & {"text", "image", "script"}
        links = [value for each in elements for name, value in each.attrib.items() if name.endswith("href")]
        assert {link[0] for link in links} == {"#"}


def test_a_png_has_the_matrix_colours():
    image = Image.open(io.BytesIO(picture_of(separator(), "heat-map-current").render("png"))).convert("RGB")
    colours = {"#{:02x}{:02x}{:02x}".format(*colour) for _count, colour in image.getcolors(1 << 24)}
    assert colours >= {each["colour"] for each in DEFINITION["classes"]}


def test_a_picture_is_drawn_again_only_when_its_data_changes():
    before = separator()
    moved = scenario(1, 1, "Pressure", rated("5", "5", 1.0))
    old, same, new = map(
        pictures_of, (before, separator(), replace(before, table=before.table.updated([], [moved])))
    )
    assert same["by-node"].render() is old["by-node"].render()
    assert new["by-node"].render() != old["by-node"].render()
    assert [name for name in old if old[name] == new[name]] == ["surface", "memberships"]


def test_pictures_follow_the_language_and_the_method():
    with translation.override("pt-br"):
        picture = picture_of(replace(separator(), method="apr"), "by-node")
    assert (picture.title, picture.axis_name[:8]) == ("Cenários por subsistema", "Cenários")


def test_a_title_is_drawn_as_plain_text():
    figures = replace(separator(), nodes={1: "$\\frac{$ --> <b>\x0b", 2: "泵"})
    assert ElementTree.fromstring(picture_of(figures, "by-node").render()).tag.endswith("svg")


def test_a_long_list_keeps_its_worst_and_says_so():
    scenarios = [scenario(n, n, "", rated("5", "5" if n == 30 else "1")) for n in range(1, 31)]
    picture = picture_of(Figures.of(DEFINITION, {n: f"N{n}" for n in range(1, 31)}, scenarios), "by-node")
    assert (len(picture.names), picture.names[0]) == (20, "N30")
    assert "the worst 20 of 30" in picture.axis_name


def test_there_is_nothing_to_draw_without_rows_or_a_fuzzy_model():
    assert pictures_of(Figures.of(PRESETS["appolo"](), {}, [])) == {}
