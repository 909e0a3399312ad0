"""Keeping the labels of nodes, rows and recommendations in step with the study's patterns."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Q
from django.utils.translation import gettext as _

from hazop.methods.numbering import COUNTERS, LEVELS, Numbering, Pattern
from hazop.models import Change, Node, Recommendation, Row
from hazop.services.bulk import batches
from hazop.services.errors import Invalid
from hazop.services.kinds import KINDS, Values
from hazop.services.writer import Writer

_PATH_TO_NODE = {
    "node": "id",
    "deviation": "node",
    "cause": "deviation__node",
    "row": "cause__deviation__node",
}


def follow_numbering(writer: Writer, changes: Sequence[Change]) -> None:
    """Makes no query while the study's numbers are plain."""
    numbering = writer.study.numbering
    for change in changes:
        if change.kind == "study" and change.action == Change.Action.UPDATE and change.touches("form"):
            was = Numbering(**change.before["form"].get("numbering", {}))
            if was != numbering:
                _release(writer, was, numbering)
                renumber(writer)
                return
    if numbering == Numbering():
        return
    moves = [c for c in changes if c.kind in LEVELS and c.touches("position", "kept_number", *LEVELS)]
    if moves and not (numbering.is_plain("node") and numbering.is_plain("row")):
        _label_tree(writer, _nodes_touched(writer, moves))
    if not numbering.is_plain("recommendation") and any(map(_moves_recommendations, changes)):
        _label_recommendations(writer)


def clean_kept_number(writer: Writer, number: str) -> str:
    if writer.study.numbering.frozen or not number:
        return number
    # A record that was deleted while they were frozen may come back after they no longer are.
    if writer.reverses or writer.imports:
        return ""
    raise ValidationError(_("Freeze the study's numbers before giving one by hand."))


def renumber(writer: Writer) -> None:
    """Every label of the study. Call it after storing records in bulk."""
    _label_tree(writer, None)
    _label_recommendations(writer)


def _release(writer: Writer, was: Numbering, now: Numbering) -> None:
    for name in () if writer.reverses or writer.imports else was.released_by(now):
        kept = KINDS[name].objects.filter(study=writer.study).exclude(kept_number="")
        writer.derive(((record, {"kept_number": ""}) for record in kept), derived=False)


def _moves_recommendations(change: Change) -> bool:
    if change.kind == "recommendation":
        return change.touches("kept_number")
    if change.kind == "row" and change.action != Change.Action.UPDATE:
        return bool((change.after or change.before).get("recommendations"))
    if change.kind == "node":
        return change.touches("position", "serial")
    return (
        change.kind in LEVELS
        and change.action == Change.Action.UPDATE
        and change.touches("recommendations", *LEVELS)
    )


def _nodes_touched(writer: Writer, moves: Sequence[Change]) -> Collection[int] | None:
    """None for all of them."""
    numbering = writer.study.numbering
    if any(change.kind == "node" for change in moves) or numbering.pattern("row").depth == 0:
        return None
    nodes: set[int] = set()
    for name, parent in zip(LEVELS[1:], LEVELS, strict=False):
        ids = {each for change in moves if change.kind == name for each in change.values_of(parent)}
        for batch in batches(sorted(ids)):
            nodes.update(
                KINDS[parent].objects.filter(pk__in=batch).values_list(_PATH_TO_NODE[parent], flat=True)
            )
    return nodes


def _label_tree(writer: Writer, nodes: Collection[int] | None) -> None:
    numbering = writer.study.numbering
    # The counters of each record of the level above, in worksheet order.
    places: dict[int | None, tuple[int, ...]] = {None: ()}
    for name in LEVELS:
        kind = KINDS[name]
        found = kind.objects.filter(
            **{f"{_PATH_TO_NODE[name]}__in": nodes} if nodes is not None else {"study": writer.study}
        )
        fields = [
            "id",
            "position",
            "serial",
            *filter(None, [kind.parent]),
            *(("label", "kept_number") if name in COUNTERS else ()),
        ]
        children = defaultdict(list)
        for record in found.order_by("position").values(*fields):
            children[record.get(kind.parent or "")].append(record)
        records = [each for parent in places for each in _with_serials(children[parent], numbering.frozen)]
        places = {
            each["id"]: (*places[each.get(kind.parent or "")], each["new"]["serial"] or each["position"])
            for each in records
        }
        if name in COUNTERS:
            pattern, counted = numbering.pattern(name), Counter[tuple[int, ...]]()
            for record in records:
                place = places[record["id"]]
                counted[place[: pattern.depth]] += 1
                record["counters"] = dict(zip(LEVELS, place, strict=False)) | {
                    "n": counted[place[: pattern.depth]]
                }
            _label(writer, name, records, whole=nodes is None)
        _store(writer, name, records)


def _with_serials(siblings: list[Values], frozen: bool) -> Iterator[Values]:
    """A serial is the position that a record had when it was frozen. A newcomer takes the next."""
    last = max((each["serial"] or 0 for each in siblings), default=0)
    for record in siblings:
        last += not record["serial"]
        record["new"] = {"serial": (record["serial"] or last) if frozen else None}
        yield record


def _label_recommendations(writer: Writer) -> None:
    numbering = writer.study.numbering
    pattern = numbering.pattern("recommendation")
    found = Recommendation.objects.filter(study=writer.study).order_by("number")
    records: list[Values] = [
        dict(each) for each in found.values("id", "number", "label", "kept_number", "place")
    ]
    for record in records:
        record["new"] = {}
        record["counters"] = {"node": 0, "n": record["number"], "number": record["number"]}
    if "node" in pattern.counters:
        _place_in_nodes(writer, records)
    _label(writer, "recommendation", records, whole=True)
    _store(writer, "recommendation", records)


def _place_in_nodes(writer: Writer, recommendations: list[Values]) -> None:
    """Each belongs to the first node that cited it, and keeps its count there while that node still does."""
    nodes = Node.objects.filter(study=writer.study).values_list("key", "serial", "position")
    numbers = {key: serial or position for key, serial, position in nodes}
    links = Row.recommendations.through.objects.filter(recommendation__study=writer.study)
    citing = defaultdict(list)
    for id_, node in links.order_by("row__cause__deviation__node__position").values_list(
        "recommendation", "row__cause__deviation__node__key"
    ):
        citing[id_].append(node)
    last: Counter[str] | None = None
    for record in recommendations:
        place, cited = record["place"], citing[record["id"]]
        if cited and place.get("node") not in cited:
            last = _last_counts(writer, recommendations) if last is None else last
            last[cited[0]] += 1
            place = record["new"]["place"] = {"node": cited[0], "n": last[cited[0]]}
        if place.get("node") in numbers:
            record["counters"] |= {"node": numbers[place["node"]], "n": place["n"]}
        else:
            record["waits"] = True


def _last_counts(writer: Writer, recommendations: list[Values]) -> Counter[str]:
    last = Counter[str]()
    for place in (*(each["place"] for each in recommendations), *_former(writer, "recommendation", "place")):
        if place:
            last[place["node"]] = max(last[place["node"]], place["n"])
    return last


def _former(
    writer: Writer, kind: str, field: str, actions: Collection[str] = Change.Action.values
) -> list[Any]:
    """What the field held in records since changed or deleted. A number is never given twice."""
    logged = Change.objects.filter(
        Q(before__has_key=field), study=writer.study, kind=kind, action__in=actions
    )
    pending = (c.before for c in writer.changes if c.kind == kind and c.action in actions and c.before)
    return [(before or {}).get(field) for before in (*logged.values_list("before", flat=True), *pending)]


def _label(writer: Writer, name: str, records: list[Values], *, whole: bool) -> None:
    """Gives each record its new `label`, and while the numbers are frozen its `kept_number`."""
    numbering = writer.study.numbering
    pattern, plain = numbering.pattern(name), numbering.is_plain(name)
    taken = [each["kept_number"] for each in records if each["kept_number"]]
    if numbering.frozen and not whole:
        kept = KINDS[name].objects.filter(study=writer.study).exclude(kept_number="")
        taken = list(kept.values_list("kept_number", flat=True))
    waiting = [each for each in records if not each["kept_number"]]
    if numbering.frozen:
        _refuse_repeats(taken, "kept_number")
        used = {
            *taken,
            *(_former(writer, name, "kept_number", [Change.Action.DELETE]) if waiting and taken else ()),
        }
        onward: dict[str, int] = {}
        for record in waiting:
            if not record.get("waits"):
                record["new"]["kept_number"] = _first_free(pattern, name, record["counters"], used, onward)
    for record in records:
        kept_number = record["new"].get("kept_number") or record["kept_number"]
        record["new"]["label"] = kept_number or ("" if plain else pattern.filled(record["counters"]))
    if not plain:
        _refuse_repeats([record["new"]["label"] for record in records], "form")


def _first_free(
    pattern: Pattern, name: str, counters: dict[str, int], used: set[str], onward: dict[str, int]
) -> str:
    """`onward` has, for a label that a search has passed, the count at which that search ended."""
    last, passed = next(each for each in ("n", "number", name) if each in pattern.counters), []
    while (label := pattern.filled(counters)) in used:
        passed.append(label)
        counters[last] = max(onward.get(label, 0), counters[last] + 1)
    onward.update(dict.fromkeys(passed, counters[last]))
    used.add(label)
    return label


def _refuse_repeats(labels: list[str], field: str) -> None:
    for label, count in Counter(labels).most_common(1):
        if count > 1:
            raise Invalid({field: _("Two records would have the number “%(number)s”.") % {"number": label}})


def _store(writer: Writer, name: str, records: list[Values]) -> None:
    changed = {each["id"]: each["new"] for each in records if not each["new"].items() <= each.items()}
    for batch in batches(list(changed)):
        stored = list(KINDS[name].objects.filter(pk__in=batch))
        # A frozen number is part of the edit, so that undo takes it back or gives it again.
        kept = ((each, changed[each.id].pop("kept_number", None)) for each in stored)
        writer.derive(((each, {"kept_number": number}) for each, number in kept if number), derived=False)
        writer.derive((each, changed[each.id]) for each in stored)
