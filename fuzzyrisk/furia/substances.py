"""A substance's properties from the data files of `chemicals`, which needs no network and has no IDLH."""

import re
import threading
import unicodedata
from dataclasses import dataclass
from typing import Any

from fuzzyrisk.furia.errors import FuriaError
from fuzzyrisk.furia.names import FORMULAS, PURE_NAMES, SOLUTES, bare_name, is_solution
from fuzzyrisk.furia.portuguese import CAS_NUMBERS, STAND_INS, english_guess

_CAS_NUMBER = re.compile(r"[0-9]{2,7}-[0-9]{2}-[0-9]")
# The library's synonyms take "LPG" for alanine, and a formula may stand for several substances.
_WORD = re.compile(r"[a-z]{4}")
_ZERO_CELSIUS = 273.15
_BOILING_POINT_SOURCES = {
    "HEOS": "NIST REFPROP",
    "CRC_ORG": "CRC Handbook of Chemistry and Physics",
    "CRC_INORG": "CRC Handbook of Chemistry and Physics",
    "COMMON_CHEMISTRY": "CAS Common Chemistry",
    "WEBBOOK": "NIST Chemistry WebBook",
    "YAWS": "Yaws",
    "WIKIDATA": "Wikidata",
}  # without JOBACK, an estimate from structure that gives sugar a boiling point
_LFL_SOURCES = (
    {"IEC 60079-20-1 (2010)": "IEC 60079-20-1:2010", "NFPA 497 (2008)": "NFPA 497:2008"},
    {"WIKIDATA": "Wikidata"},
)
_LOWEST_LFL = 0.1
# "Water gas" is a fuel, and no state of water.
_WATER = "7732-18-5"

# The library loads its tables on first use, with no lock of its own.
_lock = threading.Lock()


@dataclass(frozen=True)
class Property:
    value: float
    source: str


@dataclass(frozen=True)
class Substance:
    """None is unknown. In particular, no flammable limit does not mean that it cannot burn.

    With `by_synonym`, show `name` for the user to confirm: "xylene" finds o-xylene, "natural gas" methane.
    With `solution`, the query named a solution, and these are the properties of what is dissolved in it.
    """

    name: str
    cas: str
    formula: str
    by_synonym: bool
    molar_mass: Property | None
    boiling_point_c: Property | None
    lfl_percent: Property | None
    solution: bool = False

    def vaporisation_index(self, process_temperature_c: float) -> float | None:
        """The normal boiling point less the process temperature."""
        if self.boiling_point_c is None:
            return None
        return round(self.boiling_point_c.value - process_temperature_c, 2)


def find_substance(query: str) -> Substance:
    """By CAS number, or by name in English or Portuguese. The first call takes a few seconds."""
    folded, solution = _fold(query), names_a_solution(query)
    with _lock:
        try:
            text, found = _find(folded, query)
        except FuriaError:
            if bare_name(folded) in ("", folded):
                raise
            text, found = _find(bare_name(folded), query)
            text = folded if found.CASs == _WATER else text
        name = PURE_NAMES.get(found.CASs, found.common_name)
        own_names = (found.CASs, _fold(name), _fold(found.iupac_name))
        return Substance(
            name=name,
            cas=found.CASs,
            formula=found.formula,
            by_synonym=solution
            or not {text, bare_name(text) if found.CASs != _WATER else text} & {*own_names},
            solution=solution,
            molar_mass=Property(round(found.MW, 3), _credit(found.formula)) if found.MW else None,
            boiling_point_c=_boiling_point(found.CASs),
            lfl_percent=_lower_flammable_limit(found.CASs),
        )


def names_a_solution(name: str) -> bool:
    """Such as hydrochloric acid, which does not boil as hydrogen chloride does."""
    return is_solution(_fold(name))


def _find(name: str, query: str) -> tuple[str, Any]:
    text = SOLUTES.get(name) or FORMULAS.get(name) or CAS_NUMBERS.get(name, name)
    return text, _identify(STAND_INS.get(text, text), query)


def _fold(text: str) -> str:
    letters = (letter for letter in unicodedata.normalize("NFD", text) if not unicodedata.combining(letter))
    return " ".join("".join(letters).lower().split())


def _identify(text: str, query: str) -> Any:
    is_cas_number = _CAS_NUMBER.fullmatch(text)
    if not is_cas_number and not _WORD.search(text):
        raise FuriaError("ambiguous_substance", query=query)

    from chemicals import identifiers  # slow to import

    # Not search_chemical, which also guesses at formulas, SMILES and atomic numbers.
    database = identifiers.get_pubchem_db()
    if is_cas_number:
        if not identifiers.check_CAS(text):
            raise FuriaError("bad_cas_number", query=query)
        found = database.search_CAS(text)
    else:
        found = database.search_name(text) or database.search_name(english_guess(text))
    if not found:
        raise FuriaError("unknown_substance", query=query)
    return found


def _boiling_point(cas: str) -> Property | None:
    from chemicals.phase_change import Tb, Tb_methods

    available = Tb_methods(cas)
    for method, source in _BOILING_POINT_SOURCES.items():
        if method in available:
            return Property(round(float(Tb(cas, method=method)) - _ZERO_CELSIUS, 2), _credit(source))
    return None


def _lower_flammable_limit(cas: str) -> Property | None:
    from chemicals.safety import LFL, LFL_methods

    # The tables hold slips, such as a negative limit for 1-octanol, so only plausible values count.
    # Where the standards differ, the lower limit is the more cautious.
    available = LFL_methods(CASRN=cas)
    for sources in _LFL_SOURCES:
        limits = [
            (100 * float(LFL(CASRN=cas, method=key)), sources[key]) for key in sources if key in available
        ]
        if plausible := [(percent, source) for percent, source in limits if _LOWEST_LFL <= percent < 100]:
            percent, source = min(plausible)
            return Property(round(percent, 3), _credit(source))
    return None


def _credit(source: str) -> str:
    from chemicals import __version__

    return f"{source} (chemicals {__version__})"
