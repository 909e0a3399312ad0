"""What tells a tag from a word with a number, and a device from what it protects. English and Portuguese."""

import re


def word_set(names: str) -> frozenset[str]:
    return frozenset(names.split())


# A measured variable and what is done with it, as in LT, PDSH or FIC; or else a valve, a trip or a solver.
INSTRUMENT = re.compile(
    r"[AFLPT][DFQ]?(?:[IR]?C?[ASZ]{1,2}(?:H{1,3}|L{1,3}|HL)?|[IR]?[CT]V?|[EGIRVY]|[SRZ]V|SE|VSV|VRV)"
    r"|[BHSVWXZ](?:[AST](?:H{1,3}|L{1,3})?|IC|IT|C?V)|[HXZ]Y|ZS[CO]|UZV?|XZV"
    r"|E?SDV|ESDV?|ESV|BDV|SOV|MOV|ROV|EIV|NRV|SRV|CV|RV|RD|PLC|SIF|SIS|GD"
)
CONTROL_VALVE = re.compile(r"[AFLPT]D?C?V")
# These hold the process, so a safeguard that names one protects it.
VESSELS = word_set("C D E F H R S T V TK TQ VS HX HE COL")
EQUIPMENT = VESSELS | word_set("B G I K M P PU MB AG")
# Standards, levels, sizes and materials are numbered as equipment is.
NOT_TAGS = word_set(
    "API ASME ASTM ANSI IEC IEEE ISA ISO NFPA OSHA ABNT NBR NR DIN EN BS STD UL CFR RP NACE CAS UN ONU "
    "SIL IPL RRF PFD HFT DN PN NPS SCH CL CLASS SS AISI IP PM PH LEL LFL ERPG AEGL COVID REV NODE STEP "
    "ZONE ITEM NOTE PAGE UNIT AREA PHASE TYPE LINE"
)
# Words as well as letters of a tag.
ORDINARY = word_set(
    "AT AS TO OF IN ON OR BY IS IT IF BE NO UP AN DE DO DA EM NA OS OU SE AO ATE AIR ART ACT FIT FAT LIT "
    "PIT FAST LAST PAST PSI PA PASS LA TA FAZ TRAZ AR TE HA BAT SAT VAT HIT BIT SIT HE PART FACT"
)
FORMULA = re.compile(r"(?:(?:C[lL]|N[aA]|[CHNOSF])[1-9]?)+|C\d\d?(?:H\d\d?)?|R\d\d?|R\d{3}[a-z]")
UNIT = re.compile(
    r" ?(?:[%°º]|(?:m?bar[ag]?|psi[ag]?|[kM]?Pa|kgf?|[mck]?m[23²³]?|ppm|rpm|"
    r"h|min|s|kW|deg|hours?|years?)(?!\w))"
)
FROM = re.compile(r"\b(?:from|line|linha|trecho)(?: d[eoa])? $", re.IGNORECASE)
SHOUTED = re.compile(r"[A-Z]{3} $")

_ARTICLE = r"(?: (?:the|a|an|o|os|as))?"
_NOUNS = r"(?: [a-z]+){0,2}"
BESIDE = re.compile(
    r"\b(?:(?:upstream|downstream) (?:of|from)|around|near|beside|under|below|"
    rf"(?:montante|jusante|redor|torno|volta) d[eoa]s?){_ARTICLE}(?: (?:relief |safety )?valve| valvula)?$"
)
GUARDS = re.compile(
    r"\b(?:(?:upstream|downstream) (?:of|from)|(?:montante|jusante) d[eoa]s?|"
    r"(?:sized|designed|rated) for(?: (?:the |a )?failure of)?|dimensionad[oa] para(?: (?:a )?falha d[oa])?)"
    rf"{_ARTICLE}(?: (?:control )?valve| valvula(?: de controle)?)?$"
)
OBJECT = re.compile(
    r"\b(?:around|on|of|in|at|for|to|from|protect(?:s|ing)?|trips?|stops?|shuts?(?: down)?|isolates?|"
    rf"em|n[oa]s?|d[oa]s?|para|protege|desliga|desarma|isola){_ARTICLE}{_NOUNS}$"
)
DEVICE = re.compile(r"\b(?:valves?|valvulas?(?: de \w+)?|disc|disk|interlock|intertravamento|arrest[eo]r)$")


def plain(text: str) -> str:
    return " ".join(text.lower().replace("á", "a").split()).rstrip(" (:")
