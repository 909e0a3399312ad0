"""A stored document may have come in an imported file. What renderers put into markup is checked first."""

import re
from typing import Any

from reports.document import Document, Image, Table

_COLOUR = re.compile("#[0-9a-fA-F]{6}")


def check_document(document: Document) -> None:
    """Raises ValueError, or another built-in error for a missing or mistyped part."""
    tables = [document["cover"], *([document["worksheet"]["table"]] if document["worksheet"] else [])]
    images = list(filter(None, (document["logo"], document.get("client_logo"))))
    blocks = [*document.get("control", ())]
    for section in document["sections"]:
        tables += (sheet["table"] for sheet in section["sheets"])
        blocks += section["blocks"]
    for block in blocks:
        if block["type"] == "table":
            tables.append(block)
        elif block["type"] == "pictures":
            images += (picture["image"] for picture in block["pictures"])
        elif block["type"] == "attached":
            images += (block["image"] | {"aspect": aspect} for aspect in block["aspects"])
    if not all(map(_is_sound_table, tables)) or not all(map(_is_sound_image, images)):
        raise ValueError("The report document is malformed.")


def _is_sound_image(image: Image) -> bool:
    return image["format"] in ("svg", "png", "jpg", "pdf") and 1e-6 < image["aspect"] < 1e6


def _is_sound_table(table: Table) -> bool:
    width, height = len(table["columns"]), len(table["lines"])
    return all(0 < column["width"] < 1000 for column in table["columns"]) and all(
        len(line) == width
        and all(
            _is_sound_cell(cell, width - at, height - index)
            for at, cell in enumerate(line)
            if type(cell) is dict
        )
        for index, line in enumerate(table["lines"])
    )


def _is_sound_cell(cell: Any, columns_left: int, lines_left: int) -> bool:
    across, down = cell.get("across", 1), cell.get("down", 1)
    fits = type(across) is type(down) is int and 0 < across <= columns_left and 0 < down <= lines_left
    return fits and _COLOUR.fullmatch(cell.get("fill", "#ffffff")) is not None
