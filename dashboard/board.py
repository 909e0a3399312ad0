"""The figures, laid out for the page's templates."""

from functools import cached_property
from typing import Any

from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _

from dashboard.decisions import decisions_of
from dashboard.methods.figures import Comparison, Figures
from dashboard.pictures import NAMES, picture_of
from dashboard.queries import chosen_rows, listed
from dashboard.wording import likelihood_word, stage_names
from hazop.methods.matrix import text_colour_on
from hazop.models import Study
from hazop.services.kinds import Values
from hazop.services.wording import matrix_in_language
from lopa.services.verdicts import worded

ROWS_ON_A_PAGE = 10
_DIFFERENCES_SHOWN = 5
_MOST_NODES_COMPARED = 12


class Board:
    def __init__(self, study: Study, figures: Figures, choice: Values) -> None:
        self.study, self.figures, self.choice = study, figures, choice
        self.matrix = matrix_in_language(figures.matrix.definition)
        self.stage_name = stage_names()[figures.stage]
        self.likelihood_word = likelihood_word(figures.method)
        self.is_fmea = bool(figures.matrix.action_limits)
        form = study.current_form()
        self.labels = {name: form.label(name) for name in ("deviation", "cause", "consequence")}
        self._ids = chosen_rows(figures, choice)
        self._scope = {"stage": figures.stage} | ({"node": choice["node"]} if "node" in choice else {})
        self._levels: dict[str, dict[str | None, Any]] = {
            "likelihood": {each["code"]: each for each in self.matrix["likelihoods"]},
            "severity": {each["code"]: each for each in self.matrix["severities"]},
            "risk": {each["code"]: each for each in self.matrix["classes"]},
        }

    def link(self, **changes: Any) -> str:
        return f"?{urlencode(self._scope | changes)}"

    @cached_property
    def links(self) -> dict[str, str]:
        return {show: self.link(show=show) for show in ("ranked", "differing", "unrated")}

    def decisions(self) -> list[Values]:
        """A card for each kind of matter. One that few studies have is left out while it is empty."""
        found = decisions_of(self.study, self.choice.get("node"))
        verdicts = [(worded({"verdict": code}), count) for code, count in found.verdicts.items() if count]
        no_gaps = "" if verdicts else _("No scenario has gone to LOPA.")
        cards = [
            ("gaps", _("Gaps in protection"), found.gaps, "lopa_scenario", "lopa", no_gaps),
            ("overdue", _("Overdue actions"), found.overdue, "recommendation", "recommendations", ""),
            ("unfinished", _("Unfinished nodes"), found.unfinished, "node", "worksheet", ""),
            ("concerns", _("Checklist concerns"), found.concerns, "checklist_question", "checklists", ""),
        ]
        return [
            {"name": name, "title": title, "matters": matters, "kind": kind, "page": page, "note": note}
            | {"verdicts": verdicts if name == "gaps" else ()}
            for name, title, matters, kind, page, note in cards
            if matters.count or name != "concerns"
        ]

    def totals(self) -> list[Values]:
        pairs = list(zip(self.matrix["classes"], self.figures.total.counts, strict=True))
        if self.is_fmea:
            # Its middle class is only ever that of a cell.
            del pairs[1]
        return [
            {"class": each, "count": count, "link": self.link(risk=each["code"])} for each, count in pairs
        ][::-1]

    def heat_maps(self) -> list[Values]:
        return [
            {
                "stage": stage,
                "name": name,
                "counted": self.figures.heat_maps[stage],
                "lines": self._heat_map_lines(stage),
                "link": self.link(stage=stage),
                "incomplete_link": self.link(stage=stage, show="incomplete"),
                "picture": self.pictures[f"heat_map_{stage}"],
            }
            for stage, name in stage_names().items()
        ]

    def _heat_map_lines(self, stage: str) -> list[Values]:
        """The worst severity on top."""
        counted, classes = self.figures.heat_maps[stage].counts, self.figures.cell_classes(stage)
        lines = zip(self.matrix["severities"], counted, classes, strict=True)
        return [
            {
                "severity": severity,
                "cells": [
                    self._cell(stage, likelihood["code"], severity["code"], count, risk)
                    for likelihood, count, risk in zip(self.matrix["likelihoods"], counts, risks, strict=True)
                ],
            }
            for severity, counts, risks in lines
        ][::-1]

    def _cell(self, stage: str, likelihood: str, severity: str, count: int, code: str | None) -> Values:
        risk = self._levels["risk"].get(code)
        cell = {"count": count, "colour": risk and risk["colour"]}
        if not count:
            return cell
        place = {"stage": stage, "likelihood": likelihood, "severity": severity}
        return cell | {
            "ink": risk and text_colour_on(risk["colour"]),
            "name": " · ".join(filter(None, [self._cell_name(likelihood, severity), risk and risk["name"]])),
            "link": self.link(**place),
            "chosen": place.items() <= (self.choice | self._scope).items(),
        }

    def _cell_name(self, likelihood: str, severity: str) -> str:
        levels = self._levels["likelihood"][likelihood], self._levels["severity"][severity]
        return " × ".join(level["name"] or level["code"] for level in levels)

    @cached_property
    def listing(self) -> Values:
        count = len(self._ids)
        start = min(self.choice["offset"], max(count - 1, 0) // ROWS_ON_A_PAGE * ROWS_ON_A_PAGE)
        end = min(start + ROWS_ON_A_PAGE, count)
        return {
            "title": self._listing_title(),
            "is_narrowed": self.choice["show"] != "ranked" or bool({"severity", "risk"} & self.choice.keys()),
            "lines": self._lines(self._ids[start:end].tolist()),
            "first": start + 1,
            "last": end,
            "count": count,
            "previous": start and self._page_link(max(start - ROWS_ON_A_PAGE, 0)),
            "next": end < count and self._page_link(end),
        }

    def _page_link(self, offset: int) -> str:
        return self.link(**self.choice | self._scope | {"offset": offset})

    def _listing_title(self) -> str:
        if "severity" in self.choice:
            return self._cell_name(self.choice["likelihood"], self.choice["severity"])
        if "risk" in self.choice:
            return str(self._levels["risk"][self.choice["risk"]]["name"] or self.choice["risk"])
        return {
            "ranked": _("Scenarios by class, then by RPN")
            if self.is_fmea
            else _("Scenarios by class, then by fuzzy risk"),
            "differing": _("Where matrix and fuzzy risk differ"),
            "incomplete": _("Scenarios that lack a level"),
            "unrated": _("Scenarios with no class"),
        }[self.choice["show"]]

    def _lines(self, ids: list[int]) -> list[Values]:
        return [
            line | {name: levels.get(line[name]) for name, levels in self._levels.items()}
            for line in listed(self.figures, ids)
        ]

    def comparisons(self) -> list[tuple[str, Comparison]]:
        figures = self.figures
        by_node = figures.comparison_by_node if 1 < len(figures.nodes) <= _MOST_NODES_COMPARED else {}
        return [
            (_("All"), figures.comparison),
            *((figures.nodes[node], compared) for node, compared in by_node.items() if compared.rows),
        ]

    @cached_property
    def differences(self) -> Values:
        ids = self.figures.differing()
        return {"count": len(ids), "lines": self._lines(ids[:_DIFFERENCES_SHOWN].tolist())}

    @cached_property
    def pictures(self) -> dict[str, Values | None]:
        return {name.replace("-", "_"): self._picture(name) for name in NAMES}

    def _picture(self, name: str) -> Values | None:
        picture = picture_of(self.figures, name)
        if picture is None:
            return None
        # The model's pictures are the same for every node and stage, and so is their address.
        query = urlencode({"v": picture.digest} | ({} if name in ("surface", "memberships") else self._scope))
        urls = {
            each: f"{reverse('dashboard-picture', args=[self.study.id, name, each])}?{query}"
            for each in ("svg", "png")
        }
        return {
            "name": name,
            "title": picture.title,
            "digest": picture.digest,
            "pixels": picture.pixels,
            **urls,
        }
