"""Each reader reads a damaged file or refuses it by name."""

import io
import random
import re
import zipfile

import docx
import pytest

from tests.reading.files import HEADER, SCENARIO, archive, drawn, grid, workbook
from tests.reading.test_formats import ods, ods_cell
from tests.reading.test_habits import cell, excel_2003
from tests.reading.test_own_matrices import DRAWINGS, worksheet
from tests.reading.test_properties import read_or_refuse
from tests.reading.test_what_was_seen import marked_up

ODD = ["", "0", "-1", "99999999999", "1e999", "nan", "²", "A0", "ZZZZ9", "#N/A", "é", "1.5", "true", "s", "e"]
ONCE, MERGED = 'table:number-columns-repeated="1"', 'ss:MergeDown="1"'
PIECE = re.compile(r'(?<==")[^"]*(?=")|(?<=>)[^<]+(?=<)|(?<=\|)[^|\n<]*')


def word():
    document, content = docx.Document(), io.BytesIO()
    table = document.add_table(3, 4)
    for at, text in enumerate([*HEADER, *SCENARIO]):
        table.cell(*divmod(at, 4)).text = text
    table.cell(1, 0).merge(table.cell(2, 1))
    document.save(content)
    return archive({"word/document.xml": zipfile.ZipFile(content).read("word/document.xml")})


SEEDS = {
    "xlsx": lambda: drawn(marked_up),
    "matrix": lambda: workbook(
        {"A": worksheet(["L1", "S3", "5"]), "B": grid(DRAWINGS["scores with a legend"])}
    ),
    "docx": word,
    "ods": lambda: ods(
        "".join(
            f"<table:table-row>{''.join(ods_cell(each, ONCE) for each in row)}</table:table-row>"
            for row in (HEADER, SCENARIO)
        )
    ),
    "xml": lambda: excel_2003(f"<Row>{cell('a') * 3}{cell('1', 'Number', attributes=MERGED)}</Row>"),
    "markdown": lambda: (
        b"# A\n|No|Cause|Effect|S|L|Risk|IPL|IEF|\n|-|-|\n|1|a|~~b~~|1|2|3|0.1|1|\n|2|See 1|c|3|4|Low|d|1|\n"
    ),
}


def damaged(content, chance):
    def spoil(text):
        for piece in chance.sample([*PIECE.finditer(text)], 1) if PIECE.search(text) else ():
            text = text[: piece.start()] + chance.choice(ODD) + text[piece.end() :]
        return text

    if not zipfile.is_zipfile(io.BytesIO(content)):
        return spoil(spoil(content.decode())).encode()
    source = zipfile.ZipFile(io.BytesIO(content))
    parts = {name: source.read(name).decode() for name in source.namelist()}
    read = [
        name for name in parts if re.search("sheet|styles|omments|content|document|shared|workbook", name)
    ]
    for name in chance.choices(read, k=3):
        parts[name] = spoil(parts[name])
    return archive(parts)


@pytest.mark.parametrize("name", SEEDS)
def test_a_damaged_file_is_read_or_refused(name):
    content, chance = SEEDS[name](), random.Random(14)
    for _ in range(150):
        read_or_refuse(damaged(content, chance))
