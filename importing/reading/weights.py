"""How bad the name of a level or of a class sounds, from 0 to 100, and the parts of a level's text."""

import colorsys
import re
from functools import cache, lru_cache

from rapidfuzz.distance import OSA

from hazop.methods.matrix import TOLERABILITIES
from hazop.methods.text import fold
from importing.languages import spellings, word_set

ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x")
_CODE = r"\d{1,2}|[IVX]{1,4}|[A-Z]|[A-Z]{1,2}[ -]?\d{1,2}"
_CODE_ALONE = re.compile(rf"\(?({_CODE})(?:[.,]0+)?[.)]?", re.IGNORECASE)
_CODE_AND_NAME = (
    re.compile(
        rf"\(?(?P<code>{_CODE})(?:\s*[-–—:.=)]\s*|\s+\(?)(?P<name>[^\W\d].*?)\)?", re.IGNORECASE | re.DOTALL
    ),
    re.compile(rf"(?P<name>[^\W\d][^()]+?)\s*(?:\(|[-–=:] ?|\n| (?=\d))(?P<code>{_CODE})\)?", re.IGNORECASE),
)
_SCORE_AND_CLASS = re.compile(
    r"\(?\d{1,3}[a-f]?\)?[\s:=(–-]+([^\W\d].*?)\)?|([^\W\d].*?)[\s:=(–-]*\d{1,3}[a-f]?\)?", re.DOTALL
)
# As in "1. Minor" over "4. Major": taking the first would be taking the lower.
SEVERAL_LEVELS = re.compile(r"\d.*[\n;/]\s*\d{1,2}(?:[.)]\s|\s*[-–]\s*[^\W\d]|\s*$)", re.DOTALL)
_TABLES = {"likelihood": "likelihoods", "severity": "severities", "risk": "risks"}
_TOLERABLE_UP_TO, _INTOLERABLE_FROM = 35, 65
_MIDDLE = 40
_RANK_WEIGHTS = {"1": 25, "2": 50, "3": 80}
# From the least to the worst: the hue where each ends, a weight and a name.
_HUES = ((15, 80, "Red"), (40, 60, "Orange"), (68, 42, "Yellow"), (170, 20, "Green"), (260, 5, "Blue"))


def stem(name: str) -> str:
    """Less the ending that changes with gender: "remoto", "remota" and "remote" are one word."""
    return re.sub(r"(?<=\w{3})[aoe]{1,2}$", "", fold(name).replace("ß", "ss"))


@lru_cache(maxsize=2048)
def split_level(text: str) -> tuple[str, str]:
    """Its code and its name, of which one may be "".

    >>> split_level("F3 Possible"), split_level("Major (4)"), split_level("Very high"), split_level("04")
    (('F3', 'Possible'), ('4', 'Major'), ('', 'Very high'), ('4', ''))
    """
    if alone := _CODE_ALONE.fullmatch(text):
        return _tidy_code(alone[1]), ""
    for pattern in _CODE_AND_NAME if len(text) < 300 else ():
        if parts := pattern.fullmatch(text):
            name = re.split(r"\s*(?:\n|:| [-–] |\()", parts["name"])[0].strip()
            return _tidy_code(parts["code"]), name
    return "", re.split(r"\s*(?:\n|:| [-–] |\()", text)[0].strip() or text


def _tidy_code(code: str) -> str:
    return str(int(code)) if code.isdecimal() else code.upper()


def code_order(code: str, codes: list[str]) -> int:
    """Where a code comes among its kind. "I" and "C" are letters or numerals by their company."""
    if digits := re.search(r"\d+", code):
        return int(digits[0])
    if all(each.lower() in ROMAN for each in codes):
        return ROMAN.index(code.lower()) + 1
    return ord(code[0].upper()) - ord("A") + 1


@cache
def _weights(axis: str) -> dict[str, int]:
    return {
        stem(name): int(weight) for name, weight in (spellings("degrees") | spellings(_TABLES[axis])).items()
    }


def level_weight(name: str, axis: str) -> int | None:
    weights, key = _weights(axis), stem(name.rstrip(".*"))
    if key in weights:
        return weights[key]
    adverb, _, rest = key.partition(" ")
    step = 3 * (adverb in word_set("stronger")) - (adverb in word_set("weaker"))
    if step and rest in weights:
        return weights[rest] + (step if weights[rest] > _MIDDLE else -step)
    # One slip only: two would turn "infrequent" into "frequent".
    near = {weight for known, weight in weights.items() if len(known) > 5 and OSA.distance(key, known) == 1}
    return near.pop() if len(near) == 1 else None


def is_specific(name: str, axis: str) -> bool:
    """Whether it names a level of this axis and of no other, as "Remote" does and "High" does not."""
    other = "severity" if axis == "likelihood" else "likelihood"
    return level_weight(name, axis) is not None and level_weight(name, other) is None


@lru_cache(maxsize=2048)
def class_name(text: str) -> str:
    """
    >>> class_name("12 - High"), class_name("Amber (6)"), class_name("Low risk"), class_name("B")
    ('High', 'Amber', 'Low', 'B')
    """
    parts = _SCORE_AND_CLASS.fullmatch(text) if len(text) < 60 else None
    name = (parts[1] or parts[2]) if parts else text
    words = [word for word in name.split() if fold(word) not in word_set("risk")]
    name = " ".join(words).rstrip(".")
    return name if level_weight(name, "risk") is not None else " ".join(text.split())


def class_weight(text: str) -> int | None:
    """A bare 1, 2 or 3 is the rank of a class."""
    name = class_name(text)
    return _RANK_WEIGHTS.get(re.sub(r"[.,]0+$", "", name)) or level_weight(name, "risk")


def is_class(text: str) -> bool:
    return class_weight(text) is not None


def tolerability_of(weight: int) -> str:
    return TOLERABILITIES[(weight > _TOLERABLE_UP_TO) + (weight >= _INTOLERABLE_FROM)]


def colour_of(fill: str) -> tuple[int, str] | None:
    """The weight and the name of a "#rrggbb", unless it is grey."""
    hue, saturation, value = colorsys.rgb_to_hsv(*(each / 255 for each in bytes.fromhex(fill[1:])))
    if saturation < 0.12 or value < 0.25:
        return None
    weight, name = next(((weight, name) for end, weight, name in _HUES if hue * 360 < end), (80, "Red"))
    return (90, "Dark red") if name == "Red" and value < 0.65 else (weight, name)
