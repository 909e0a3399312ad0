"""What sort of layer a safeguard seems to be, from its words, in English or Portuguese."""

import re
from functools import lru_cache

from hazop.methods.text import fold

# The first match wins, so hardware comes first: "PSV-1, inspected yearly" is a relief device.
_PATTERNS = {
    "sif": r"\b(sif|sis|interlocks?|intertravamentos?|trips?|[a-z]{1,2}[sz](hh|ll))\b",
    "relief": r"\b(p[sr]v|relief|alivio|rupture dis[ck]|disco de ruptura|safety valve)\b",
    "alarm": r"\b(alarm(s|es?)?|[a-z]{1,2}a(hh?|ll?)-[0-9]+)\b",
    "control_loop": r"\b(bpcs|control loop|malha de controle|controller|controlador|[flpta]ic-[0-9]+)\b",
    "check_valve": r"\b(check valve|non-return valve|valvula de retencao)\b",
    "passive": r"\b(dike|dyke|bund|dique|bacia de contencao|flame arrest[eo]r|corta-chamas?)\b",
    "training": r"\b(training|treinamentos?|capacitacao)\b",
    "procedure": r"\b(procedures?|procedimentos?|checklist)\b",
    "inspection": r"\b(inspections?|inspecao|inspecoes)\b",
    "maintenance": r"\b(maintenance|manutencao)\b",
}


@lru_cache(maxsize=4096)
def likely_layer_type(text: str) -> str:
    """
    >>> [likely_layer_type(text) for text in ("LAH-101", "Treinamento", "PSV-1, yearly inspection", "Fence")]
    ['alarm', 'training', 'relief', '']
    """
    folded = fold(text)
    return next((name for name, pattern in _PATTERNS.items() if re.search(pattern, folded)), "")
