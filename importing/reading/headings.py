"""What one heading says, taken alone. Its sense is a field, or something that the other columns settle."""

import re
from collections import defaultdict
from functools import cache, lru_cache
from unicodedata import normalize

from rapidfuzz import process
from rapidfuzz.distance import OSA

from hazop.methods.text import fold
from importing.languages import alternatives, pattern, spellings, word_set
from importing.reading.meanings import RATING_FIELDS, Meaning

RATING_SENSES = (*RATING_FIELDS, "rate", "criticality")
MEASURE_SENSES = ("safeguard", "measure", "layer", "detection_control")
NODE_SENSES = ("node_title", "node", "subsystem", "procedure", "system", "equipment", "item", "area")
LONGEST_HEADING = 90

_TAKE_A_CATEGORY = (
    *("severity", "risk", "likelihood", "rate", "quantity", "tolerable_frequency"),
    *("calculated", "mitigated_frequency", "modifier", "modifier_probability"),
)
_PAIR = re.compile(r"\b([a-z]+)\.?(?: ?[/×*] ?| x |(?<=\b[a-z])x(?=[a-z]\b))([a-z]+)\b")
_AXIS_OF = {"likelihood": "likelihood", "rate": "likelihood", "severity": "severity"}
_RANGE = re.compile(
    r"[(\[] ?(?:[a-z]|[ivx]+|\d+) ?(?:-|–|to|\.\.+) ?(?:[a-z]|[ivx]+|\d+) ?[)\]]", re.IGNORECASE
)
_BEFORE_A_PREPOSITION = re.compile(rf"(.+?) {alternatives('preposition')} (.+)")
# As in "Severity (S) of FE".
_DEFINED = re.compile(rf"(.+?) \([A-Z]{{1,3}}\) {alternatives('preposition')} ")
_SHORTENED = re.compile(r"[^\W\d]{4,}(?=\.)")
_ABOUT = re.compile(rf"\b{alternatives('subject')}")
_BETWEEN_NAMES = re.compile(rf"/|&|\+|\n| {alternatives('conjunction')} ")
_OF_STANDING = ("planned", "future", "existing")
_DESCRIBED = ("deviation", "cause", "consequence", "effect", "safeguard", "recommendation", "detection")
# A heading that merely holds one of these words may be that column, the earlier the likelier.
_KEYWORDS = (
    *("due", "owner", "rpn", "likelihood", "rate", "severity", "recommendation", "safeguard", "measure"),
    *("what_if", "cause", "consequence", "effect", "failure_mode", "deviation", "risk", "hazard", "node"),
)


def words_of(text: str) -> list[str]:
    text = fold(re.sub("(?<=[a-z])(?=[A-Z][a-z])", " ", normalize("NFKC", text)))
    text = re.sub(r"(?<=[a-z.]) ?#$", " no", text)
    text = re.sub(r"\bw/(?= )", "with", re.sub(r"\bw/o\b", "without", text))
    text = re.sub(r"\((?:s|es|e?n)\)|\b(?:d|l|dell)['’]", "", text.replace("ß", "ss").replace("œ", "oe"))
    words = re.findall("[a-z]+", text)
    return [word for word in words if word not in word_set("linking")] or words * (len(words) == 1)


def recognise(text: str) -> Meaning | None:
    """The sense, stage and category in a heading. The sense is "" when it has only the last two.

    >>> recognise("Severty (people), after recommendations")
    Meaning(field='severity', stage='after', category='people')
    """
    return _recognise(text) if 0 < len(text) <= LONGEST_HEADING else None


def sense_of(text: str) -> str:
    meaning = recognise(text)
    return meaning.field if meaning else ""


@lru_cache(maxsize=4096)
def _recognise(text: str) -> Meaning | None:
    if text.strip() in ("#", "№"):
        return Meaning("number")
    if text.lower().strip(" .:") == "nó":
        return Meaning("node")
    if re.match(r"(?:IPL|CPI) ?\d? ?[:–-] ?\w", text) and not _read(text):
        return Meaning("named_layer")
    if axes_named(text):
        return Meaning("risk", _take(words_of(text), spellings("stages"))[0])
    text = _RANGE.sub("", text)
    if meaning := _read(text) or _with_unit(text):
        return meaning
    if meaning := _read(re.sub(r"\([^)]*\)$", "", text.strip()), plain=True):
        return _as_planned(meaning, words_of(text))
    if (defined := _DEFINED.match(text)) and (meaning := _read(defined[1])):
        return meaning
    leading = _BEFORE_A_PREPOSITION.fullmatch(fold(text))
    meaning = _read(leading[1]) if leading and _ABOUT.search(leading[2]) else None
    if meaning and meaning.field in _DESCRIBED:
        return meaning
    parts = [_read(part) for part in _BETWEEN_NAMES.split(re.sub(r"\([a-z]\)", "", text.lower()))]
    named = [part for part in parts if part and part.field]
    if len(parts) < 2 or len(named) < len(parts) - 1 or not named or min(map(len, text.split("/"))) < 3:
        return None
    senses = {each.field for each in named}
    if senses & {"recommendation", "planned"} and senses & {*MEASURE_SENSES, "existing"}:
        return Meaning("mixed_measures")
    if senses >= {"guide_word", "parameter"}:
        return Meaning("deviation")
    named = [each for each in named if each.field != "number"] or named
    measures = [each for each in named if each.field in (*MEASURE_SENSES, "recommendation")]
    return _as_planned(measures[0], words_of(text)) if measures else named[0]


def keyword_in(text: str, also: tuple[str, ...] = ()) -> Meaning | None:
    """A looser reading, for a heading such as "What could cause this to happen?"."""
    words = words_of(text[:300])
    stage, words_left = _take(words, spellings("stages"))
    phrases = [words[start : start + size] for size in (3, 2, 1) for start in range(len(words) - size + 1)]
    senses = {_sense(phrase) for phrase in phrases if len("".join(phrase)) > 3 and phrase != ["when"]}
    # A compound is what its last part is, as in "Störungsursache".
    senses |= {_sense([word[at:]]) for word in words if len(word) > 11 for at in range(4, len(word) - 5)}
    senses |= {spellings("keywords").get(" ".join(phrase)) for phrase in phrases}
    sense = next((each for each in (*also, *_KEYWORDS) if each in senses), None)
    if sense in RATING_SENSES:
        return Meaning(sense, stage, _take(words_left, spellings("categories"))[0])
    return _as_planned(Meaning(sense), words) if sense else None


def axes_named(text: str) -> tuple[str, ...]:
    """The order of the levels, under a heading that names both.

    >>> axes_named("Residual risk (S x L)"), axes_named("Severity")
    (('severity', 'likelihood'), ())
    """
    pair = _PAIR.search(fold(text))
    axes = tuple(_AXIS_OF.get(_sense([word]) or "", "") for word in (pair.groups() if pair else ()))
    if set(axes) != {"likelihood", "severity"}:
        return ()
    rest = re.sub(r" / ?rr?\b", " ", _PAIR.sub(" ", fold(text)))
    is_risk = not words_of(rest) or ((around := _read(rest)) and around.field in ("", "risk", "criticality"))
    return axes if is_risk else ()


def _with_unit(text: str) -> Meaning | None:
    for unit, sense in (("per_year", "frequency"), ("in_years", "period")):
        rest, found = pattern(unit).subn(" ", fold(text.replace("_", " ")))
        meaning = _read(rest) if found else None
        if meaning and meaning.field in ("rate", "likelihood", "period"):
            return meaning._replace(field=sense)
        if meaning and sense == "frequency" and meaning.field.endswith(("_frequency", "calculated")):
            return meaning
    return None


def _read(text: str, *, plain: bool = False) -> Meaning | None:
    """With `plain`, a bracket was cut off. That could be the unit of a number, so only words will do."""
    words = words_of(text)
    meaning = _interpret(words) or _interpret([_corrected(word) for word in words])
    if not meaning and (shortened := _SHORTENED.findall(fold(text))):
        meaning = _interpret([_in_full(word) if word in shortened else word for word in words])
    if plain and meaning and (meaning.field in RATING_SENSES or meaning.field.endswith("frequency")):
        has_no_unit = meaning.field in ("risk", "rpn", "severity", "detectability", "criticality")
        return meaning if has_no_unit and re.search(r"[a-z]{3}", text.lower()) else None
    return meaning


def _interpret(words: list[str]) -> Meaning | None:
    if sense := _sense(words):
        return Meaning(sense)
    is_planned, exists = _is_planned(words), not word_set("existing").isdisjoint(words)
    bare = [word for word in words if not any(word in word_set(name) for name in _OF_STANDING)]
    if bare == words and _sense([word for word in words if word not in word_set("naming")]) == "equipment":
        return Meaning("equipment")
    stage, rest = _take(bare, spellings("stages"))
    category, rest = _take(rest, spellings("categories"))
    core = [word for word in rest if word not in word_set("fillers")]
    if is_planned and stage not in ("before", "earlier"):
        stage = "after"
    elif exists and not stage:
        stage = "current"
    if not core:
        alone = "" if bare != rest else "planned" if is_planned else "existing" if exists else ""
        return Meaning(alone, stage, category) if stage or category else None
    sense = _sense(bare) or _sense(rest) or _sense(core) or _sense_of_parts(core)
    if is_planned and sense == "step":
        return Meaning("recommendation")
    if sense in (*MEASURE_SENSES, "recommendation"):
        return _as_planned(Meaning(sense), words)
    is_graded = {"rating", "score", "level", "category", "class", "rank", "ranking"} & {*rest}
    if sense in ("consequence", "effect") and (bare != rest or is_graded):
        sense = "severity"
    if sense == "detection" and bare != rest:
        sense = "detectability"
    if sense in RATING_SENSES or sense in _TAKE_A_CATEGORY:
        return Meaning(sense, stage, category) if not category or sense in _TAKE_A_CATEGORY else None
    return Meaning(sense) if sense and (bare == rest or _sense(bare)) else None


def _sense_of_parts(words: list[str]) -> str | None:
    """A name with its abbreviation, as in "Severity (S)", or with a word as in "Equipment ID"."""
    senses = {_sense([word]) for word in words}
    if len(senses) == 1 or senses == {"detection", "detectability"} or senses == {"likelihood", "rate"}:
        return max(senses, key=lambda sense: len(sense or ""))
    kind = _sense([word for word in words if word not in word_set("kinds_of_measure")])
    if kind in MEASURE_SENSES:
        return kind
    named = _sense([word for word in words if word not in word_set("naming")])
    if named in (*NODE_SENSES, "step") or named == "number":
        return named
    if "pfd" in words and _sense([word for word in words if word != "pfd"]) == "named_layer":
        return "layer_value"
    return _sense(words[:-1]) if len(words) > 2 and len(words[-1]) <= 4 and _abbreviates(words) else None


def _abbreviates(words: list[str]) -> bool:
    return words[-1].removesuffix("s") == "".join(word[0] for word in words[:-1])


def _is_planned(words: list[str]) -> bool:
    return any(word in word_set("planned") or word in word_set("future") for word in words)


def _as_planned(meaning: Meaning, words: list[str]) -> Meaning:
    """A planned measure is a recommendation, and one in place a safeguard."""
    is_planned = _is_planned(words)
    exists = word_set("future").isdisjoint(words) and not (word_set("existing") - {"in", "place"}).isdisjoint(
        words
    )
    if meaning.field in MEASURE_SENSES and is_planned:
        return Meaning("mixed_measures" if exists else "recommendation")
    is_action = meaning.field == "recommendation" and not any(
        word.startswith(("rec", "impl")) for word in words
    )
    if (exists or "place" in words) and not is_planned and (meaning.field == "measure" or is_action):
        return Meaning("safeguard")
    return meaning


def _sense(words: list[str]) -> str | None:
    singular = (word.removesuffix("s") if len(word) > 3 else word for word in words)
    return spellings("headings").get(" ".join(words)) or spellings("headings").get(" ".join(singular))


def _take(words: list[str], phrases: dict[str, str]) -> tuple[str, list[str]]:
    for length in (3, 2, 1):
        for start in range(len(words) - length + 1):
            if found := phrases.get(" ".join(words[start : start + length])):
                return found, words[:start] + words[start + length :]
    return "", words


@cache
def _known_words() -> dict[str, list[str]]:
    """By their first letter, which a slip is taken to spare."""
    phrases = [*spellings("headings"), *spellings("stages"), *spellings("categories")]
    phrases += [*word_set("fillers"), *word_set("planned"), *word_set("existing")]
    known = defaultdict(list)
    for word in sorted({word for phrase in phrases for word in phrase.split()}):
        known[word[0]].append(word)
    return dict(known)


def _in_full(start: str) -> str:
    """The word that "Conseq." stands for, if all that start so have one sense."""
    words = [word for word in _known_words().get(start[0], []) if word.startswith(start)]
    senses = {_sense([word]) for word in words} - {None}
    return next((word for word in words if len(senses) < 2 and _sense([word]) in (senses or {None})), start)


@lru_cache(maxsize=4096)
def _corrected(word: str) -> str:
    if len(word) < 5 or word in word_set("not_slips"):
        return word
    slips = 1 if len(word) < 9 else 2
    for candidate in (word, word.removesuffix("s")):
        known = _known_words().get(word[0], [])
        matches = process.extract(candidate, known, scorer=OSA.distance, score_cutoff=slips)
        # "Casue" is as near to "case" as to "cause", and the longer word is the likelier.
        if near := [(distance, -len(each), each) for each, distance, _ in matches]:
            return min(near)[2]
    return word
