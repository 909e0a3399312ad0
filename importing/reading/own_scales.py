"""A matrix of the file's own, from the words and codes that it uses."""

import re
from collections.abc import Iterable, Sequence
from statistics import correlation
from typing import NamedTuple

from hazop.methods.matrix import TOLERABILITIES, MatrixDefinition, RiskClass
from hazop.methods.presets import DEFAULT_PRESET, PRESETS
from hazop.methods.text import fold
from importing.languages import LANGUAGES, alternatives, pattern
from importing.problems import Warnings
from importing.reading.weights import (
    ROMAN,
    SEVERAL_LEVELS,
    class_weight,
    code_order,
    level_weight,
    split_level,
    stem,
    tolerability_of,
)

MOST_LEVELS = 10
_LONGEST_CODE, _LONGEST_NAME, _LONGEST_DESCRIPTION = 30, 100, 2000
# By the weight up to which each serves.
_COLOURS = (
    (10, "#9ecae1"),
    (35, "#8fd19e"),
    (52, "#ffd966"),
    (64, "#f6a35c"),
    (84, "#c62828"),
    (100, "#7f1d1d"),
)
_FATAL, _HARMLESS = 90, 10
_WEIGHT = re.compile(r"\d{1,3}(?:[.,]\d)?")
_RATE = re.compile(
    rf"(\d[\d,. ]{{0,9}}) ?{alternatives('in_years')}|\d(?:e|[ x×*]*10\^?) ?[-−](\d{{1,2}})"
    r"|\b1 ?/ ?(?:(\d[\d,.]*)|a\b|yr)"
)
_UNNAMED = "…"


class Level(NamedTuple):
    code: str
    name: str = ""
    description: str = ""

    def __str__(self) -> str:
        return f"{self.code} {self.name}" if self.name not in ("", self.code) else self.code


def scale_of(texts: Iterable[str], axis: str, listed: Sequence[str] = ()) -> list[Level]:
    """From the least to the worst, without the texts that cannot be placed. `listed` is a pick-list."""
    if is_weighted(texts := [*dict.fromkeys((*listed, *texts))]):
        return [*map(Level, sorted(texts, key=lambda text: float(text.replace(",", "."))))]
    parts = [
        *dict.fromkeys(
            map(split_level, (text for text in (*listed, *texts) if not SEVERAL_LEVELS.search(text)))
        )
    ]
    initials = {fold(code or name): code or name for code, name in parts}
    orders = (each["words"].get(f"{kind}_initials", "") for kind in ("degree", axis) for each in LANGUAGES)
    for order in (each.split(", ") for each in orders) if max(initials, default="") > "g" else ():
        if initials.keys() <= {*order}:
            return [
                Level(initials.get(each, each.upper()))
                for each in order
                if each in initials or len(each) == 1
            ]
    coded = [
        (code, name) for code, name in parts if code and not re.search(r"\b(?:or|to|ou|a) \w{1,3}$", name)
    ]
    if len(coded) * 2 >= len(parts):
        return _by_codes(coded, axis)
    if len(listed) > 1:
        names = [split_level(text)[1] or text for text in listed]
        names = names[::-1] if runs_down([level_weight(name, axis) for name in names]) else names
    else:
        weighed = {
            name: weight
            for _, name in parts
            if name and (weight := weight_of(Level("", name), axis)) is not None
        }
        # Spellings of one word have one weight.
        names = [
            next(name for name in weighed if weighed[name] == each) for each in sorted({*weighed.values()})
        ]
        names += [name for name in weighed if all(stem(name)[:4] != stem(each)[:4] for each in names)]
        names.sort(key=weighed.__getitem__)
    levels = {fold(name[:_LONGEST_CODE]): Level(name[:_LONGEST_CODE].strip(), name) for name in names}
    return [*levels.values()] if len(levels) <= MOST_LEVELS else []


def _by_codes(parts: list[tuple[str, str]], axis: str) -> list[Level]:
    """Codes that are missing between those in use are filled in."""
    kinds = [_kind_of(code) for code, _ in parts]
    kind = max(kinds, key=kinds.count, default="")
    names: dict[str, str] = {}
    for (code, name), its_kind in zip(parts, kinds, strict=True):
        if its_kind == kind or {kind, its_kind} == {"I", "A"}:
            names[code] = names.get(code) or name
    order = {code_order(code, [*names]): code for code in names}
    order = {at: code for at, code in order.items() if at <= MOST_LEVELS}
    if not order:
        return []
    is_roman = all(code.lower() in ROMAN for code in names)
    first = 0 if 0 in order and max(order) < MOST_LEVELS else 1

    def spelled(at: int) -> str:
        return (
            ROMAN[at - 1].upper()
            if is_roman
            else chr(64 + at)
            if kind in ("A", "I")
            else kind.replace("0", str(at))
        )

    codes = [order.get(at) or spelled(at) for at in range(first, max(*order, 2) + 1)]
    levels = [Level(code, names.get(code, "")) for code in codes]
    return levels[::-1] if runs_down([level_weight(level.name, axis) for level in levels]) else levels


def _kind_of(code: str) -> str:
    return "I" if code.lower() in ROMAN else "A" if code.isalpha() else re.sub(r"\d+", "0", code)


def weight_of(level: Level, axis: str) -> int | None:
    """By its name, or else by what it says of deaths or of years."""
    if level.name and (weight := level_weight(level.name, axis)) is not None:
        return weight
    words = fold(f"{level.name} {level.description}")
    if axis == "likelihood" and (rate := _RATE.search(words)):
        # Once a year is 70, and each tenfold is worth ten.
        return 70 - 10 * (int(rate[2]) if rate[2] else len(re.sub(r"\D", "", rate[1] or rate[3] or "1")) - 1)
    if pattern(f"least_{axis}").search(words):
        return _HARMLESS
    return _FATAL if pattern(f"worst_{axis}").search(words) else None


def is_weighted(texts: Sequence[str]) -> bool:
    """Whether they are numbers that leap, as 2, 4, 8, 16 do. One slip among 1 to 5 is not."""
    if not all(map(_WEIGHT.fullmatch, texts)):
        return False
    large = sum(float(text.replace(",", ".")) > MOST_LEVELS for text in texts)
    return len(texts) <= MOST_LEVELS and (
        large > 1 or (large == 1 and sum(len(text) > 1 or text > "5" for text in texts) > 1)
    )


def runs_down(weights: Sequence[float | None]) -> bool | None:
    """None if too few are known to tell."""
    known = [(at, weight) for at, weight in enumerate(weights) if weight is not None]
    if len({weight for _, weight in known}) < 2:
        return None
    return correlation([at for at, _ in known], [weight for _, weight in known]) < 0


def classes_of(names: Sequence[str], colours: dict[str, str], warnings: Warnings) -> list[RiskClass]:
    """`names` run from the least to the worst."""
    weights = [class_weight(name) if not name.isdecimal() else None for name in names]
    if None in weights or weights != sorted(weights, key=lambda weight: weight or 0):
        # The better half of unknown classes is not taken for tolerable, but only the first.
        last = len(names) - 1
        placed = (
            [50]
            if not last
            else [20 if not at else 80 if at * 3 >= last * 2 else 50 for at in range(last + 1)]
        )
        # A name that the layout belies counts as unknown.
        weights = [
            None if not at and last and (weight or 0) > 50 else weight for at, weight in enumerate(weights)
        ]
        mixed = [weight or by_place for weight, by_place in zip(weights, placed, strict=True)]
        weights = [*(mixed if mixed == sorted(mixed) else placed)]
    classes: list[RiskClass] = [
        {
            "code": name[:_LONGEST_CODE].strip(),
            "name": name[:_LONGEST_NAME],
            "colour": colours.get(name) or next(colour for end, colour in _COLOURS if (weight or 0) <= end),
            "tolerability": tolerability_of(weight or 0),
        }
        for name, weight in zip(names, weights, strict=True)
    ]
    if names:
        named = {
            kind: ", ".join(each["name"] for each in classes if each["tolerability"] == kind)
            for kind in TOLERABILITIES
        }
        warnings.add(
            "classes_assumed", tolerable=named["tolerable"] or "–", intolerable=named["intolerable"] or "–"
        )
    # The team needs something to paint the other cells with.
    for usual in PRESETS[DEFAULT_PRESET]()["classes"] if len(classes) < 2 else ():
        if not any(
            each["tolerability"] == usual["tolerability"] or fold(each["code"]) == usual["code"]
            for each in classes
        ):
            classes.append(usual)
    return sorted(classes, key=lambda each: TOLERABILITIES.index(each["tolerability"]))


def matrix_of(likelihoods: list[Level], severities: list[Level]) -> MatrixDefinition:
    """With no cell painted, no frequency bands and no targets."""
    matrix = PRESETS[DEFAULT_PRESET]()
    likelihoods, severities = (
        each if len(each) > 1 else [Level(_UNNAMED), *each] for each in (likelihoods, severities)
    )
    matrix["likelihoods"] = [
        {
            "code": code,
            "name": name[:_LONGEST_NAME],
            "description": text[:_LONGEST_DESCRIPTION],
            "lower_limit": None,
        }
        for code, name, text in likelihoods
    ]
    matrix["severities"] = [
        {
            "code": code,
            "name": name[:_LONGEST_NAME],
            "descriptions": {"people": text[:_LONGEST_DESCRIPTION]} if text else {},
            "tolerable_frequency": None,
        }
        for code, name, text in severities
    ]
    matrix["cells"] = [[None] * len(likelihoods) for _ in severities]
    return matrix


def listed_scales(matrix: MatrixDefinition) -> dict[str, str]:
    """For a warning."""
    scales = {"likelihoods": matrix["likelihoods"], "severities": matrix["severities"]}
    return {
        name: ", ".join(str(Level(level["code"], level["name"])) for level in levels)  # type: ignore[attr-defined]
        for name, levels in scales.items()
    }
