"""What sort of layer a safeguard seems to be, from its words, in English or Portuguese."""

import re
from functools import lru_cache

from hazop.methods import tags
from hazop.methods.text import fold

_PERSON = r"(?:operators?|operador(?:a|es)?|crew|supervisor|technician)"
# A person closes the loop, whatever else the text names.
_BY_HAND = re.compile(
    rf"\b{_PERSON}(?: \w+){{0,2}} (?:respon|act\b|acts\b|action|interven|trip|stop|shut|clos|open|isola|"
    r"press(?:es)?\b|para\b|desliga|desarma|fecha|abre|atua|aciona)"
    rf"|\b(?:resposta|acao|atuacao|intervencao|response|action) (?:do|by|of|by the|of the) {_PERSON}\b"
    r"|\bmanual(?:ly)? (?:trip|shut|stop|esd|clos|isolat)|\b(?:parada|desarme|fechamento) manual\b"
)
# Where the text opens with one of these, the hardware that it names is only what the activity is about.
_ACTIVITY = re.compile(
    r"(?:(?:write|revise|update|add|create|issue|an?|the|written|operating|operator|annual|yearly|regular|"
    r"periodic|routine|preventive|escrever|elaborar|revisar|criar|um|uma|o) ){0,3}"
    r"(?:(?P<training>(?:re)?training|(?:re)?train(?! [a-z0-9]\b)(?: \w+)?|trein\w+(?: operadores)?)|"
    r"(?P<procedure>procedures?|procedimentos?)|"
    r"(?P<inspection>inspect\w*|inspec\w+|rounds|rondas?)|(?P<maintenance>maintenance|manutencao))"
    r"(?: (?:of|for|on|in|to|the|that|d[eoa]s?|para|em|sobre|[oa]s?)\b|$)"
)
_HARDWARE = ("sif", "relief", "passive", "control_loop", "backflow")
# The first match wins, so hardware comes first: "PSV-1, inspected yearly" is a relief device.
_PATTERNS = {
    "sif": r"\b(sif|sis|esd|interlocks?|intertravamentos?|trips?|[a-z]{1,2}[sz](hh|ll))\b",
    "relief": r"\b(p[sr]v|relief|alivio|rupture dis[ck]|disco de ruptura|safety valve)\b",
    "alarm": r"\b(alarm(s|es?)?|[aflptvwz]d?a(hh?|ll?)-[0-9]+[a-z]?)\b",
    "control_loop": r"\b(bpcs|control loop|malha de controle|control(ler|ador)|[flpta]ic-[0-9]+[a-z]?)\b",
    "backflow": r"\b(check valves|non-return valves|valvulas de retencao|high.integrity check valve)\b",
    "check_valve": r"\b(check valve|non-return valve|nrv|valvula de retencao)\b",
    "passive": r"\b(dike|dyke|bund|dique|bacia de contencao|flame arrest[eo]r|corta-chamas?)\b",
    "training": r"\b(training|trained|competenc[ey]|awareness|treinamentos?|treinad[oa]s?|capacitacao)\b",
    "procedure": r"\b(procedures?|procedimentos?|checklist|permit to work|permissao de trabalho|sops?|"
    r"work instructions?|instrucao de trabalho|signage|warning signs?)\b",
    "inspection": r"\b(inspections?|inspecao|inspecoes|rounds|rondas?)\b",
    "maintenance": r"\b(maintenance|manutencao)\b",
}
_CONTROL = r"(?:bpcs|dcs|sdcd|control (?:loop|system)|controller|(?:malha|sistema) de controle|controlador)"
_CONTROL_FAILS = re.compile(
    rf"\b{_CONTROL}(?: [\w-]+){{0,2}} (?:fail|fault|malfunction|falha)"
    rf"|\b(?:failure|fault|malfunction|falha) (?:of|in|d[oae]|n[oa])(?: [\w-]+){{0,2}} {_CONTROL}\b"
)


@lru_cache(maxsize=16_384)
def blames_the_control_system(cause: str) -> bool:
    """
    >>> causes = ("Level control loop LIC-1 fails", "Falha da malha de controle", "Control room flooded")
    >>> [blames_the_control_system(each) for each in causes]
    [True, True, False]
    """
    return bool(_CONTROL_FAILS.search(fold(cause)))


@lru_cache(maxsize=4096)
def likely_layer_type(text: str) -> str:
    """
    >>> [likely_layer_type(text) for text in ("LAH-101", "Treinamento", "PSV-1, yearly inspection", "Fence")]
    ['alarm', 'training', 'relief', '']
    >>> likely_layer_type("Alarm LAHH-9, operator trips the pump")
    'alarm'
    >>> [likely_layer_type(text) for text in ("Train operators on the trip", "Train A relief valve", "ESD")]
    ['training', 'relief', 'sif']
    """
    folded = fold(text)
    if activity := _ACTIVITY.match(folded):
        return str(activity.lastgroup)
    if _BY_HAND.search(folded):
        return "alarm"
    folded = " ".join([folded, *(tag.text.lower().lstrip("0123456789") for tag in tags.find(text))])
    return next((name for name, pattern in _PATTERNS.items() if re.search(pattern, folded)), "")


def type_that_rules(stated: str, text: str) -> str:
    """The team's type, or else that of the words. What needs a person to act is never a safety function.

    Nor is an activity, such as the inspection of a relief valve, ever hardware.
    """
    if stated in _HARDWARE and (activity := _ACTIVITY.match(fold(text))):
        return str(activity.lastgroup)
    if stated == "sif" and _BY_HAND.search(fold(text)):
        return "alarm"
    return stated or likely_layer_type(text)
