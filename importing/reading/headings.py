"""What one heading says, taken alone."""

import re
from functools import lru_cache
from unicodedata import normalize

from rapidfuzz import process
from rapidfuzz.distance import OSA

from hazop.methods.text import fold
from importing.reading.meanings import RATING_FIELDS, Meaning
from importing.reading.vocabulary import CATEGORY_WORDS, FILLERS, HEADINGS, LINKING_WORDS, STAGE_WORDS

RATING_TERMS = (*RATING_FIELDS, "rate")
LONGEST_HEADING = 90

_TAKE_A_CATEGORY = (
    "severity",
    "risk",
    "tolerable_frequency",
    "calculated",
    "modifier",
    "modifier_probability",
)
_PER_YEAR = re.compile(
    r"(?:\b(?:1|events?|eventos?|oc\w*|vezes) ?)?(?:/|\b(?:per|por|ao|al|a) ) ?(?:years?|yr|y|anos?|a)\b"
    r"|\b(?:year|yr|ano)\^?(?:-1|⁻¹)|\b(?:annual|anual)\b"
)
_PAIR = re.compile(r"\b([a-z]+)\.?(?: ?[/×*] ?| x |(?<=\b[a-z])x(?=[a-z]\b))([a-z]+)\b")
_AXIS_OF = {"likelihood": "likelihood", "rate": "likelihood", "severity": "severity"}
_IN_YEARS = re.compile(r"\b(?:in |em |en )?(?:years?|yrs?|anos?)\b")
# As in "Potential causes of the deviation". With any ending, a scenario would pass for a heading.
_BEFORE_A_PREPOSITION = re.compile(r"(.+?) (?:of|from|for|against|d[aeo]s?|del|contra) (.+)")
_ABOUT = re.compile(r"\b(?:deviation|intent|hazard|event|scenario|desvi|intenc|perigo|peligro|e?s?cenario)")
_DESCRIBED = ("deviation", "cause", "consequence", "effect", "safeguard", "recommendation", "detection")
_KNOWN_WORDS = sorted(
    {word for phrase in (*HEADINGS, *STAGE_WORDS, *CATEGORY_WORDS, *FILLERS) for word in phrase.split()}
)
# Real words that lie one slip away from a heading.
_NOT_SLIPS = frozenset(
    ("clause", "pause", "course", "state", "statute", "defect", "treat", "thread", "model")
)


def words_of(text: str) -> list[str]:
    text = re.sub(r"\((?:s|es)\)", "", fold(re.sub("(?<=[a-z])(?=[A-Z][a-z])", " ", normalize("NFKC", text))))
    return [word for word in re.findall("[a-z]+", text) if word not in LINKING_WORDS]


def recognise(text: str) -> Meaning | None:
    """The term, stage and category in a heading. The term is "" when it has only the last two.

    >>> recognise("Severty (people), after recommendations")
    Meaning(field='severity', stage='after', category='people')
    """
    return _recognise(text) if 0 < len(text) <= LONGEST_HEADING else None


@lru_cache(maxsize=4096)
def _recognise(text: str) -> Meaning | None:
    if text.strip() == "#":
        return Meaning("number")
    if text.lower().strip(" .:") == "nó":
        return Meaning("node")
    if axes_named(text):
        return Meaning("risk", _take(words_of(text), STAGE_WORDS)[0])
    if meaning := _read(text) or _with_unit(text) or _read(re.sub(r"\([^)]*\)$", "", text), plain=True):
        return meaning
    leading = _BEFORE_A_PREPOSITION.fullmatch(fold(text))
    meaning = _read(leading[1]) if leading and _ABOUT.search(leading[2]) else None
    if meaning and meaning.field in _DESCRIBED:
        return meaning
    unmarked = re.sub(r"\([a-z]\)", "", text.lower())
    parts = [_read(part) for part in re.split(r"/|&| and | e | y | or | ou ", unmarked)]
    terms = [part for part in parts if part and part.field]
    if len(parts) < 2 or len(terms) < len(parts) - 1 or not terms or min(map(len, text.split("/"))) < 3:
        return None
    return next((term for term in terms if term.field in ("safeguard", "recommendation")), terms[0])


def axes_named(text: str) -> tuple[str, ...]:
    """The order of the levels, under a heading that names both.

    >>> axes_named("Residual risk (S x L)"), axes_named("Severity")
    (('severity', 'likelihood'), ())
    """
    pair = _PAIR.search(fold(text))
    terms = [HEADINGS.get(word, "") for word in pair.groups()] if pair else []
    axes = tuple(_AXIS_OF.get(term, "") for term in terms)
    if not pair or set(axes) != {"likelihood", "severity"}:
        return ()
    rest = _PAIR.sub(" ", fold(text))
    return axes if not words_of(rest) or ((around := _read(rest)) and around.field in ("", "risk")) else ()


def _with_unit(text: str) -> Meaning | None:
    for unit, term in ((_PER_YEAR, "frequency"), (_IN_YEARS, "period")):
        rest, found = unit.subn(" ", fold(text.replace("_", " ")))
        meaning = _read(rest) if found else None
        if meaning and meaning.field in ("rate", "likelihood", "period"):
            return meaning._replace(field=term)
        if meaning and term == "frequency" and meaning.field.endswith(("_frequency", "calculated")):
            return meaning
    return None


def _read(text: str, *, plain: bool = False) -> Meaning | None:
    """With `plain`, a bracket was cut off. That could be the unit of a number, so only words will do."""
    words = words_of(text)
    meaning = _interpret(words) or _interpret([_corrected(word) for word in words])
    if plain and meaning and (meaning.field in RATING_TERMS or meaning.field.endswith("frequency")):
        return meaning if re.search(r"[a-z]{4}", text.lower()) and meaning.field == "risk" else None
    return meaning


def _interpret(words: list[str]) -> Meaning | None:
    if term := _term(words):
        return Meaning(term)
    stage, rest = _take(words, STAGE_WORDS)
    category, rest = _take(rest, CATEGORY_WORDS)
    core = [word for word in rest if word not in FILLERS]
    if not core:
        return Meaning("", stage, category) if stage or category else None
    term = _term(rest) or _term(core)
    if term is None:
        # A name with its abbreviation, as in "Severity (S)".
        names = {_term([word]) for word in core}
        term = names.pop() if len(names) == 1 else None
    if term in ("consequence", "effect") and (stage or category or {"rating", "score", "level"} & {*rest}):
        term = "severity"
    if term in RATING_TERMS or term in _TAKE_A_CATEGORY:
        return Meaning(term, stage, category) if not category or term in _TAKE_A_CATEGORY else None
    if term == "safeguard" or (term and not stage and not category):
        return Meaning(term)
    return None


def _term(words: list[str]) -> str | None:
    singular = (word.removesuffix("s") if len(word) > 3 else word for word in words)
    return HEADINGS.get(" ".join(words)) or HEADINGS.get(" ".join(singular))


def _take(words: list[str], phrases: dict[str, str]) -> tuple[str, list[str]]:
    for length in (2, 1):
        for start in range(len(words) - length + 1):
            if found := phrases.get(" ".join(words[start : start + length])):
                return found, words[:start] + words[start + length :]
    return "", words


def _corrected(word: str) -> str:
    if len(word) < 5 or word in _NOT_SLIPS:
        return word
    slips = 1 if len(word) < 9 else 2
    for candidate in (word, word.removesuffix("s")):
        matches = process.extract(candidate, _KNOWN_WORDS, scorer=OSA.distance, score_cutoff=slips)
        # "Casue" is as near to "case" as to "cause", and the longer word is the likelier.
        if near := [(distance, -len(known), known) for known, distance, _ in matches if known[0] == word[0]]:
            return min(near)[2]
    return word
