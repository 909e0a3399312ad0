"""A study as an Open-PHA file, from its archive. See docs/import.md."""

import json
from typing import Any

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from hazop.methods.matrix import Matrix
from hazop.services.kinds import KINDS
from reports.opha.writing import Writing

_WRITTEN = (
    "node",
    "deviation",
    "cause",
    "row",
    "safeguard",
    "recommendation",
    "participant",
    "lopa_scenario",
    "lopa_factor",
)


def write_opha(archive: dict[str, Any]) -> bytes:
    """Its general notes end in what `left_out` lists."""
    document = Writing(archive).document(left_out(archive))
    return json.dumps(document, separators=(",", ":"), ensure_ascii=False).encode()


def left_out(archive: dict[str, Any]) -> list[str]:
    """What this study holds that Open-PHA will not show."""
    study, records = archive["study"], archive["records"]
    matrix, rows, scenarios = (
        Matrix(study["matrix_definition"]),
        records["row"],
        records.get("lopa_scenario", []),
    )
    ratings = [rating for row in rows for rating in row["ratings"].values()]
    losses = {
        _("Frequency bands, and fuzzy risk"): matrix.frequency_limits,
        _("The frequency of a rating: only its likelihood is written"): any(
            each["frequency"] for each in ratings
        ),
        _("Ratings by category: only the one that governs is written"): any(
            len(each["severity"]) > 1 or each.get("likelihoods") or each.get("quantities") for each in ratings
        ),
        _("Detection ratings and the RPN"): matrix.action_limits,
        _("Levels that fit no matrix"): any(row["unplaced_levels"] for row in rows),
        _("Cross-references"): any(row.get("same_as") for row in rows),
        _("The form and its numbering. A row's own columns are written as a comment"): study.get("form")
        or study["extra_columns"],
        _("The rules of credit: a layer that breaks one is written as no IPL in that row"): any(
            each["result"].get("broken_rules") for each in scenarios
        ),
        _("The function being sized: it is written as no IPL in that row"): any(
            each["sif"] for each in scenarios
        ),
        _("The sources and justifications of LOPA's figures"): scenarios,
    }
    kinds = [name for name, found in records.items() if found and name not in _WRITTEN and name in KINDS]
    counted = [f"{capfirst(KINDS[name].model._meta.verbose_name)}: {len(records[name])}" for name in kinds]
    return [loss for loss, applies in losses.items() if applies] + counted
