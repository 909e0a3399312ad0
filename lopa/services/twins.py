"""Sized safeguards that bear one tag, such as "SIF-4" and "sif 4 closes XV-4": one function, typed twice."""

from collections import defaultdict
from collections.abc import Iterable

from hazop.methods import tags
from hazop.models import Safeguard, Study
from lopa.models import LopaScenario


def twins_among(safeguards: Iterable[tuple[str, str, str]], pattern: str) -> list[list[str]]:
    """From the key, tag and text of each, the keys of those that are twins."""
    by_tag: defaultdict[str, list[str]] = defaultdict(list)
    for key, tag, text in safeguards:
        own = tags.listed(tag or tags.device_tag(text, pattern), pattern)
        # Two functions may well close one valve.
        if len(own) == 1 and (tag or not own[0].letters.endswith("V")):
            by_tag[own[0].key].append(key)
    return [keys for keys in by_tag.values() if len(keys) > 1]


def twin_keys(study: Study) -> list[str]:
    sized = Safeguard.objects.filter(pk__in=LopaScenario.objects.filter(study=study).values("sif"))
    found = twins_among(sized.values_list("key", "tag", "text"), study.tag_pattern)
    return [key for keys in found for key in keys]
