"""Portuguese names of substances, which the library mostly lacks. All are in lower case, without accents."""

import re

# Names that do not follow from the English by rule, and the commonest of those that do.
CAS_NUMBERS = {
    name: cas
    for cas, names in {
        "74-82-8": "metano",
        "74-84-0": "etano",
        "74-98-6": "propano",
        "106-97-8": "butano, n-butano",
        "75-28-5": "isobutano",
        "109-66-0": "pentano, n-pentano",
        "110-54-3": "hexano, n-hexano",
        "142-82-5": "heptano, n-heptano",
        "111-65-9": "octano, n-octano",
        "110-82-7": "ciclohexano, ciclo-hexano, cicloexano",
        "74-85-1": "etileno, eteno",
        "115-07-1": "propileno, propeno",
        "74-86-2": "acetileno, etino",
        "106-99-0": "1,3-butadieno",
        "71-43-2": "benzeno",
        "108-88-3": "tolueno",
        "100-41-4": "etilbenzeno",
        "100-42-5": "estireno",
        "98-82-8": "cumeno",
        "91-20-3": "naftaleno",
        "67-56-1": "metanol, alcool metilico",
        "64-17-5": "etanol, alcool etilico",
        "67-63-0": "isopropanol, alcool isopropilico",
        "107-21-1": "etilenoglicol, monoetilenoglicol",
        "108-95-2": "fenol",
        "67-64-1": "acetona, propanona",
        "78-93-3": "metiletilcetona, metil etil cetona, butanona",
        "50-00-0": "formaldeido",
        "75-07-0": "acetaldeido",
        "107-02-8": "acroleina",
        "60-29-7": "eter etilico, eter dietilico",
        "115-10-6": "eter dimetilico",
        "109-99-9": "tetraidrofurano, tetra-hidrofurano, tetrahidrofurano",
        "75-21-8": "oxido de etileno, oxido de eteno",
        "75-56-9": "oxido de propileno, oxido de propeno",
        "64-19-7": "acido acetico",
        "64-18-6": "acido formico",
        "141-78-6": "acetato de etila",
        "108-05-4": "acetato de vinila",
        "107-13-1": "acrilonitrila",
        "75-05-8": "acetonitrila",
        "62-53-3": "anilina",
        "624-83-9": "isocianato de metila",
        "75-01-4": "cloreto de vinila",
        "74-87-3": "cloreto de metila",
        "75-09-2": "diclorometano, cloreto de metileno",
        "67-66-3": "cloroformio",
        "56-23-5": "tetracloreto de carbono",
        "74-93-1": "metilmercaptana, metil mercaptana",
        "75-08-1": "etilmercaptana, etil mercaptana",
        "75-44-5": "fosgenio",
        "1333-74-0": "hidrogenio",
        "7727-37-9": "nitrogenio",
        "7782-44-7": "oxigenio",
        "7782-50-5": "cloro",
        "7782-41-4": "fluor",
        "7726-95-6": "bromo",
        "7732-18-5": "agua, vapor de agua, vapor d'agua",
        "7664-41-7": "amonia, amonia anidra, amoniaco",
        "302-01-2": "hidrazina",
        "7803-51-2": "fosfina",
        "630-08-0": "monoxido de carbono",
        "124-38-9": "dioxido de carbono, gas carbonico",
        "75-15-0": "dissulfeto de carbono",
        "7783-06-4": "sulfeto de hidrogenio, gas sulfidrico, acido sulfidrico",
        "7446-09-5": "dioxido de enxofre",
        "7446-11-9": "trioxido de enxofre",
        "10102-44-0": "dioxido de nitrogenio",
        "10049-04-4": "dioxido de cloro",
        "7647-01-0": "cloreto de hidrogenio",
        "7664-39-3": "fluoreto de hidrogenio",
        "74-90-8": "cianeto de hidrogenio, acido cianidrico",
        "7722-84-1": "peroxido de hidrogenio",
        "7664-93-9": "acido sulfurico",
        "7697-37-2": "acido nitrico",
    }.items()
    for name in names.split(", ")
}

# Mixtures, with the pure substance that often stands for them. A person must confirm these.
STAND_INS = {
    "gas natural": "methane",
    "gas natural liquefeito": "methane",
    "liquefied natural gas": "methane",
    "gnl": "methane",
    "lng": "methane",
    "glp": "propane",
    "gas liquefeito de petroleo": "propane",
}

_WORD_ORDER = (
    (r"acido (.+)ico", r"\1ic acid"),
    (r"alcool (.+)ico", r"\1 alcohol"),
    (r"(\S+) de (.+)", r"\2 \1"),
)
_SPELLING = (
    *((r"(an|en|in)[oa]\b", r"\1e"), (r"ona\b", "one"), (r"ato\b", "ate"), (r"(eto|ido)\b", "ide")),
    *(
        (r"ila\b", "il"),
        (r"(met|et)(?=il|an|en|ox)", r"\1h"),
        (r"(eth|prop|but|pent|hex|vin|fen|benz|acr)il", r"\1yl"),
    ),
    *(
        ("ciclo", "cyclo"),
        ("clor", "chlor"),
        ("fen", "phen"),
        ("hidr", "hydr"),
        ("xilen", "xylen"),
        ("pirid", "pyrid"),
    ),
)


def english_guess(name: str) -> str:
    """Systematic names differ by a few regular changes. A person must confirm what the guess finds.

    >>> [english_guess(name) for name in ("acetato de butila", "clorobenzeno", "acido acrilico")]
    ['butyl acetate', 'chlorobenzene', 'acrylic acid']
    """
    for pattern, replacement in _WORD_ORDER:
        if match := re.fullmatch(pattern, name):
            name = match.expand(replacement)
            break
    for pattern, replacement in _SPELLING:
        name = re.sub(pattern, replacement, name)
    return name
