"""What differs between the worksheets of two archives. Figures are read as stored, never worked out again."""

from collections.abc import Iterator, Mapping
from typing import Any

from hazop.methods.fingerprints import without_blanks
from hazop.methods.matrix import TOLERABILITIES
from hazop.methods.numbering import dotted
from hazop.methods.patches import Difference, Path, differences
from hazop.methods.rating import ALL_INPUTS, STAGES

Json = dict[str, Any]

_TEXTS = ("consequence", "detection", "notes", "alarp", "extra", "unplaced_levels", "same_as")
_FIGURES = (*ALL_INPUTS, "risk", "fuzzy_risk", "rpn")


class Worksheet:
    """The rows of an archive, in order, each with what it shows."""

    def __init__(self, archive: Mapping[str, Any]) -> None:
        self.records = {
            name: {record["key"]: record for record in records}
            for name, records in archive["records"].items()
        }
        self.classes = {each["code"]: each for each in archive["study"]["matrix_definition"]["classes"]}
        self.rows: dict[str, Json] = self.records["row"]

    def lineage(self, row: Json) -> tuple[Json, Json, Json]:
        cause = self.records["cause"][row["cause"]]
        deviation = self.records["deviation"][cause["deviation"]]
        return self.records["node"][deviation["node"]], deviation, cause

    def heading(self, row: Json) -> Json:
        node, deviation, cause = self.lineage(row)
        return {
            "key": row["key"],
            "number": dotted(
                (each["serial"] or each["position"] for each in (node, deviation, cause, row)), row["label"]
            ),
            "node": node["title"],
            "deviation": deviation["text"],
            "cause": cause["text"],
            "consequence": row["consequence"],
            "risk": self.risk(self.referred_to(row), "current"),
        }

    def referred_to(self, row: Json) -> Json:
        # A file may hold a loop.
        for _step in self.rows:
            if not row["same_as"]:
                break
            row = self.rows[row["same_as"]]
        return row

    def shown(self, row: Json, path: Path, value: Any) -> Any:
        """A cell with the numbers that a reader knows. They are no part of what is compared."""
        if path == ("same_as",) and value:
            return "{number} {consequence}".format_map(self.heading(self.rows[value]))
        if path == ("recommendations",):
            return [f"{each['label'] or each['number']}. {each['text']}" for each in self._actions(row)]
        return value

    def _actions(self, row: Json) -> list[Json]:
        return sorted((self.records["recommendation"][key] for key in row["recommendations"]), key=_number)

    def cells(self, row: Json) -> Json:
        """Neither the number nor the order of links: a row is not changed by what is inserted above it."""
        _node, deviation, cause = self.lineage(row)
        safeguards = (self.records["safeguard"][key] for key in row["safeguards"])
        return {
            "deviation": deviation["text"],
            "cause": cause["text"],
            **{name: row[name] for name in _TEXTS},
            "safeguards": sorted(each["text"] for each in safeguards),
            "recommendations": [f"{each['number']}. {each['text']}" for each in self._actions(row)],
            "ratings": {
                stage: {name: rating.get(name) for name in _FIGURES}
                for stage, rating in row["ratings"].items()
            },
        }

    def risk(self, row: Json, stage: str) -> Json | None:
        """The class, as this archive's own matrix has it. None for an incomplete rating."""
        return self.classes.get(row["ratings"].get(stage, {}).get("risk"))


def compare_rows(old: Worksheet, new: Worksheet) -> Json:
    changed, moved = [], []
    for key, row in new.rows.items():
        if (former := old.rows.get(key)) is None:
            continue
        cells = [
            cell(path, old.shown(former, path, was), new.shown(row, path, now))
            for path, was, now in real_differences(old.cells(former), new.cells(row))
        ]
        was_in, is_in = old.lineage(former)[0], new.lineage(row)[0]
        if was_in["key"] != is_in["key"]:
            cells.insert(0, cell(("node",), was_in["title"], is_in["title"]))
        if cells:
            changed.append(new.heading(row) | {"old_number": old.heading(former)["number"], "cells": cells})
        moved += [new.heading(row) | move for move in _moves(old, former, new, row)]
    return {
        "added": [new.heading(row) for key, row in new.rows.items() if key not in old.rows],
        "removed": [old.heading(row) for key, row in old.rows.items() if key not in new.rows],
        "changed": changed,
        "risks": sorted(moved, key=lambda move: move["direction"] != "up"),
    }


def real_differences(old: Any, new: Any) -> Iterator[Difference]:
    """A field that is blank on one side and absent on the other, however deep in a list, is no difference."""
    return (each for each in differences(old, new) if without_blanks(each.old) != without_blanks(each.new))


def cell(path: tuple[str, ...], old: Any, new: Any) -> Json:
    return {"path": list(path), "old": old, "new": new}


def _moves(old: Worksheet, former: Json, new: Worksheet, row: Json) -> Iterator[Json]:
    for stage in STAGES:
        was, now = old.risk(former, stage), new.risk(row, stage)
        if _identity(was) != _identity(now):
            yield {"stage": stage, "old": was, "new": now, "direction": _direction(old, was, new, now)}


def _identity(risk: Json | None) -> tuple[str, str] | None:
    return (risk["code"], risk["tolerability"]) if risk else None


def _direction(old: Worksheet, was: Json | None, new: Worksheet, now: Json | None) -> str:
    """A risk that lost its rating has not gone down. Two matrices compare only by tolerability."""
    if was is None or now is None:
        return "unrated" if was else "rated"
    rise = TOLERABILITIES.index(now["tolerability"]) - TOLERABILITIES.index(was["tolerability"])
    if not rise and (codes := list(old.classes)) == list(new.classes):
        rise = codes.index(now["code"]) - codes.index(was["code"])
    return "up" if rise > 0 else "down" if rise < 0 else "reclassified"


def _number(recommendation: Json) -> int:
    return int(recommendation["number"])
