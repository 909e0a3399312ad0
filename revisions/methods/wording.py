import re
from difflib import SequenceMatcher

# Runs of text, each with whether it differs.
Runs = list[tuple[str, bool]]

# Matching takes time with the square of the length.
_MOST_PIECES = 1000


def marked_words(old: str, new: str) -> tuple[Runs, Runs]:
    """Two texts, with the words that differ set apart.

    >>> marked_words("Valve fails open", "Valve fails shut")
    ([('Valve fails ', False), ('open', True)], [('Valve fails ', False), ('shut', True)])
    """
    before, after = (re.findall(r"\s+|\S+", text) for text in (old, new))
    if max(len(before), len(after)) > _MOST_PIECES:
        return [(old, True)], [(new, True)]
    runs: tuple[Runs, Runs] = [], []
    matcher = SequenceMatcher(str.isspace, before, after, autojunk=False)
    for action, old_start, old_end, new_start, new_end in matcher.get_opcodes():
        for side, words in zip(runs, (before[old_start:old_end], after[new_start:new_end]), strict=True):
            if words:
                side.append(("".join(words), action != "equal"))
    return runs
