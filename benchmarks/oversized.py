"""Files that are past a limit of the import, in each format."""

import io
import json
import struct
import zipfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from itertools import chain, repeat

from xlsxwriter.utility import xl_col_to_name

_HEADER = ["Node", "Deviation", "Cause", "Consequence"]
_MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_ODF = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "text")
)


def zipped(parts: Mapping[str, Iterable[str]]) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, pieces in parts.items():
            with io.TextIOWrapper(archive.open(name, "w"), "utf-8") as part:
                part.writelines(pieces)
    return content.getvalue()


def lines(rows: int, columns: int, line: Callable[[list[str]], str]) -> Iterator[str]:
    """A header and so many rows, in which "@" becomes the number of the line."""
    yield line([*_HEADER, *(f"Zq {at}" for at in range(columns - 4))]).replace("@", "1")
    row = line(["Tank", "No flow", "Valve @", "Spill @", *repeat("x", columns - 4)])
    yield from (row.replace("@", str(number)) for number in range(2, rows + 2))


def tagged(row: str, cell: str) -> Callable[[list[str]], str]:
    return lambda texts: row % "".join(cell % text for text in texts)


def xlsx(*sheets: Iterable[str], strings: Iterable[str] = ("<si><t>x</t></si>",)) -> bytes:
    numbers = range(1, len(sheets) + 1)
    listed = (f'<sheet name="S{at}" sheetId="{at}" r:id="r{at}"/>' for at in numbers)
    link = f'<Relationship Id="r%d" Type="{_LINKS}/worksheet" Target="worksheets/sheet%d.xml"/>'
    book = f'<Relationship Id="b" Type="{_LINKS}/officeDocument" Target="xl/workbook.xml"/>'
    opening, ending = f'<worksheet xmlns="{_MAIN}"><sheetData>', "</sheetData></worksheet>"
    parts: dict[str, Iterable[str]] = {
        "_rels/.rels": [f"<Relationships>{book}</Relationships>"],
        "xl/workbook.xml": [f'<workbook xmlns:r="{_LINKS}"><sheets>', *listed, "</sheets></workbook>"],
        "xl/_rels/workbook.xml.rels": [
            "<Relationships>",
            *(link % (at, at) for at in numbers),
            "</Relationships>",
        ],
        "xl/sharedStrings.xml": chain([f'<sst xmlns="{_MAIN}">'], strings, ["</sst>"]),
    }
    for at, rows in enumerate(sheets, 1):
        parts[f"xl/worksheets/sheet{at}.xml"] = chain([opening], rows, [ending])
    return zipped(parts)


def xlsx_line(texts: list[str]) -> str:
    cells = (
        f'<c r="{xl_col_to_name(at)}@" '
        + ('t="s"><v>0</v></c>' if text == "x" else f't="inlineStr"><is><t>{text}</t></is></c>')
        for at, text in enumerate(texts)
    )
    return f'<row r="@">{"".join(cells)}</row>'


def with_far_cell(row: str) -> list[str]:
    return [*lines(1, 4, xlsx_line), row]


def ods(*sheets: Iterable[str]) -> bytes:
    tables = (chain(['<table:table table:name="S">'], rows, ["</table:table>"]) for rows in sheets)
    content = chain([f"<office:document-content {_ODF}>"], *tables, ["</office:document-content>"])
    return zipped({"META-INF/manifest.xml": ["opendocument.spreadsheet"], "content.xml": content})


def ods_repeated(rows: int, columns: int, text: str = "<text:p>x</text:p>") -> str:
    cell = f'<table:table-cell table:number-columns-repeated="{columns}">{text}</table:table-cell>'
    return f'<table:table-row table:number-rows-repeated="{rows}">{cell}</table:table-row>'


def xls(*sheets: Iterable[tuple[int, int]]) -> bytes:
    """With a number at each row and column. It is one stream of under 7 MB, in the simplest container."""

    def record(kind: int, data: bytes = b"") -> bytes:
        return struct.pack("<HH", kind, len(data)) + data

    def part(kind: int, records: Iterable[bytes]) -> bytes:
        return record(0x809, struct.pack("<HH12x", 0x600, kind)) + b"".join(records) + record(0xA)

    def entry(name: str, kind: int, child: int, start: int, size: int) -> bytes:
        label = f"{name}\0".encode("utf-16-le")
        return struct.pack("<64sHBBiii36xiI4x", label, len(label), kind, 1, -1, -1, child, start, size)

    bodies = [part(0x10, (record(0x203, struct.pack("<3Hd", *at, 0, 1)) for at in each)) for each in sheets]
    starts = [24 + 13 * len(bodies) + sum(map(len, bodies[:at])) for at in range(len(bodies))]
    listed = (record(0x85, struct.pack("<IHBBB", start, 0, 1, 0, 65 + at)) for at, start in enumerate(starts))
    stream = part(0x5, listed) + b"".join(bodies)
    count = max(-(-len(stream) // 512), 8)
    tables = count // 127 + 1
    links = [*range(1, count), -2, -2, *[-3] * tables]
    places = [*range(count + 1, count + 1 + tables), *[-1] * (109 - tables)]
    header = bytes.fromhex("d0cf11e0a1b11ae1") + struct.pack(
        "<16x5H10x8i109i", 0x3E, 3, 0xFFFE, 9, 6, tables, count, 0, 4096, -2, 0, -2, 0, *places
    )
    folder = entry("Root Entry", 5, 1, -2, 0) + entry("Workbook", 2, -1, 0, count * 512)
    table = struct.pack(f"<{len(links)}i", *links).ljust(tables * 512, b"\xff")
    return header + stream.ljust(count * 512, b"\0") + folder.ljust(512, b"\0") + table


def docx(rows: Iterable[str]) -> bytes:
    space = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
    ends = f'<w:document xmlns:w="{space}"><w:body><w:tbl>', "</w:tbl></w:body></w:document>"
    return zipped({"word/document.xml": chain(ends[:1], rows, ends[1:])})


def framed(frame: str) -> Callable[[Iterable[str]], bytes]:
    return lambda rows: (frame % "".join(rows)).encode()


def markdown(rows: Iterable[str]) -> bytes:
    header, *others = rows
    return "".join([header, "|---" * (header.count("|") - 1), "|\n", *others]).encode()


def opha(rows: int) -> bytes:
    causes = [{"Cause": f"Valve {at}", "Consequences": [{"Consequence": "Spill"}]} for at in range(rows)]
    return json.dumps({"Nodes": [{"Deviations": [{"Causes": causes}]}]}).encode()


def our_json(rows: int) -> bytes:
    row = {"key": "k", "cause": "c", "consequence": "Spill " * 80, "ratings": {}, "unplaced_levels": {}}
    return json.dumps({"format": "guideword", "records": {"row": [row] * rows}}).encode()


_EXCEL_2003 = "urn:schemas-microsoft-com:office:spreadsheet"
_ODS_CELL = '<table:table-cell office:value-type="string"><text:p>%s</text:p></table:table-cell>'
FORMATS: dict[str, tuple[Callable[[Iterable[str]], bytes], Callable[[list[str]], str]]] = {
    "csv": (framed("%s"), lambda texts: ",".join(texts) + "\n"),
    "xlsx": (xlsx, xlsx_line),
    "ods": (ods, tagged("<table:table-row>%s</table:table-row>", _ODS_CELL)),
    "Excel 2003 XML": (
        framed(f'<Workbook xmlns="{_EXCEL_2003}"><Worksheet><Table>%s</Table></Worksheet></Workbook>'),
        tagged("<Row>%s</Row>", "<Cell><Data>%s</Data></Cell>"),
    ),
    "HTML": (framed("<table>%s</table>"), tagged("<tr>%s</tr>", "<td>%s</td>")),
    "Word": (docx, tagged("<w:tr>%s</w:tr>", "<w:tc><w:p><w:r><w:t>%s</w:t></w:r></w:p></w:tc>")),
    "Markdown": (markdown, tagged("|%s\n", "%s|")),
}


def table(name: str, rows: int, columns: int) -> bytes:
    make, line = FORMATS[name]
    return make(lines(rows, columns, line))


_SHAPES = [(100_001, 5, "too_many_rows"), (30, 20_000, "too_wide"), (1_500, 501, "too_wide")]
_FAR = '<row r="%d"><c %s><v>1</v></c></row>'
_SPARSE_ODS = [ods_repeated(90_000, 1, ""), ods_repeated(1, 80)]
_UNPLACED = f'<row r="90000">{"<c/>" * 16_000}<c><v>1</v></c></row>'
# By name, what makes the file and why it is refused. The small ones are quick enough for tests.
SMALL: dict[str, tuple[Callable[[], bytes], str]] = {
    "xlsx, far cell": (lambda: xlsx(with_far_cell(_FAR % (2**20, 'r="XFD1048576"'))), "too_many_rows"),
    "xlsx, far cell in range": (
        lambda: xlsx(with_far_cell(_FAR % (90_000, 'r="XFD90000"'))),
        "too_many_cells",
    ),
    "xlsx, far cell spelled oddly": (
        lambda: xlsx(with_far_cell(_FAR % (3, "t='n'\nr = 'xfd90000'"))),
        "too_many_cells",
    ),
    "xlsx, far cell with no place": (lambda: xlsx(with_far_cell(_UNPLACED)), "too_many_cells"),
    "xlsx, 40 sparse sheets": (
        lambda: xlsx(*[with_far_cell(_FAR % (90_000, 'r="Z90000"'))] * 40),
        "too_many_cells",
    ),
    "xls, far cell": (lambda: xls([(0, 0), (65_535, 255)]), "too_many_cells"),
    "xls, 20 sparse sheets": (lambda: xls(*[[(0, 0), (65_535, 100)]] * 20), "too_many_cells"),
    "ods, repeated rows": (lambda: ods([ods_repeated(10**9, 4)]), "too_many_rows"),
    "ods, repeated columns": (lambda: ods([ods_repeated(15_000, 501)]), "too_wide"),
    "ods, repeated cells": (lambda: ods([ods_repeated(90_000, 400)]), "too_many_cells"),
    "ods, 40 repeated sheets": (lambda: ods(*[[ods_repeated(90_000, 80)]] * 40), "too_many_cells"),
    "ods, 40 sparse sheets": (lambda: ods(*[_SPARSE_ODS] * 40), "too_many_cells"),
}
CASES: dict[str, tuple[Callable[[], bytes], str]] = {
    **SMALL,
    **{
        f"{name}, {rows:,} rows of {columns:,}": (partial(table, name, rows, columns), code)
        for name in FORMATS
        for rows, columns, code in _SHAPES
    },
    **{
        f"{name}, 20,000 rows of 401": (partial(table, name, 20_000, 401), "too_many_cells")
        for name in ("csv", "xlsx", "Markdown")
    },
    "xlsx, 3 sheets of 40,000 rows": (
        lambda: xlsx(*(lines(40_000, 5, xlsx_line) for _ in range(3))),
        "too_many_rows",
    ),
    "xlsx, 10,001 sheets": (lambda: xlsx(*[[""]] * 10_001), "unpacked_too_large"),
    "xlsx, a shared string of 300 MB": (
        lambda: xlsx(lines(1, 5, xlsx_line), strings=["<si><t>", *["word " * 2**18] * 230, "</t></si>"]),
        "text_too_long",
    ),
    "xlsx, 9,000 strings of 33,000": (
        lambda: xlsx(lines(1, 5, xlsx_line), strings=[f"<si><t>{'x' * 33_000}</t></si>"] * 9_000),
        "text_too_long",
    ),
    "csv, 191 extra columns": (partial(table, "csv", 2_000, 300), "too_many_columns"),
    "xls, 2 sheets of 60,000 rows": (
        lambda: xls(*[[(at, 80) for at in range(60_000)]] * 2),
        "too_many_cells",
    ),
    "Open-PHA, 100,001 rows": (partial(opha, 100_001), "too_many_rows"),
    "Open-PHA, 55 MB": (lambda: opha(1).ljust(55 * 2**20), "file_too_large"),
    "JSON, 100,001 rows": (partial(our_json, 100_001), "too_many_rows"),
    "JSON, nested 100,000 deep": (lambda: b"[" * 100_000 + b"]" * 100_000, "nested_too_deep"),
}
