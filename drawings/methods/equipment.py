"""What a tag is, how such a thing fails, and whether a cause says so. English and Portuguese."""

import re
from functools import lru_cache

from hazop.methods.tags import Tag, mentions
from hazop.methods.text import fold

# The first that fits. A drawing's own words come before a guess from the letters.
_BY_WORDS = {
    "relief": r"safety ?valve|relief|rupture|bursting|alivio|valvula de seguranca"
    r"|sicherheitsventil|berstscheibe",
    "control_valve": r"control ?valve|valvula de controle|regelventil|stellventil",
    "check_valve": r"check ?valve|non ?return|retencao|ruckschlag",
    "shutoff_valve": r"shut ?(?:off|down) valve|trip valve",
    "hand_valve": r"valve|valvula|ventil\b|\bhahn|schieber",
    "strainer": r"strainer|filt(?:er|ro)",
    "compressor": r"compressor|blower|\bfan\b|soprador|ventilador|verdichter|geblase",
    "pump": r"pump|bomba",
    "exchanger": r"exchanger|cooler|condens[eao]|reboiler|trocador|resfriador|refervedor|kuhler|kondensator"
    r"|verdampfer|tauscher",
    "vessel": r"tank|vessel|drum|column|reactor|separa[td]or|tanque|vaso|coluna|reator|behalter|kolonne",
}
_BY_LETTERS = {
    "relief": r"[PT]?[SR]V|SRV|P?VRV|PVSV|VSV|PSE|RD",
    "blowdown_valve": r"BDV",
    "check_valve": r"NRV",
    "shutoff_valve": r"[XHYZ]Z?V|UZ?V|E?SDV|ESV|[SMR]OV|EIV",
    "control_valve": r"[AFLPT][DF]?(?:I?C)?V|[HXY]CV|CV",
    "controller": r"[AFLPQSTW][DFQ]?[IR]{0,2}C[ASZHL]*",
    "sensor": r"[AFLPT]D?I?T",
    "trip": r"[AFLPTVBS]D?I?(?:[SZ]A?(?:H{1,3}|L{1,3}|HL)|Z[AT]?|A(?:HH|LL))|SIF",
}
_EQUIPMENT = {
    "pump": r"P|PU",
    "hand_valve": r"VB|VM|BV|MV|GV",
    "compressor": r"K",
    "exchanger": r"E|HX|HE",
    "vessel": r"V|T|TK|TQ|D|R|VS|COL",
}
# After EN 62424, the actuated valves of a plant are numbered in a series Y of their own.
_ACTUATED = re.compile(r"Y[SCV]?Y\d+")
_QUALIFIER = re.compile(r"[,(]| (?:for|to|of|from|with|on|d[eoa]s?|para|com) ")
_SET_PRESSURE = re.compile(r"[\d.,]+ ?(?:bar|psi|kpa|kgf)\S*")
# What a team calls a tag stands just before it, as in "block valve V-12".
_CALLED = re.compile(r"(?:(?:[a-z-]+ )?[a-z]+|valvula(?: [a-z]+){1,3}|[a-z]+ de [a-z]+)[ (]*$")

_STOPS = (
    r"\b(?:stop|trip|fail|los[st]|off\b|not (?:run|start)|shuts? ?down|seiz|breaks? ?down|"
    r"parad|para\b(?! [oa]s? )|desarm|deslig|falh|perda)"
)
_MODES = {
    "low": r"\b(?:low|baix|a menos|menor)",
    "high": r"\b(?:high|alt[oa]|a mais|maior)",
    "fouls": r"\b(?:foul|plug|block(?! valve)|clog|incrust|entup|obstru|suj)",
    "blocked": r"\b(?:block(?! valve|ed[ -]in)|dead[ -]?head|obstru|(?<!de )(?<!entre )bloque)",
    "fire": r"\b(?:fire|incendio|fogo)",
    "manual": r"\b(?:manual|operator|operador|by[ -]?pass|human)",
    "bypass": r"\b(?:by[ -]?pass|contorno)",
    "partly": r"\b(?:partl?y|partial|parcial|throttl|drift|estrangul|abertura m[ae])",
    "traps": r"\b(?:trap(?:s|ped|ping)|blocked[ -]in|locked[ -]in|thermal expansion|confina|aprision)",
    "open": r"\bopen|\blift|\bpass(?:es|ing)\b|\babert(?!ura menor)|\babr[ei]",
    "closed": r"\bclos(?:e|ing|ure)|\bshut(?!s? ?down|[ -]?off)|\bthrottl|\bfech|\bestrangul|abertura menor",
    "stops": _STOPS,
    "leaks": r"\b(?:leak|ruptur|burst|crack|hole|los\w+ (?:of )?containment|vaza(?!o)|fur[oa]|romp|trinc)",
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
    "check_valve": ("fails",),
    "strainer": ("fouls",),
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
    "pump": ("leaks", "blocked"),
    "compressor": ("leaks", "blocked"),
    "exchanger": ("fouls",),
    "vessel": ("fire", "leaks", "blocked"),
    "relief": ("open",),
}
GUARDS = ("relief", "trip")
# No team goes through these one by one.
MINOR = ("", "hand_valve")


@lru_cache(maxsize=16_384)
def kind_of(tag: Tag, description: str = "", is_instrument: bool | None = None) -> str:
    """Blank where nothing says.

    >>> from hazop.methods.tags import listed
    >>> [kind_of(tag) for tag in listed("LV-1, PSV-2, LSHH-3, FIC-4, P-5, PI-6")]
    ['control_valve', 'relief', 'trip', 'controller', 'pump', '']
    """
    is_instrument = tag.is_instrument if is_instrument is None else is_instrument
    if _ACTUATED.fullmatch(tag.letters + tag.number):
        return "control_valve"
    # "Pump discharge pressure" describes a gauge.
    if not is_instrument and (kind := _by_words(fold(description))):
        return kind
    if "S" in tag.letters and not is_instrument and _SET_PRESSURE.fullmatch(description.lower()):
        return "relief"
    by_letters = _BY_LETTERS if is_instrument else _EQUIPMENT
    return next((kind for kind, letters in by_letters.items() if re.fullmatch(letters, tag.letters)), "")


def _by_words(text: str) -> str:
    """A "compressor suction drum" is a drum, and a "bomba do tanque" a pump."""
    for part in (_QUALIFIER.split(text)[0], text):
        ends = {kind: found.end() for kind, words in _BY_WORDS.items() if (found := re.search(words, part))}
        if any(kind.endswith(("valve", "relief")) for kind in ends):
            # "Válvula de controle" says which valve after the preposition.
            return next(kind for kind, words in _BY_WORDS.items() if re.search(words, text))
        if ends:
            return max(ends, key=ends.__getitem__)
    return ""


def called(text: str, tag: Tag, pattern: str = "") -> str:
    """The words of a kind of equipment that stand just before a tag.

    >>> from hazop.methods.tags import find
    >>> [called("Drum feed pump B-1 trips, so the tank and T-2 drain", tag) for tag in find("B-1, T-2")]
    ['feed pump', '']
    """
    start = next((each.start for each in mentions(text, pattern) if tag in each.tags), 0)
    found = _CALLED.search(fold(text[max(start - 40, 0) : start]))
    words = found[0].split() if found else []
    # English puts the noun last, and Portuguese first.
    nouns = words[:1] if "de" in words or "valvula" in words else words[-1:]
    return " ".join(words).strip(" (") if any(map(_by_words, nouns)) else ""


@lru_cache(maxsize=16_384)
def failures_in(cause: str) -> frozenset[str]:
    """Every way of failing that a text has words for.

    >>> sorted(failures_in("XV-1 fails to close") & {"open", "closed"})
    ['open']
    """
    text = _DOES_NOT.sub(lambda found: "fails closed" if found[1] else "fails open", fold(cause))
    text = _SEAL_FAILS.sub("leak", _NOT_A_FAILURE.sub("", text))
    return frozenset(mode for mode, words in _MODES.items() if re.search(words, text))


def loop_of(tag: Tag) -> tuple[str, str, str]:
    """Equal for LT-101, LIC-101 and LV-101."""
    return tag.unit, tag.letters[:1], tag.number.lstrip("0")
