"""A file gives each LOPA scenario its own target. In a study, the target comes from the severity."""

from dataclasses import replace
from itertools import compress

from hazop.methods.matrix import OVERALL, Matrix
from importing.problems import Warnings
from importing.reading.study import Rating, Row, Study


def settle_targets(study: Study, warnings: Warnings) -> None:
    """Each severity takes the strictest target that the file gives it. Any other is noted on its scenario."""
    matrix = Matrix(study.matrix)
    rows = [row for row in study.rows if row.lopa]
    stated = [
        (row.lopa, row.lopa.tolerable_frequency, _worst_severity(matrix, row))
        for row in rows
        if row.lopa and row.lopa.tolerable_frequency
    ]
    known = {category["code"] for category in study.matrix["categories"]}
    factors = (each for row in rows if row.lopa for each in (*row.lopa.enabling, *row.lopa.modifiers))
    # Without its category, a modifier meant for one would lower the frequency of all.
    for code in dict.fromkeys(
        each.category for each in factors if each.category not in ("", OVERALL, *known)
    ):
        study.matrix["categories"].append({"code": code, "name": code.capitalize()})
    in_use = {}
    for level in study.matrix["severities"]:
        targets = [target for _, target, severity in stated if severity == level["code"]]
        if targets and min(targets) != level["tolerable_frequency"]:
            level["tolerable_frequency"] = min(targets)
            warnings.add("target_taken", code=level["code"], value=f"{min(targets):g}")
        in_use[level["code"]] = level["tolerable_frequency"]
    others = [lopa for lopa, target, severity in stated if in_use.get(severity or "") != target]
    for lopa in others:
        lopa.has_own_target = True
    if others:
        warnings.add("targets_noted", count=len(others))


def _worst_severity(matrix: Matrix, row: Row) -> str | None:
    stages = (row.ratings[stage] for stage in ("before", "current") if stage in row.ratings)
    return matrix.worst(code for rating in stages for code in rating.severity.values())


def rate_by_targets(study: Study, warnings: Warnings) -> None:
    """A scenario with a target and no severity takes the level whose target is that, or the next stricter."""
    levels = [(level["tolerable_frequency"], level["code"]) for level in study.matrix["severities"]]
    targets = [(target, code) for target, code in levels if target]
    rated = [
        any(each.severity or each.unmatched for each in row.ratings.values())
        for row in study.rows
        if row.lopa
    ]
    rows = compress((row for row in study.rows if row.lopa), (not each for each in rated))
    unrated = [(row, own) for row in rows if targets and row.lopa and (own := row.lopa.tolerable_frequency)]
    ranks, free = {}, len(targets) - 1
    for own in sorted({own for _, own in unrated}):
        rank = next((at for at, (target, _) in enumerate(targets) if target <= own), len(targets) - 1)
        # Where the file rates nothing, two targets need not share a level.
        ranks[own] = rank if any(rated) else max(min(rank, free), 0)
        free = ranks[own] - 1
    for row, own in unrated:
        rating = replace(row.ratings.get("current", Rating()), severity={OVERALL: targets[ranks[own]][1]})
        row.ratings = row.ratings | {"current": rating}
    if unrated:
        warnings.add("severity_from_target", count=len(unrated))


def check_targets(study: Study, warnings: Warnings) -> None:
    """Rows that join a study do not change its targets. Their own are noted."""
    matrix = Matrix(study.matrix)
    stricter = 0
    for row in study.rows:
        if row.lopa and (own := row.lopa.tolerable_frequency):
            severity = _worst_severity(matrix, row)
            usual = matrix.tolerable_frequency(OVERALL, severity) if severity else None
            row.lopa.has_own_target = own != usual
            stricter += usual is not None and own < usual
    if stricter:
        warnings.add("target_differs", count=stricter)
