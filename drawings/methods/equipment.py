"""What a tag is, how such a thing fails, and whether a cause says so. English and Portuguese."""

import re
from functools import lru_cache

from hazop.methods.tags import Tag
from hazop.methods.text import fold

# The first that fits. A drawing's own words come before a guess from the letters.
_BY_WORDS = {
    "relief": r"safety ?valve|relief|rupture|bursting|alivio|valvula de seguranca"
    r"|sicherheitsventil|berstscheibe",
    "control_valve": r"control ?valve|valvula de controle|regelventil",
    "compressor": r"compressor|blower|\bfan\b|soprador|ventilador|verdichter|geblase",
    "pump": r"pump|bomba",
    "exchanger": r"exchanger|cooler|condens[eao]|reboiler|trocador|resfriador|refervedor|kuhler|kondensator"
    r"|verdampfer|tauscher",
    "vessel": r"tank|vessel|drum|column|reactor|separa[td]or|tanque|vaso|coluna|reator|behalter|kolonne",
}
_BY_LETTERS = {
    "relief": r"[PT]?[SR]V|SRV|P?VRV|PVSV|VSV|PSE|RD",
    "blowdown_valve": r"BDV",
    "shutoff_valve": r"[XHZ]Z?V|UZ?V|E?SDV|ESV|[SMR]OV|EIV",
    "control_valve": r"[AFLPT][DF]?(?:I?C)?V|HCV|CV",
    "controller": r"[AFLPQSTW][DFQ]?[IR]{0,2}C[ASZHL]*",
    "sensor": r"[AFLPT]D?I?T",
    "trip": r"[AFLPTVBS]D?I?(?:[SZ]A?(?:H{1,3}|L{1,3}|HL)|Z[AT]?|A(?:HH|LL))|SIF",
}
_EQUIPMENT = {
    "pump": r"P|PU",
    "compressor": r"K",
    "exchanger": r"E|HX|HE",
    "vessel": r"V|T|TK|TQ|D|R|VS|COL",
}

_STOPS = (
    r"\b(?:stop|trip|fail|los[st]|off\b|not (?:run|start)|shuts? ?down|seiz|breaks? ?down|"
    r"parad|para\b(?! [oa]s? )|desarm|deslig|falh|perda)"
)
_MODES = {
    "low": r"\b(?:low|baix|a menos|menor)",
    "high": r"\b(?:high|alt[oa]|a mais|maior)",
    "fouls": r"\b(?:foul|plug|block|clog|incrust|entup|obstru|suj)",
    "fire": r"\b(?:fire|incendio|fogo)",
    "manual": r"\b(?:manual|operator|operador|by ?pass|human)",
    "open": r"\bopen|\blift|\babert|\babr[ei]",
    "closed": r"\bclos(?:e|ing|ure)|\bshut(?!s? ?down)|\bfech",
    "stops": _STOPS,
    "leaks": r"\b(?:leak|ruptur|burst|crack|hole|vaza|fur[oa]|romp|trinc)",
}
# A valve that "fails to close" stays open.
_DOES_NOT = re.compile(
    r"\b(?:fail\w* to|not|nao|falha (?:em|ao|na|no|de)) (?:(open|abr|abert)|clos|shut|fech)\w*"
)
_NOT_A_FAILURE = re.compile(r"\b(?:closed|open)[ -](?:drain|loop|circuit|system)")
_SEAL_FAILS = re.compile(r"\bseal fail\w*|\bfalha d[eo] selo")

# By kind, the ways of failing that some cause should name.
FAILURES = {
    "control_valve": ("open", "closed"),
    "shutoff_valve": ("closed",),
    "blowdown_valve": ("open",),
    "controller": ("fails",),
    "pump": ("stops",),
    "compressor": ("stops",),
    "exchanger": ("leaks",),
}
# Asked only once the rows have taken up the first questions, so that a new node is not flooded.
FURTHER = {
    "control_valve": ("manual",),
    "sensor": ("low", "high"),
    "pump": ("leaks",),
    "compressor": ("leaks",),
    "exchanger": ("fouls",),
    "vessel": ("fire",),
    "relief": ("open",),
}
GUARDS = ("relief", "trip")


@lru_cache(maxsize=16_384)
def kind_of(tag: Tag, description: str = "", is_instrument: bool | None = None) -> str:
    """Blank where nothing says.

    >>> from hazop.methods.tags import listed
    >>> [kind_of(tag) for tag in listed("LV-1, PSV-2, LSHH-3, FIC-4, P-5, PI-6")]
    ['control_valve', 'relief', 'trip', 'controller', 'pump', '']
    """
    is_instrument = tag.is_instrument if is_instrument is None else is_instrument
    # "Pump discharge pressure" describes a gauge.
    for kind, words in () if is_instrument else _BY_WORDS.items():
        if re.search(words, fold(description)):
            return kind
    by_letters = _BY_LETTERS if is_instrument else _EQUIPMENT
    return next((kind for kind, letters in by_letters.items() if re.fullmatch(letters, tag.letters)), "")


@lru_cache(maxsize=16_384)
def failures_in(cause: str) -> frozenset[str]:
    """Whatever a cause names, it names as failing.

    >>> sorted(failures_in("XV-1 fails to close") & {"open", "closed"})
    ['open']
    """
    text = _DOES_NOT.sub(lambda found: "fails closed" if found[1] else "fails open", fold(cause))
    text = _SEAL_FAILS.sub("leak", _NOT_A_FAILURE.sub("", text))
    return frozenset({"fails", *(mode for mode, words in _MODES.items() if re.search(words, text))})


def loop_of(tag: Tag) -> tuple[str, str, str]:
    """Equal for LT-101, LIC-101 and LV-101."""
    return tag.prefix, tag.letters[:1], tag.number.lstrip("0")
