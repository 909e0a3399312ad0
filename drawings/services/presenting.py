"""A study's coverage as plain values, for the API and the page."""

from collections.abc import Iterable
from typing import Any

from accounts.models import User
from drawings.services import wording
from drawings.services.citing import Line
from drawings.services.coverage import Coverage, Item
from drawings.services.precedents import precedents
from drawings.services.questions import Question, questions_of
from hazop.methods.tags import Tag
from hazop.services.kinds import Values

MOST_ROWS = 50


def present(coverage: Coverage, user: User, node: int | None = None) -> Values:
    """With `node`, only what concerns that node."""

    def concerns(nodes: Iterable[int]) -> bool:
        return node is None or node in nodes

    questions = [*questions_of(coverage), *precedents(coverage, user)]
    items = [
        _item(coverage, each) for key, each in coverage.items.items() if concerns(coverage.nodes_of[key])
    ]
    strays = [_cited(coverage, tag) for tag in coverage.not_on_drawing]
    return {
        "tags": items,
        "not_examined": [each for each in items if not each["examined"]],
        "not_on_drawing": [each for each in strays if concerns(each["nodes"])],
        "questions": [_question(each) for each in questions if concerns(each.nodes)],
        "unread": [
            {
                "drawing": each.id,
                "name": wording.sheets_name(each, pages),
                "pages": pages,
                "why": wording.why_unread(each),
            }
            for each, pages in coverage.unread
        ],
        "revisions": [
            {
                "drawing": each.drawing.id,
                "name": str(each.drawing),
                "revision": each.drawing.revision,
                **{name: [_touched(coverage, t) for t in getattr(each, name)] for name in each._fields[1:]},
            }
            for each in coverage.differences()
        ],
        "layers_without_device": [
            {
                "safeguard": each.safeguard.id,
                "text": each.safeguard.text,
                "tags": [str(tag) for tag in each.gone],
                "drawing": each.drawing.id,
                "message": str(wording.DEVICE_LEFT)
                % {"tags": wording.named(each.gone), "drawing": each.drawing},
                "rows": rows(each.lines),
            }
            for each in coverage.orphans
        ],
    }


def rows(lines: Iterable[Line]) -> list[Values]:
    return [{"kind": each.kind, "id": each.id, "number": each.number} for each in list(lines)[:MOST_ROWS]]


def _near(coverage: Coverage, tag: Tag) -> list[str]:
    return [str(each) for each in coverage.slips.get(tag.key, ())]


def _item(coverage: Coverage, item: Item) -> Values:
    place, examined = item.places[0], bool(coverage.uses(item.tag))
    return {
        "tag": place.tag,
        "drawing_tag": place.id,
        "drawing": place.drawing_id,
        "page": place.page,
        "source": place.source,
        "kind": coverage.kind_of(item.tag),
        "description": item.description,
        "nodes": coverage.nodes_of[item.tag.key],
        "examined": examined,
        "near": [] if examined else _near(coverage, item.tag),
    }


def _cited(coverage: Coverage, tag: Tag) -> Values:
    lines = coverage.lines_with(tag)
    nodes = list(dict.fromkeys(each.node for each in lines))
    return {"tag": str(tag), "nodes": nodes, "rows": rows(lines), "near": _near(coverage, tag)}


def _touched(coverage: Coverage, tag: Tag) -> Values:
    cited = coverage.cited
    layers = (cited.safeguards[pk] for pk in cited.layers if pk in cited.safeguards)
    lines = coverage.lines_touched(tag)
    relying = [each for each in layers if any(map(tag.may_be, cited.needed_by(each)))] if lines else []
    return {"tag": str(tag), "rows": rows(lines), "layers": [{"id": e.id, "text": e.text} for e in relying]}


def _question(question: Question) -> Values:
    answer, is_several = question.answer, bool(question.points)
    given: Any = answer and {
        name: getattr(answer, name) for name in ("id", "key", "reason", "author", "written")
    }
    return {
        "id": question.id,
        "group": question.group,
        "text": question.text,
        "tag": None if is_several else question.words.get("tag"),
        "drawing_tag": None if is_several else question.place and question.place.id,
        "points": [{"id": each.id, "tag": each.words["tag"], "text": each.text} for each in question.points],
        "nodes": list(question.nodes),
        "near": [str(each) for each in question.near],
        "slip": wording.slip_text(question.near),
        "rows": rows(dict.fromkeys(question.lines)),
        "sources": question.sources,
        "answer": given,
    }
