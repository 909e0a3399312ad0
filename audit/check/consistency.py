"""The same thing, judged or written in two ways. Each group of cells that disagree is one finding."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from django.utils.translation import gettext_lazy as _

from audit.check import wording
from audit.check.findings import Finding, Place, Related
from audit.check.outline import Line, Outline, safeguard_place
from audit.methods.duplicates import near_duplicates
from audit.methods.phrases import points_elsewhere
from hazop.methods import rating
from hazop.methods.fingerprints import digest
from hazop.methods.matrix import OVERALL, Matrix
from hazop.methods.notation import written
from hazop.methods.text import fold

_SEVERITIES = _("This consequence has severities %(values)s.")
_INITIATING = _("This cause has initiating frequencies of %(values)s a year.")
_SAME_SAFEGUARDS = _("With the same safeguards, this cause has frequencies of %(values)s a year.")
_ALIKE = _("These look like one safeguard. Entered twice, it could be credited twice.")
_ALIKE_WITH_OTHER_PFDS = _("These look like one safeguard, but their PFDs differ.")
_MOST_VALUES_NAMED = 6


class _Frequency(NamedTuple):
    line: Line
    place: Place
    column: str
    value: float


def severities(outline: Outline) -> Iterator[Finding]:
    matrix = outline.matrix
    names = {each["code"]: wording.matrix_word(each["name"]) for each in matrix.definition["categories"]}
    for text, lines in _alike(outline.rows, lambda line: line.consequence):
        for category in (*names, OVERALL):
            if cells := _disagreeing_severities(matrix, lines, category):
                codes = sorted({code for _line, _stage, code in cells}, key=matrix.severity_ranks.__getitem__)
                related = [Related(line.place, f"{stage}.severity", code) for line, stage, code in cells]
                values = wording.joined(" · ", [wording.joined(", ", codes), names.get(category, "")])
                facts = sorted((line.place.key, code) for line, _stage, code in cells)
                yield _group("severities_differ", (text, category), related, _SEVERITIES, facts, values)


def frequencies(outline: Outline) -> Iterator[Finding]:
    for text, lines in _alike(outline.rows, lambda line: line.cause.text):
        initiating = [cell for line in lines if (cell := _initiating(outline, line))]
        if len({written(cell.value) for cell in initiating}) > 1:
            yield _frequency_group(text, initiating, _INITIATING)
        else:
            yield from _current_frequencies(text, lines)


def duplicate_safeguards(outline: Outline) -> Iterator[Finding]:
    texts = {each.id: (each.text, each.tag) for each in outline.safeguards.values()}
    for ids in near_duplicates(texts, outline.study.tag_pattern):
        group = [outline.safeguards[each] for each in ids]
        related = [
            Related(
                safeguard_place(each),
                "text",
                "" if each.pfd is None else wording.joined(" ", ["PFD", wording.number(each.pfd)]),
            )
            for each in group
        ]
        message = _ALIKE_WITH_OTHER_PFDS if len({each.pfd for each in group} - {None}) > 1 else _ALIKE
        facts = sorted((each.key, each.text, each.tag, each.pfd) for each in group)
        yield Finding("duplicate_safeguards", related[0].place, "text", message, facts, related=related)


def _alike(lines: Iterable[Line], text_of: Callable[[Line], str]) -> Iterator[tuple[str, list[Line]]]:
    groups = defaultdict(list)
    for line in lines:
        groups[fold(text_of(line)).rstrip(".;, ")].append(line)
    for text, group in groups.items():
        if text and len(group) > 1 and not points_elsewhere(text):
            yield text, group


def _disagreeing_severities(
    matrix: Matrix, lines: Sequence[Line], category: str
) -> list[tuple[Line, str, str]]:
    """Each row's first severity. Safeguards may soften a consequence, so a later one may match instead."""
    if category == OVERALL and not any(
        OVERALL in r["severity"] for line in lines for r in line.ratings.values()
    ):
        return []
    cells: list[tuple[Line, str, str]] = []
    unsoftened, shared = set(), set(matrix.severity_ranks)
    for line in lines:
        rated = [
            (stage, rating.severities(matrix, line.ratings[stage]))
            for stage in ("before", "current")
            if stage in line.ratings
        ]
        codes = {
            stage: code
            for stage, by_category in rated
            if (
                code := matrix.worst(by_category.values())
                if category == OVERALL
                else by_category.get(category)
            )
        }
        if codes:
            cells.append((line, *next(iter(codes.items()))))
            shared &= set(codes.values())
            unsoftened |= {codes["before"]} if "before" in codes else set()
    return cells if len(unsoftened) > 1 or not shared else []


def _initiating(outline: Outline, line: Line) -> _Frequency | None:
    """The LOPA scenario's, or else the frequency before safeguards.

    One that is worked out, as from the operations in a year, already shows why it differs.
    """
    if scenario := outline.scenarios.get(line.place.id):
        value = None if scenario.frequency_is_worked_out else scenario.result.get("initiating_frequency")
        return _Frequency(line, scenario.place, "initiating_frequency", value) if value else None
    value = line.ratings["before"]["frequency"] if "before" in line.ratings else None
    return _Frequency(line, line.place, "before.frequency", value) if value else None


def _current_frequencies(text: str, lines: Sequence[Line]) -> Iterator[Finding]:
    """A current frequency has the safeguards in it, and one cause's outcomes each have their own.

    So it is compared only where the cause is written again, with the same safeguards, and nothing matches.
    """
    by_safeguards = defaultdict(list)
    for line in lines:
        if (current := line.ratings.get("current")) and current["frequency"]:
            keys = tuple(sorted(each.key for each in line.safeguards))
            by_safeguards[keys].append(
                _Frequency(line, line.place, "current.frequency", current["frequency"])
            )
    for keys, cells in by_safeguards.items():
        by_cause = defaultdict(set)
        for cell in cells:
            by_cause[cell.line.cause.place.id].add(written(cell.value))
        if not set.intersection(*by_cause.values()):
            yield _frequency_group((text, keys), cells, _SAME_SAFEGUARDS)


def _frequency_group(subject: Any, cells: Sequence[_Frequency], message: Any) -> Finding:
    distinct = sorted({cell.value for cell in cells})
    numbers = {value: wording.number(value) for value in distinct}
    named = [numbers[value] for value in distinct[:_MOST_VALUES_NAMED]]
    values = wording.joined("; ", [*named, "…" * (len(distinct) > len(named))])
    related = [
        Related(place._replace(text=line.cause.text), column, numbers[value])
        for line, place, column, value in cells
    ]
    facts = sorted((cell.line.place.key, cell.value) for cell in cells)
    return _group("frequencies_differ", subject, related, message, facts, values)


def _group(rule: str, subject: Any, related: list[Related], message: Any, facts: Any, values: Any) -> Finding:
    place, column, _value = related[0]
    return Finding(rule, place, column, message, facts, {"values": values}, digest(subject), related)
