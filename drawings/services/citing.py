"""Where a study's worksheet names each tag, from a fixed number of queries."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from drawings.methods.matching import named_in
from hazop.methods import tags
from hazop.methods.numbering import dotted
from hazop.methods.tags import Tag
from hazop.models import Row, Safeguard, Study
from lopa.models import LopaScenario
from lopa.services.layers import layer_of


@dataclass(slots=True, eq=False)
class Line:
    """A row, or a cause or a closed deviation with nothing under it."""

    kind: str
    id: int
    key: str
    number: str
    node: int
    deviation: str
    cause: str = ""
    consequence: str = ""
    ratings: Any = None


class Use(NamedTuple):
    line: Line
    # The id of the worksheet's column.
    column: str
    tag: Tag
    text: str


class Citations:
    """Someone may be editing meanwhile, so a record whose parent was not read is passed over."""

    def __init__(self, study: Study, drawn: Mapping[str, Tag]) -> None:
        self._study, self._drawn = study, drawn
        self._found: dict[str, list[Tag]] = {}
        self.nodes = {node.id: node for node in study.node_set.order_by("position")}
        self.safeguards = {each.id: each for each in study.safeguard_set.order_by("id")}
        self.lines: list[Line] = []
        # By node, the texts of its deviations.
        self.deviations: dict[int, list[str]] = defaultdict(list)
        # By a tag's key, in worksheet order.
        self.uses: dict[str, list[Use]] = defaultdict(list)
        # The safeguards that a LOPA scenario counts on, with its rows.
        self.layers: dict[int, list[int]] = defaultdict(list)
        self._read()

    def tags_in(self, text: str) -> list[Tag]:
        if text not in self._found:
            self._found[text] = named_in(text, self._study.tag_pattern, self._drawn)
        return self._found[text]

    def needed_by(self, safeguard: Safeguard) -> list[Tag]:
        pattern = self._study.tag_pattern
        return [tag for each in layer_of(safeguard, pattern).tags for tag in tags.listed(each, pattern)]

    def _read(self) -> None:
        study = self._study
        deviations = _under(study.deviation_set, "node", "text", "no_credible_cause")
        causes = _under(study.cause_set, "deviation", "text")
        own = ("label", "consequence", "detection", "notes", "alarp", "extra", "ratings")
        rows, beside = _under(study.row_set, "cause", *own), self._beside_rows()
        for node in self.nodes.values():
            for at, counters, (deviation, is_closed) in _numbered(deviations[node.id], node.counters):
                self.deviations[node.id].append(deviation)
                if is_closed and not causes[at[0]]:
                    self._add(Line("deviation", *at, dotted(counters), node.id, deviation))
                for cause_at, above, (cause,) in _numbered(causes[at[0]], counters):
                    if cause and not rows[cause_at[0]]:
                        self._add(Line("cause", *cause_at, dotted(above), node.id, deviation, cause))
                    for row_at, place, (label, *texts, extra, ratings) in _numbered(rows[cause_at[0]], above):
                        number = dotted(place, label)
                        line = Line("row", *row_at, number, node.id, deviation, cause, texts[0], ratings)
                        cells = [*zip(own[1:], texts, strict=False), *(("", str(v)) for v in extra.values())]
                        self._add(line, cells, beside[line.id])

    def _add(
        self,
        line: Line,
        cells: Iterable[tuple[str, str]] = (),
        more: Iterable[tuple[str, str, list[Tag]]] = (),
    ) -> None:
        self.lines.append(line)
        texts = (("deviation", line.deviation), ("cause", line.cause), *cells)
        for column, text, found in (*((c, text, self.tags_in(text)) for c, text in texts if text), *more):
            for tag in found:
                self.uses[tag.key].append(Use(line, column or "consequence", tag, text or line.cause))

    def _beside_rows(self) -> dict[int, list[tuple[str, str, list[Tag]]]]:
        """By row, what its safeguards, recommendations and LOPA scenario name."""
        study, named = self._study, {}
        beside: dict[int, list[tuple[str, str, list[Tag]]]] = defaultdict(list)
        for pk, each in self.safeguards.items():
            fields = ", ".join((each.tag, each.equipment, *each.design_tags))
            stated = [
                t
                for t in tags.listed(fields, study.tag_pattern)
                if not t.key.isalpha() or t.key in self._drawn
            ]
            named[pk] = "safeguards", each.text, list(dict.fromkeys((*self.tags_in(each.text), *stated)))
        links = LopaScenario.layers.through.objects.filter(safeguard__study=study)
        layers = list(links.values_list("lopascenario__row", "safeguard"))
        for row, sif, cause_tags in LopaScenario.objects.filter(study=study).values_list(
            "row", "sif", "cause_tags"
        ):
            layers += [(row, sif)] if sif else []
            beside[row].append(
                ("cause", "", [t for t in tags.listed(cause_tags, study.tag_pattern) if t.number])
            )
        cited = Row.safeguards.through.objects.filter(safeguard__study=study).values_list("row", "safeguard")
        for row, safeguard in dict.fromkeys((*cited.order_by("id"), *layers)):
            beside[row] += [named[safeguard]] if safeguard in named else []
        for row, safeguard in layers:
            self.layers[safeguard].append(row)
        actions = Row.recommendations.through.objects.filter(recommendation__study=study)
        for row, text in actions.values_list("row", "recommendation__text"):
            beside[row].append(("recommendations", text, self.tags_in(text)))
        return beside


def _under(records: Any, parent: str, *names: str) -> dict[int, list[Any]]:
    found = defaultdict(list)
    for owner, *values in records.order_by("position").values_list(
        parent, "id", "key", "position", "serial", *names
    ):
        found[owner].append(values)
    return found


def _numbered(
    records: list[Any], above: tuple[int, ...]
) -> Iterator[tuple[tuple[int, str], tuple[int, ...], list[Any]]]:
    for pk, key, position, serial, *values in records:
        yield (pk, key), (*above, serial or position), values
