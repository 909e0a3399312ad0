"""What a substance's name says of its state. All names are in lower case, without accents."""

import re

# Solutions in water, with what is dissolved. The library gives them the data of the pure gas.
SOLUTES = {
    name: solute
    for solute, names in {
        "7647-01-0": "hydrochloric acid, muriatic acid, acido cloridrico, acido muriatico",
        "7664-39-3": "hydrofluoric acid, acido fluoridrico",
        "10035-10-6": "hydrobromic acid, acido bromidrico",
        "10034-85-2": "hydroiodic acid, hydriodic acid, acido iodidrico",
        "7664-41-7": "ammonia water, aqua ammonia, ammonia liquor, agua amoniacal",
        "50-00-0": "formalin, formol, formalina",
    }.items()
    for name in names.split(", ")
}
# The library calls these gases by the names of their solutions.
PURE_NAMES = {"7647-01-0": "hydrogen chloride", "7664-39-3": "hydrogen fluoride"}
# Formulas that can be only one substance. "CO" is left out, since it reads as cobalt too.
FORMULAS = {
    "cl2": "7782-50-5",
    "nh3": "7664-41-7",
    "h2s": "7783-06-4",
    "so2": "7446-09-5",
    "co2": "124-38-9",
    "no2": "10102-44-0",
    "h2": "1333-74-0",
    "ch4": "74-82-8",
    "c3h8": "74-98-6",
    "hcn": "74-90-8",
}

_STATE = re.compile(
    r"\b(?:gas|gaseous|vapou?rs?|liquid|liquefied|compressed|refrigerated|dry|pure|anhydrous"
    r"|gasos[oa]|liquid[oa]|liquefeit[oa]|comprimid[oa]|refrigerad[oa]|sec[oa]|pur[oa]|anidr[oa])\b(?: de\b)?"
)
_DISSOLVED = re.compile(
    r"[0-9][0-9.,]* ?(?:wt ?)?%"
    r"|\b(?:aqueous|aq|solution|diluted?|(?:em )?solucao|aquos[oa]|diluid[oa])\b(?: of\b| de\b)?"
)
_STRONG = re.compile(r"\b(?:concentrated|conc|fuming|concentrad[oa])\b")
_WATERLESS = re.compile(r"\b(?:anhydrous|anidr[oa]|gas|gaseous|gasos[oa])\b")


def bare_name(name: str) -> str:
    """
    >>> list(map(bare_name, ("chlorine gas", "gas cloro", "ammonia (anhydrous)", "32% ammonia solution")))
    ['chlorine', 'cloro', 'ammonia', 'ammonia']
    """
    left = _STRONG.sub(" ", _DISSOLVED.sub(" ", _STATE.sub(" ", name)))
    return " ".join(re.sub(r"\( *\)", " ", left).split()).strip(" ,.")


def is_solution(name: str) -> bool:
    """
    >>> list(map(is_solution, ("hydrochloric acid", "aqueous ammonia", "anhydrous hydrofluoric acid")))
    [True, True, False]
    """
    return not _WATERLESS.search(name) and bool(bare_name(name) in SOLUTES or _DISSOLVED.search(name))
