"""Which stage each rating column belongs to, when its heading is silent or vague."""

from collections import Counter

from hazop.methods.rating import STAGES
from importing.reading.meanings import EXTRA, RATING_FIELDS, Meaning


def settle_stages(meanings: list[Meaning]) -> tuple[list[Meaning], set[int]]:
    """The meanings with a stage on every rating, and the positions of those whose stage is a guess."""
    fields = [meaning.field for meaning in meanings]
    recommendations = fields.index("recommendation") if "recommendation" in fields else len(fields)
    meanings, doubtful = _placed(_with_a_lone_severity(meanings), fields, recommendations)
    groups = _groups(meanings)
    vague = [name for name in groups if name not in STAGES]
    stage_of = {name: name for name in groups if name in STAGES}
    for count, name in enumerate(vague):
        start = groups[name][0]
        free = [stage for stage in STAGES if stage not in stage_of.values()]
        later = vague[count + 1 :]
        if not name.isdigit():
            is_the_only_one = len(groups) == 1 and "safeguard" in fields[:start]
            follows_current = name == "residual" and "before" not in stage_of.values() and not is_the_only_one
            wanted = "after" if follows_current or recommendations < start else "current"
            wanted = "current" if later and name == "mitigated" else wanted
        elif len(later) >= 2 or (later and not count and _precedes(groups[name], groups[later[0]], fields)):
            wanted = "before"
        else:
            wanted = "after" if count and recommendations < start and not later else "current"
        onward = [stage for stage in free if STAGES.index(stage) >= STAGES.index(wanted)]
        if name.isdigit() and "current" in groups and start < groups["current"][0] and "before" in free:
            onward = ["before"]
        stage_of[name] = next(iter(onward or free), "")
    settled = list(meanings)
    for name, positions in groups.items():
        for position in positions:
            stage = stage_of[name]
            settled[position] = meanings[position]._replace(stage=stage) if stage else Meaning("extra")
    unnamed = [name for name in groups if name.isdigit()]
    is_guess = len(unnamed) > 1 or any(stage_of[name] != "current" for name in unnamed)
    doubtful |= {groups[name][0] for name in unnamed if is_guess}
    for name in (name for name in vague if not name.isdigit() and stage_of[name]):
        start = groups[name][0]
        is_evident = (
            recommendations < start and "current" in stage_of.values()
            if stage_of[name] == "after"
            else "safeguard" in fields[:start] and start < recommendations
        )
        doubtful |= set() if is_evident else {start}
    return settled, doubtful


def _with_a_lone_severity(meanings: list[Meaning]) -> list[Meaning]:
    """One that is given once, beside likelihoods that name their stages, is of the first of them."""
    staged = [each for each in meanings if each.field in RATING_FIELDS and each.stage]
    unstaged = {each.field for each in meanings if each.field in RATING_FIELDS and not each.stage}
    if (
        unstaged != {"severity"}
        or len({each.stage for each in staged}) < 2
        or any(each.field == "severity" for each in staged)
    ):
        return meanings
    return [each._replace(stage=staged[0].stage) if each.field == "severity" else each for each in meanings]


def _placed(
    meanings: list[Meaning], fields: list[str], recommendations: int
) -> tuple[list[Meaning], set[int]]:
    """A bare "before" or "after" is about the safeguards or the recommendations, as the columns show."""
    if any(field in RATING_FIELDS for field in fields[:recommendations]):
        is_alone = [each.stage for each in meanings].count("earlier") == 1
        # Such as the initial frequency of a task.
        meanings = [
            EXTRA if at > recommendations and each.stage == "earlier" and is_alone else each
            for at, each in enumerate(meanings)
        ]
    if "detectability" in fields:
        # An FMEA's ratings always count its controls.
        stages = {"earlier": "", "later": "after"}
        return [each._replace(stage=stages.get(each.stage, each.stage)) for each in meanings], set()
    starts = {name: positions[0] for name, positions in _groups(meanings).items()}
    stages, doubtful = {"earlier": "before", "later": "after"}, set()
    counts_safeguards = {
        name: "safeguard" in fields[:start] and start < recommendations for name, start in starts.items()
    }
    others = {name: start for name, start in starts.items() if name != "earlier"}
    if "earlier" in starts and "current" not in starts:
        is_last_before_actions = all(
            start > recommendations for name, start in others.items() if name != "before"
        )
        if "before" in starts or (counts_safeguards["earlier"] and is_last_before_actions):
            stages["earlier"] = "current"
            doubtful.add(starts["earlier"])
    is_taken = stages["earlier"] == "current" or starts.keys() & {"current", "mitigated", "residual"}
    if "later" in starts and not is_taken:
        if counts_safeguards["later"] and (starts.keys() & {"before", "earlier"} or len(starts) == 1):
            stages["later"] = "current"
            doubtful.add(starts["later"])
        elif not any(map(str.isdigit, starts)) or starts["later"] < recommendations:
            doubtful.add(starts["later"])
    return [each._replace(stage=stages.get(each.stage, each.stage)) for each in meanings], doubtful


def _precedes(first: list[int], second: list[int], fields: list[str]) -> bool:
    """Whether the first ratings come before the safeguards. An FMEA's always count its controls."""
    is_fmea = any(fields[at] in ("detectability", "rpn") for at in first)
    return "safeguard" in fields and not is_fmea and first[0] < fields.index("safeguard") < second[0]


def _groups(meanings: list[Meaning]) -> dict[str, list[int]]:
    """Positions by stage word. Sets of columns with none are named "1", "2" and so on."""
    unnamed = Counter(meaning for meaning in meanings if meaning.field in RATING_FIELDS and not meaning.stage)
    likelihoods = [
        count for meaning, count in unnamed.items() if meaning.field in ("likelihood", "frequency", "period")
    ]
    # A second severity is another stage only if a second likelihood comes with it.
    has_stages = max(likelihoods, default=2) > 1
    groups: dict[str, list[int]] = {}
    seen: set[Meaning] = set()
    number = 1
    for position, meaning in enumerate(meanings):
        if meaning.field not in RATING_FIELDS:
            continue
        if not meaning.stage:
            if meaning in seen and has_stages:
                number, seen = number + 1, set()
            seen.add(meaning)
        groups.setdefault(meaning.stage or str(number), []).append(position)
    return groups
