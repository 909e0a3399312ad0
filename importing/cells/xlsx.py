"""What calamine drops from an xlsx file: errors, strike-through, formats, comments and what is hidden.

Parsing every cell again would take several times as long as calamine does. So the bytes of a sheet are
searched for the few cells that need a closer look.
"""

import html
import re
from collections.abc import Iterator
from contextlib import suppress

from lxml import etree

from importing.cells.floating import read_floating
from importing.cells.marks import STRUCK, marked, put, raised
from importing.cells.number_formats import shown
from importing.cells.packages import Package, attribute, is_on, name_of, parse, text_in
from importing.cells.sheet import Range, Sheet, column_letter, is_error, position_of, tidy
from importing.cells.surveying_excel import Survey
from importing.cells.xlsx_styles import Style, Styles
from importing.limits import MATRIX_ROWS, MAX_COLUMNS, MEGABYTE

_CELL = re.compile(rb'<c r="([A-Z]{1,3}\d+)"([^>]*?)(?:/>|>(.*?)</c>)', re.DOTALL)
_STYLE = re.compile(rb' s="(\d+)"')
_VALUE = re.compile(rb"<v(?: [^>]*)?>([^<]+)</v>")
_FORMULA = re.compile(rb"<f(?:/>| [^>]*/>|(?: [^>]*)?>([^<]*)</f>)")
_NO_VALUE = re.compile(_FORMULA.pattern + rb"(?!\s*<v>[^<])")
_NOT_ZERO = re.compile(_FORMULA.pattern + rb"<v>(?!0<)[^<]")
_HIDDEN_ROW = re.compile(rb'<row r="(\d+)"[^>]*? (?:hidden="(?:1|true)"|ht="0")')
_RANGE = re.compile(r"(?:'?(.+?)'?!)?(\$?[A-Z]{1,3}\$?\d{1,7})(?::(\$?[A-Z]{1,3}\$?\d{1,7}))?")
_LAST_ROW = 1_048_576
_MOST_RULES = 200

# The text of a run, whether it is raised, and whether it is struck out. None follows the cell's font.
Run = tuple[str, bool, bool | None]


class Inspection:
    def __init__(self, package: Package, survey: Survey, sheets: list[Sheet]) -> None:
        self._package, self._parts, self._unusual = package, survey.parts, survey.unusual
        self._sheets = {sheet.name: sheet for sheet in sheets}
        self._book = package.tree("xl/workbook.xml")
        self._styles = Styles(package)
        self._rich = self._rich_strings(survey.strings)
        self._names = {each.get("name"): each.text or "" for each in self._book.iter("{*}definedName")}
        # Some writers store 0 for every formula, and ask Excel to calculate them when it opens the file.
        self._asks_to_calculate = attribute(self._book.find("{*}calcPr"), "fullCalcOnLoad") in ("1", "true")

    def run(self) -> dict[str, list[Range]]:
        """Completes the sheets, and returns their merged ranges."""
        related, merges = self._package.related("xl/workbook.xml"), {}
        for entry in self._book.iterfind("{*}sheets/*"):
            sheet, part = (
                self._sheets.get(entry.get("name", "")),
                related.get(attribute(entry, "id"), ("", ""))[1],
            )
            if sheet is None or not (xml := self._parts.pop(part.lower(), b"")):
                continue
            if b"<sheetData" not in xml or part.lower() in self._unusual or b"<row>" in xml:
                xml = _in_the_usual_form(xml)
            start, end = xml.find(b"<sheetData>"), xml.rfind(b"</sheetData>")
            around = parse(xml if start < 0 else xml[:start] + xml[end + len(b"</sheetData>") :])
            self._cells(sheet, xml)
            self._layout(sheet, xml, around)
            self._comments(sheet, part)
            read_floating(self._package, part, around, sheet)
            merges[sheet.name] = [
                each for cell in around.iter("{*}mergeCell") for each in _ranges(cell.get("ref"))
            ]
        return merges

    def _rich_strings(self, xml: bytes) -> dict[bytes, list[Run]]:
        has_struck_style = any(style.is_struck for style in self._styles.by_index.values())
        if b"rPr" not in xml or not (has_struck_style or b"strike" in xml or b'"superscript"' in xml):
            return {}
        strings = enumerate(parse(xml).iterchildren("{*}si"))
        return {b"%d" % index: runs for index, string in strings if (runs := _runs(string))}

    def _cells(self, sheet: Sheet, xml: bytes) -> None:
        has_formulas = _holds(xml, b"</f>", b"f")
        is_all_zero = self._asks_to_calculate and has_formulas and not _NOT_ZERO.search(xml)
        styled = [
            index for index, style in self._styles.by_index.items() if style.is_struck or style.number_format
        ]
        found = [
            re.finditer(rb' t="e"', xml) if b"#" in xml or has_formulas else (),
            (_FORMULA if is_all_zero else _NO_VALUE).finditer(xml) if has_formulas else (),
            re.finditer(rb"<is>\s*<r>", xml) if _holds(xml, b"</rPr>", b"P") else (),
            re.finditer(rb' s="(?:%s)"' % b"|".join(b"%d" % index for index in styled), xml)
            if styled
            else (),
            (each for each in _VALUE.finditer(xml) if each[1] in self._rich) if self._rich else (),
        ]
        starts = {
            xml.rfind(b'<c r="', max(hit.start() - 2000, 0), hit.start()) for hits in found for hit in hits
        }
        for start in sorted(starts - {-1}):
            if (cell := _CELL.match(xml, start)) and cell[3]:
                self._cell(sheet, cell, is_all_zero=is_all_zero)

    def _cell(self, sheet: Sheet, cell: re.Match[bytes], *, is_all_zero: bool) -> None:
        (row, column), attributes, body = position_of(cell[1].decode()), cell[2], cell[3]
        style, value, formula = self._style(attributes), _VALUE.search(body), _FORMULA.search(body)
        stored = value[1] if value else b""
        if not (stored or formula or b"<is>" in body):
            return
        sheet.reach(row, column)
        text, runs = sheet.rows[row][column], None
        if b't="e"' in attributes:
            text = stored.decode(errors="replace")
            text = text if is_error(text) else "#ERROR!"
        elif formula and (is_all_zero or not (stored or b't="str"' in attributes or b"<is>" in body)):
            text = tidy(f"={html.unescape((formula[1] or b'').decode(errors='replace'))[:200] or '…'}")
            sheet.uncalculated.add((row, column))
        elif b't="s"' in attributes:
            runs = self._rich.get(stored)
        elif b"<is>" in body:
            runs = _runs(parse(body[body.find(b"<is>") : body.rfind(b"</is>") + 5]))
        elif style.number_format and stored and (b' t="' not in attributes or b't="n"' in attributes):
            text = shown(float(stored), style.number_format)
        if runs:
            text = tidy("".join(_seen(run, style) for run in runs))
        put(sheet, row, column, text)
        if style.is_struck and text and not runs:
            sheet.remark(row, column).struck = text

    def _style(self, attributes: bytes) -> Style:
        index = _STYLE.search(attributes)
        return self._styles.by_index.get(int(index[1]), Style()) if index else Style()

    def _layout(self, sheet: Sheet, xml: bytes, around: etree._Element) -> None:
        if _holds(xml, b"hidden=", b"h") or _holds(xml, b' ht="0"', b"h"):
            sheet.hidden_rows = {int(number) - 1 for number in _HIDDEN_ROW.findall(xml)}
        for each in around.iterfind("{*}cols/*"):
            if each.get("hidden") in ("1", "true") or each.get("width") == "0":
                sheet.hidden_columns.update(
                    range(int(each.get("min", 1)) - 1, min(int(each.get("max", 1)), MAX_COLUMNS))
                )
        for rule in [*around.iter("{*}dataValidation")][:_MOST_RULES]:
            source = rule.find("{*}formula1")
            if rule.get("type") == "list" and source is not None:
                choices = self._choices(sheet, "".join(map(str, source.itertext())).lstrip("="))
                cells = _ranges(rule.get("sqref") or text_in(rule, "{*}sqref"))
                sheet.pick_lists += [(each, choices) for each in cells if choices]
        if any(style.fill for style in self._styles.by_index.values()):
            end = xml.find(b'<row r="%d"' % (MATRIX_ROWS + 1))
            for cell in _CELL.finditer(xml, 0, end if end > 0 else 4 * MEGABYTE):
                if fill := self._style(cell[2]).fill:
                    sheet.fills[position_of(cell[1].decode())] = fill
        for block in [*around.iter("{*}conditionalFormatting")][:_MOST_RULES]:
            rules = [*self._styles.rules(block)]
            for row, column, text in _cells_in(sheet, _ranges(block.get("sqref"))[:20] if rules else []):
                if text.isdecimal() and (
                    fill := next((each for test, each in rules if test(float(text))), "")
                ):
                    sheet.fills[row, column] = fill

    def _choices(self, sheet: Sheet, formula: str) -> list[str]:
        if formula.startswith('"'):
            texts = [*map(tidy, formula[1:-1].replace('""', '"').split(","))]
        elif cited := _RANGE.fullmatch(self._names.get(formula, formula)):
            source = self._sheets.get(cited[1].replace("''", "'")) if cited[1] else sheet
            cells = [(position_of(cited[2]), position_of(cited[3] or cited[2]))]
            texts = [text for _, _, text in _cells_in(source, cells)] if source else []
        else:
            return []
        return [*map(str, dict.fromkeys(filter(None, texts)))]

    def _comments(self, sheet: Sheet, part: str) -> None:
        for kind, name in self._package.related(part).values():
            for comment in self._package.tree(name).iter("{*}comment") if kind == "comments" else ():
                text = text_in(comment, "{*}t")
                if text.startswith("[Threaded comment]"):
                    text = text.partition("Comment:")[2] or text
                if text := tidy("\n".join(line.strip() for line in text.splitlines())):
                    sheet.remark(*position_of(comment.get("ref", "A1").partition(":")[0])).comment = text


def _holds(xml: bytes, text: bytes, letter: bytes) -> bool:
    """Among the cells. Looking for one `letter` of the text, which they seldom have, is 20 times as fast."""
    first = xml.find(letter, max(xml.find(b"<sheetData"), 0) + len(b"<sheetData"))
    return first > 0 and xml.find(text, first - len(text)) > 0


def _runs(string: etree._Element) -> list[Run]:
    runs: list[Run] = []
    for run in string.iterchildren("{*}r"):
        font = run.find("{*}rPr")
        text = re.sub("_x000[dD]_", "", text_in(run, "{*}t"))
        is_raised = attribute(run.find("{*}rPr/{*}vertAlign"), "val") == "superscript"
        runs.append((text, is_raised, None if font is None else is_on(font.find("{*}strike"))))
    return runs


def _seen(run: Run, style: Style) -> str:
    text, is_raised, is_struck = run
    text = raised(text) if is_raised else text
    return marked(text, STRUCK) if (style.is_struck if is_struck is None else is_struck) else text


def _ranges(references: str | None) -> list[Range]:
    found = []
    for reference in (references or "").split():
        first, _, last = reference.partition(":")
        with suppress(ValueError):
            whole_columns = first.replace("$", "").isalpha()
            ends = (f"{first}1", f"{last or first}{_LAST_ROW}") if whole_columns else (first, last or first)
            cells = position_of(ends[0]), position_of(ends[1])
            found += [cells] if min(cells[0]) >= 0 else []
    return found


def _cells_in(sheet: Sheet, ranges: list[Range]) -> Iterator[tuple[int, int, str]]:
    for (top, left), (bottom, right) in ranges:
        for row, line in enumerate(sheet.rows[top : min(bottom + 1, top + MATRIX_ROWS)], top):
            yield from ((row, column, text) for column, text in enumerate(line[left : right + 1], left))


def _in_the_usual_form(xml: bytes) -> bytes:
    """As Excel writes a sheet: with no prefixes, and with its place first in each row and cell."""
    root = parse(xml)
    for element in root.iter(etree.Element):
        element.tag = name_of(element)
    number = 0
    for row in root.iter("row"):
        number, column = int(row.get("r") or number + 1), -1
        _lead_with(row, str(number))
        for cell in row.iterchildren("c"):
            column = position_of(cell.get("r", ""))[1] if cell.get("r") else column + 1
            _lead_with(cell, f"{column_letter(column)}{number}")
    etree.cleanup_namespaces(root)
    return etree.tostring(root, encoding="utf-8")


def _lead_with(element: etree._Element, reference: str) -> None:
    others = {str(name): str(value) for name, value in element.items() if name != "r"}
    element.attrib.clear()
    for name, value in (("r", reference), *others.items()):
        element.set(name, value)
