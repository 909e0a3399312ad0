"""What an import needs to read a file that shows the study's own form. See docs/import.md."""

import json
from typing import Any

from reports.document import Document

NAME = "_guideword"
_OPENING = "guideword-workbook"
# An Excel cell holds 32,767 characters, and a variable of Word 65,280.
_PIECE, _LONGEST_VARIABLE = 30_000, 65_000


def for_workbook(document: Document, sheet: str, headers: list[tuple[str, str]]) -> list[str]:
    """The cells of a hidden sheet. Bars keep the spaces at the ends of a piece."""
    text = _json(document, sheet=sheet, headers=headers)
    return [_OPENING, *(f"|{text[at : at + _PIECE]}|" for at in range(0, len(text), _PIECE))]


def for_word(document: Document) -> str:
    headers = document.get("carried", {}).get("printed_headers")
    text = _json(document, headers=headers) if headers else ""
    return text if len(text) < _LONGEST_VARIABLE else ""


def _json(document: Document, **more: Any) -> str:
    carried = {
        name: value for name, value in document.get("carried", {}).items() if name != "printed_headers"
    }
    return json.dumps(carried | more, separators=(",", ":"))
