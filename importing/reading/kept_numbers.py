"""The file's own numbers, as the study's: a pattern where one gives them all, and otherwise frozen."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import groupby
from operator import attrgetter

from hazop.methods.numbering import Numbering, Pattern, PatternError, recommendation_label
from importing.limits import LONGEST_NUMBER
from importing.reading.study import Node, Row, Study

_ENDING = re.compile(r"([^{}\d]*)(?:(\d+)([^{}\d]+))?(\d+)")


def forget_numbers(study: Study) -> None:
    for node in study.nodes:
        node.number = ""
    for row in study.rows:
        row.number = ""
    for recommendation in study.recommendations:
        recommendation.label = ""


def keep_numbers(study: Study) -> bool:
    """Leaves on each record the number to freeze, if any. Returns whether the rows' numbers could be kept."""
    labels = [each.label for each in study.recommendations if each.label]
    if not (labels or any(node.number or any(map(attrgetter("number"), node.rows)) for node in study.nodes)):
        return True
    nodes = [_plain(node.number) or str(place) for place, node in enumerate(study.nodes, 1)]
    if len({*nodes}) < len(nodes) or max(map(len, nodes), default=0) > LONGEST_NUMBER:
        _tell_namesakes_apart(study.nodes)
        nodes = [str(place) for place in range(1, len(nodes) + 1)]
    titles = Counter(node.title for node in study.nodes)
    _tell_namesakes_apart([node for node in study.nodes if titles[node.title] > 1])
    could = _settle_rows(study, nodes)
    if labels and (pattern := _pattern_of("recommendation", labels)):
        study.numbering["recommendation"] = pattern
    is_frozen = bool(labels) or any(number != str(place) for place, number in enumerate(nodes, 1))
    is_frozen = is_frozen or not _follow_their_pattern(study)
    if not is_frozen:
        forget_numbers(study)
        return could
    study.numbering["frozen"] = True
    for node, number in zip(study.nodes, nodes, strict=True):
        node.number = number
    for each in study.recommendations if labels else ():
        each.label = each.label or (recommendation_label(each.number) if each.number else "")
    return could


def _plain(number: str) -> str:
    return str(int(number)) if number.isdecimal() and len(number) < 9 else number


def _tell_namesakes_apart(nodes: list[Node]) -> None:
    for node in nodes:
        if node.number and node.number not in node.title:
            node.title = f"{node.title} ({node.number})"


def _settle_rows(study: Study, nodes: list[str]) -> bool:
    """Rows that share a number get a count after it, and those that restart get their node's in front."""
    if not any(row.number for row in study.rows):
        return True
    by_node = [[[*run] for _, run in groupby(node.rows, attrgetter("number"))] for node in study.nodes]
    numbers = [[run[0].number.rstrip(".") for run in runs] for runs in by_node]
    if _repeats([each for of_node in numbers for each in of_node]):
        numbers = [
            [each and f"{node}.{each}" for each in of_node]
            for node, of_node in zip(nodes, numbers, strict=True)
        ]
    for runs, of_node in zip(by_node, numbers, strict=True):
        for run, number in zip(runs, of_node, strict=True):
            for count, row in enumerate(run, 1):
                row.number = f"{number}.{count}" if number and len(run) > 1 else number
    kept = [row.number for row in study.rows if row.number]
    if _repeats(kept) or max(map(len, kept), default=0) > LONGEST_NUMBER:
        for row in study.rows:
            row.number = ""
        return False
    if pattern := _pattern_of("row", kept):
        study.numbering["row"] = pattern
    return True


def _repeats(numbers: list[str]) -> bool:
    return any(count > 1 for number, count in Counter(numbers).items() if number)


def _pattern_of(kind: str, numbers: list[str]) -> str:
    """What new records are numbered by, going by the commonest shape.

    >>> _pattern_of("recommendation", ["HZ-02-001"]), _pattern_of("row", ["S-09", "S-10"])
    ('HZ-{node:02}-{n:03}', 'S-{n:02}')
    """
    shapes = Counter(re.sub(r"\d+", "0", number) for number in numbers)
    alike = [
        number for number in numbers if re.sub(r"\d+", "0", number) == max(shapes, key=shapes.__getitem__)
    ]
    parts = _ENDING.fullmatch(alike[0]) if alike else None
    if parts is None:
        return "{node}.{deviation}.{n}" * (
            kind == "row" and bool(alike) and re.fullmatch(r"\d+\.\d+\.\d+", alike[0]) is not None
        )

    def counter(name: str, digits: str) -> str:
        return f"{{{name}:0{len(digits)}}}" if digits[0] == "0" and 1 < len(digits) < 10 else f"{{{name}}}"

    is_a_year = parts[2] and len(parts[2]) > 2
    middle = (parts[2] if is_a_year else counter("node", parts[2])) + parts[3] if parts[2] else ""
    try:
        return Pattern(kind, f"{parts[1]}{middle}{counter('n', parts[4])}").text
    except PatternError:
        return ""


def _follow_their_pattern(study: Study) -> bool:
    if not any(row.number for row in study.rows):
        return True
    pattern = Numbering(**study.numbering).pattern("row")
    counted: Counter[tuple[int, ...]] = Counter()
    for row, place in _places(study):
        counted[place[: pattern.depth]] += 1
        counters = dict(
            zip(("node", "deviation", "cause", "row"), place, strict=True), n=counted[place[: pattern.depth]]
        )
        if row.number != pattern.filled(counters):
            return False
    return True


def _places(study: Study) -> Iterator[tuple[Row, tuple[int, ...]]]:
    for n, node in enumerate(study.nodes, 1):
        for d, deviation in enumerate(node.deviations, 1):
            for c, cause in enumerate(deviation.causes, 1):
                yield from ((row, (n, d, c, r)) for r, row in enumerate(cause.rows, 1))
