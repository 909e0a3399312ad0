"""Copying nodes from one study into another."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from django.utils.translation import gettext as _

from hazop.methods import tags
from hazop.methods.matrix import Matrix
from hazop.methods.rating import Rating, blank_rating, governing
from hazop.methods.text import fold
from hazop.models import Cause, Deviation, Node, Recommendation, Row, Safeguard, Study
from hazop.services.errors import Invalid
from hazop.services.kinds import Values, kind_of
from hazop.services.matrices import clean_moves
from hazop.services.wording import in_language
from hazop.services.writer import Writer
from lopa.models import LopaScenario
from sites.methods.carrying import Carrier
from sites.methods.retagging import Retagger
from sites.models import CopiedRow

Flag = CopiedRow.Flag

_TEXTS: dict[type[Any], tuple[str, ...]] = {
    Node: ("title", "design_intent", "boundaries", "operating_conditions", "drawings"),
    Deviation: ("text", "guide_word", "parameter", "notes"),
    Cause: ("text",),
    Row: ("consequence", "detection", "notes", "alarp"),
    Safeguard: ("text",),
    Recommendation: ("text",),
}


def copy_nodes(
    writer: Writer,
    source: Study,
    node_ids: Sequence[int],
    replacements: Mapping[str, str],
    moves: Any = None,
) -> Values:
    """Adds them at the end, as one edit. Gives their ids, and what a person should look at."""
    nodes = list(Node.objects.filter(study=source, pk__in=node_ids).order_by("position"))
    if not nodes or len(nodes) < len(set(node_ids)):
        raise Invalid({"nodes": _("Choose one or more nodes of that study.")})
    try:
        retagger = Retagger(replacements, source.tag_pattern)
    except ValueError as error:
        message = _("The replacement of “%(old)s” needs two sides, with as many tags and as many * in each.")
        raise Invalid({"tags": message % {"old": str(error)[:80]}}) from None
    matrix = writer.study.risk_matrix
    carrier = Carrier(source.risk_matrix, matrix, clean_moves(matrix, moves or {}))
    copier = _Copier(writer, source, retagger, carrier)
    writer.copies = True
    try:
        made = copier.copy(nodes)
    finally:
        writer.copies = False
    return {
        "nodes": [node.id for node in made],
        "rows": copier.rows,
        "flags": {flag: copier.flags[flag] for flag in Flag.values},
        "replaced_tags": {old: new for old, new in sorted(retagger.seen.items()) if new != old},
        "kept_tags": sorted(old for old, new in retagger.seen.items() if new == old),
        "left_out_columns": sorted(copier.left_out),
    }


class _Copier:
    def __init__(self, writer: Writer, source: Study, retagger: Retagger, carrier: Carrier) -> None:
        self.writer, self.source, self.retagger, self.carrier = writer, source, retagger, carrier
        self.rows = 0
        self.flags: Counter[str] = Counter()
        self.left_out: set[str] = set()
        self._columns = {(each.on, each.id): each for each in writer.study.own_columns}
        self._labels = {(each.on, each.id): each.label for each in source.own_columns}
        self._columns_of_old = set(writer.study.extra_columns)

    def copy(self, nodes: list[Node]) -> list[Node]:
        """All is read before anything is written, since the source may be this very study."""
        deviations = list(Deviation.objects.filter(node__in=nodes).order_by("position"))
        causes = list(Cause.objects.filter(deviation__node__in=nodes).order_by("position"))
        chosen = Row.objects.filter(cause__deviation__node__in=nodes)
        rows = list(chosen.select_related("cause__deviation__node").order_by("position"))
        in_lopa = set(LopaScenario.objects.filter(row__in=chosen).values_list("row", flat=True))
        links = {name: kind_of(Row).linked_ids(name, [row.id for row in rows]) for name in kind_of(Row).links}
        cited: dict[str, Any] = {
            "safeguards": self._safeguards(chosen),
            "recommendations": self._recommendations(chosen),
        }
        with self.writer.buffered():
            new_nodes = {each.id: self._create(each) for each in nodes}
            new_deviations = {
                each.id: self._create(
                    each, node=new_nodes[each.node_id], no_credible_cause=each.no_credible_cause
                )
                for each in deviations
            }
            new_causes = {
                each.id: self._create(each, deviation=new_deviations[each.deviation_id]) for each in causes
            }
            new_rows, flags = {}, {}
            for row in rows:
                values = {
                    name: [cited[name][pk] for pk in links[name][row.id] if pk in cited[name]]
                    for name in links
                }
                rated, flags[row.id] = self._ratings(row)
                new_rows[row.id] = self._create(row, cause=new_causes[row.cause_id], **values, **rated)
        for row in rows:
            if row.same_as_id in new_rows:
                self.writer.update(new_rows[row.id], {"same_as": new_rows[row.same_as_id]})
            elif row.same_as_id or row.lost_reference:
                flags[row.id].append(Flag.REFERENCE.value)
        with self.writer.buffered():
            for row in rows:
                noted = [*flags[row.id], *([Flag.LOPA.value] if row.id in in_lopa else [])]
                self.flags.update(noted)
                origin = f"{self.source.title}, {row.number}"
                self.writer.create(CopiedRow, {"row": new_rows[row.id], "source": origin, "flags": noted})
        self.rows = len(rows)
        return list(new_nodes.values())

    def _create(self, original: Any, **more: Any) -> Any:
        values: Values = {
            name: self.retagger.text(getattr(original, name)) for name in _TEXTS[type(original)]
        }
        if getattr(original, "extra", None):
            values["extra"] = dict(self._extra(original))
        return self.writer.create(type(original), values | more)

    def _extra(self, original: Any) -> Iterator[tuple[str, Any]]:
        on = kind_of(type(original)).name
        for name, value in original.extra.items():
            if (on, name) in self._columns or (on == "row" and name in self._columns_of_old):
                yield name, self.retagger.text(value) if isinstance(value, str) else value
            else:
                self.left_out.add(self._labels.get((on, name), name))

    def _safeguards(self, rows: Any) -> dict[int, Safeguard]:
        """One that the study has is cited, not copied. The new team says whether a copy is a layer."""
        known = {
            (fold(each.text), tags.key(each.tag)): each for each in self.writer.study.safeguard_set.all()
        }
        copies = {}
        for each in list(Safeguard.objects.filter(rows__in=rows).distinct().order_by("id")):
            tag = self.retagger.field(each.tag)
            identity = fold(self.retagger.text(each.text)), tags.key(tag)
            values: Values = {"layer_type": each.layer_type, "equipment": self.retagger.field(each.equipment)}
            # A PFD that came from a design stays with that design.
            if not each.pfd_linked and not each.design:
                values |= {"pfd": each.pfd, "pfd_reference": each.pfd_reference}
                values |= {"pfd_justification": each.pfd_justification} if each.justified_for is None else {}
            copies[each.id] = known[identity] = known.get(identity) or self._create(each, tag=tag, **values)
        return copies

    def _recommendations(self, rows: Any) -> dict[int, Recommendation]:
        """Each starts open, with no owner: what was done for one train is not done for the other."""
        known = {
            fold(each.text): each
            for each in self.writer.study.recommendation_set.filter(status__in=Recommendation.UNFINISHED)
        }
        wanted = Recommendation.objects.filter(rows__in=rows).exclude(status=Recommendation.Status.REJECTED)
        copies = {}
        for each in list(wanted.distinct().order_by("number")):
            text = fold(self.retagger.text(each.text))
            copies[each.id] = known[text] = known.get(text) or self._create(each, extra={})
        return copies

    def _ratings(self, row: Row) -> tuple[Values, list[str]]:
        ratings, unplaced, flags = {}, dict(row.unplaced_levels), set()
        for stage, stored in row.ratings.items():
            if carried := self.carrier.carried(stored):
                ratings[stage] = carried
                flags |= set() if self.carrier.is_alike else {Flag.MAPPED.value}
            else:
                unplaced[stage] = _as_written(self.carrier.old, stored)
                flags.add(Flag.UNRATED.value)
        if "current" in row.ratings and "current" not in ratings and "after" in ratings:
            # Alone, the risk after the recommendations would pass for the row's.
            unplaced["after"] = _as_written(self.carrier.old, row.ratings["after"])
            del ratings["after"]
        return {"ratings": ratings, "unplaced_levels": unplaced}, sorted(flags)


def _as_written(matrix: Matrix, stored: Rating) -> dict[str, str]:
    levels = governing(matrix, blank_rating() | stored)
    scales: Any = matrix.definition
    return {
        part: f"{code} {in_language(level['name'])}".strip()
        for part, scale, code in (
            ("likelihood", "likelihoods", levels.likelihood),
            ("severity", "severities", levels.severity),
        )
        for level in scales[scale]
        if level["code"] == code
    }
