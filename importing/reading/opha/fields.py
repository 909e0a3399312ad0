"""Open-PHA's conventions for unset values, over JSON whose shape cannot be trusted."""

import html
import re
from typing import Any

from importing.cells.sheet import tidy

Record = dict[str, Any]

CATEGORIES = {
    "Safety": "people",
    "Environment": "environment",
    "Asset": "assets",
    "Community": "community",
    "Reputation": "reputation",
}
# References, results that Guideword calculates itself, and presentation.
NOT_TEXT = re.compile(
    r"ID$|_I[Dd]|^(?:Tmel|Mel|Rrf|Lopa_Ratio|Lopa_Required|Disabled|Node_Color|Frequency|Is_)|Credit"
)
# Open-PHA stores these as a web page does.
_ENTITY = re.compile("&(?:amp|lt|gt|quot|#39);")


def text_of(record: Record, key: str) -> str:
    value = record.get(key)
    if isinstance(value, bool):
        return str(value).lower()
    text = tidy(str(value)) if isinstance(value, str | int | float) else ""
    if "&" in text:
        text = _ENTITY.sub(lambda entity: html.unescape(entity[0]), text)
    return "" if text in ("null", "empty", "undefined") else text


def part_of(record: Record, key: str) -> Record:
    value = record.get(key)
    return value if isinstance(value, dict) else {}


def records_of(record: Record, key: str) -> list[Record]:
    value = record.get(key)
    items = value if isinstance(value, list) else []
    return [item for item in items if isinstance(item, dict) and item.get("ID") != "empty"]


def by_id(record: Record, key: str) -> dict[str, Record]:
    return {text_of(item, "ID"): item for item in records_of(record, key)}


def label_of(key: str) -> str:
    return " ".join(key.replace("_", " ").split())


def is_disabled(record: Record) -> bool:
    return text_of(record, "Disabled").lower() == "true"
