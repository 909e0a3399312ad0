"""Short ways to write the parts of a document."""

import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from typing import Any

from django.utils.formats import get_format
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from hazop.methods.languages import language_of
from hazop.methods.notation import written
from lopa.services.verdicts import worded
from reports.document import (
    Block,
    Cell,
    Column,
    Image,
    Line,
    Pictures,
    Rich,
    Section,
    Sheet,
    Table,
    Words,
)
from reports.images import from_svg, svg_size
from reports.options import SECTIONS

_EXPONENT = re.compile(r"(?<=\d)e\+?(-?\d+)\b")
# Diagrams are drawn for a screen. This many of their pixels fill the page.
_PAGE_PIXELS = 900
_POWER = re.compile(r"[\d.,]+×10[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
# A merged cell shows its text only once, so a longer one would leave whole pages without it.
LONGEST_SPAN = 12
PALE, GOOD, DOUBTFUL, BAD = "#f1f4f7", "#d5eedb", "#ffeeb8", "#f8cfcb"
_TONES = {"good": GOOD, "warning": DOUBTFUL, "danger": BAD}


def decimal_mark() -> str:
    return str(get_format("DECIMAL_SEPARATOR"))


def printed(value: float | None) -> str:
    """The pages' own rounding, with powers of ten as in print: 3×10⁻⁵."""
    return "" if value is None else in_print(written(value, decimal_mark()))


def in_print(figures: str) -> str:
    """Only for text that Guideword wrote: in a user's, "2e3" could be a tag."""
    return _EXPONENT.sub(lambda found: f"×10{found[1].translate(_RAISED)}", figures)


def arithmetic(text: str) -> str:
    """Brackets keep a power of ten from reading as one more factor."""
    factors, equals, result = in_print(text).partition(" = ")
    return (_POWER.sub(r"(\g<0>)", factors) if " × " in factors else factors) + equals + result


def brief(text: str, length: int = 90) -> str:
    """For a heading."""
    text = " ".join(text.split())
    return text if len(text) <= length else f"{text[:length].rpartition(' ')[0] or text[: length - 1]}…"


def fixed(value: float | None, decimals: int = 2) -> str:
    return "" if value is None else f"{value:.{decimals}f}".replace(".", decimal_mark())


def number(value: float | None, text: str = "") -> Cell:
    return "" if value is None else {"text": text or printed(value), "number": value}


def count(value: int) -> Rich:
    return {"text": str(value), "number": value}


def day_text(value: date) -> str:
    return value.strftime(language_of(get_language()).date_format)


def day(value: date | None) -> Cell:
    return "" if value is None else {"text": day_text(value), "date": value.isoformat()}


def strong(text: str) -> Rich:
    return {"text": text, "style": "strong"}


def quiet(text: str) -> Rich:
    return {"text": text, "style": "quiet"}


def verdict(text: str, fill: str | None) -> Rich:
    return {"text": text, "fill": fill, "style": "strong"} if fill else quiet(text)


def lopa_verdict(result: Mapping[str, Any], *, with_reason: bool = True) -> Rich:
    """The stored one, in LOPA's words."""
    said = worded(result)
    cell = verdict(in_print(said.text), _TONES[said.tone])
    return cell | {"note": said.reason} if said.reason and with_reason else cell


def listed(items: Iterable[tuple[str, str]]) -> Cell:
    """Those with a text."""
    kept = [[lead, text] for lead, text in items if text]
    return {"items": kept} if kept else ""


def bullets(texts: Sequence[str]) -> Cell:
    return texts[0] if len(texts) == 1 else listed(("•", text) for text in texts)


def spanning(cell: Rich, across: int) -> Line:
    return [cell | {"across": across}, *[None] * (across - 1)] if across > 1 else [cell]


def wide(label: str, width: float = 40, **more: Any) -> Column:
    return {"label": label, "width": width, **more}  # type: ignore[typeddict-item]


def narrow(label: str, width: float = 18, **more: Any) -> Column:
    return wide(label, width, **{"fixed": True, "centred": True} | more)


def table(columns: list[Column], lines: Iterable[Line]) -> Table:
    return {"type": "table", "columns": columns, "lines": list(lines)}


def facts(pairs: Iterable[tuple[str, Cell]], width: float = 42) -> Table:
    """Those with a value."""
    columns = [wide("", width, fixed=True), wide("", 130)]
    return table(columns, ([label, value] for label, value in pairs if value))


def without_empty_columns(full: Table) -> Table:
    """For a table in which no cell spans."""
    used = [at for at in range(len(full["columns"])) if any(line[at] for line in full["lines"])]
    return table([full["columns"][at] for at in used], ([line[at] for at in used] for line in full["lines"]))


def page(text: str) -> Words:
    return {"type": "page", "text": text}


def heading(text: str) -> Words:
    return {"type": "heading", "text": text}


def subheading(text: str) -> Words:
    return {"type": "subheading", "text": text}


def paragraph(text: str) -> Words:
    return {"type": "paragraph", "text": text}


def note(text: str) -> Words:
    return {"type": "note", "text": text}


def warning(text: str) -> Words:
    return {"type": "warning", "text": text}


def picture(image: Image, caption: str, share: float = 1) -> Pictures:
    return {"type": "pictures", "pictures": [{"image": image, "caption": caption, "share": share}]}


def diagram(svg: str, caption: str, scale: float = 1) -> Pictures:
    return picture(from_svg(svg), caption, min(scale * svg_size(svg)[0] / _PAGE_PIXELS, 1))


def side_by_side(singles: Iterable[Pictures]) -> list[Block]:
    """Puts neighbours on one line while they fit."""
    rows: list[Pictures] = []
    for each in singles:
        together = [*(rows[-1]["pictures"] if rows else []), *each["pictures"]]
        if rows and sum(one["share"] for one in together) <= 1:
            rows[-1]["pictures"] = together
        else:
            rows.append(each)
    return list(rows)


def titled(title: Words, content: Table) -> list[Block]:
    """Nothing at all for an empty table."""
    return [title, content] if content["lines"] else []


def section(
    name: str,
    blocks: Iterable[Block],
    sheets: Iterable[tuple[str, Table]] = (),
    *,
    title: str = "",
    landscape: bool = False,
) -> Section:
    return {
        "name": name,
        "title": title or str(SECTIONS[name]),
        "landscape": landscape,
        "blocks": [block for block in blocks if block["type"] != "table" or block["lines"]],
        "sheets": [Sheet(name=label, table=content) for label, content in sheets if content["lines"]],
    }


def revision_name(label: str) -> str:
    """A label such as “Rev A” says what it is already."""
    return label if not label or label.lower().startswith("rev") else _("Revision %s") % label
