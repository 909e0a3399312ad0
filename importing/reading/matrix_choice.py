"""Recognising the preset that a worksheet was rated on."""

from collections.abc import Iterable
from operator import itemgetter
from typing import NamedTuple

from hazop.methods.matrix import Matrix
from hazop.methods.presets import DEFAULT_PRESET, PRESETS
from hazop.methods.rating import STAGES
from importing.reading.columns import Column
from importing.reading.levels import GUESS, Scale, risk_rank, split_severities
from importing.reading.phrases import is_ditto, is_nothing
from importing.reading.preview import AXES, Choices
from importing.reading.problems import Warnings
from importing.reading.study import Method
from importing.reading.tables import Table

_MOST_TEXTS = 500
# A printed risk may be a slip now and then. More often than this, the matrix is another.
_AGREEMENT = 0.9


class _Evidence(NamedTuple):
    """Compared in this order."""

    matched: int
    fit: int
    agreeing_risks: int


def choose_preset(
    tables: list[tuple[Table, list[Column]]], method: Method, choices: Choices, warnings: Warnings
) -> str:
    columns = [column for _, columns in tables for column in columns]
    texts = {axis: _level_texts(columns, axis) for axis in AXES}
    printed = [case for table, columns in tables for case in _printed_risks(table, columns)]
    usual = "apr-5x5" if method == "apr" else DEFAULT_PRESET
    if not any(texts.values()) and not any(column.values for column in columns if column.meaning.stage):
        return usual
    evidence: dict[str, _Evidence] = {}
    is_convincing = {}
    for preset in dict.fromkeys((usual, *PRESETS)):
        matrix = Matrix(PRESETS[preset]())
        scales = {axis: Scale(axis, matrix.definition, preset, choices) for axis in AXES}
        matches = [scales[axis].matches[text] for axis in AXES for text in texts[axis]]
        fits = [match.fit for match in matches]
        agreeing = sum(_agrees(case, matrix, scales) for case in printed)
        evidence[preset] = _Evidence(sum(fit >= GUESS for fit in fits), sum(fits), agreeing)
        # Bare codes fit any company's matrix. Names, or the risks printed beside them, tell them apart.
        is_convincing[preset] = all(fit > GUESS for fit in fits) and (
            agreeing >= _AGREEMENT * len(printed) if printed else any(match.by_name for match in matches)
        )
    best = max(evidence, key=evidence.__getitem__)
    if not is_convincing[best] or list(evidence.values()).count(evidence[best]) > 1:
        warnings.add("matrix_guessed", preset=best)
    return best


def _level_texts(columns: list[Column], axis: str) -> set[str]:
    cells = {
        text for column in columns if column.meaning.field == axis for text in column.values[:_MOST_TEXTS]
    }
    if axis == "severity":
        cells = {level for text in cells for _, level in split_severities(text)}
    return {text for text in cells if not is_nothing(text) and not is_ditto(text)}


def _printed_risks(table: Table, columns: list[Column]) -> Iterable[tuple[str, ...]]:
    """Each distinct risk, likelihood and severities that share a line."""
    for stage in STAGES:
        risks, likelihoods, severities = (
            [column.index for column in columns if column.meaning[:2] == (field, stage)]
            for field in ("risk", "likelihood", "severity")
        )
        if len(risks) == 1 and likelihoods and severities:
            cases = dict.fromkeys(map(itemgetter(risks[0], likelihoods[0], *severities), table.lines))
            yield from [case for case in cases if case[0] and case[1] and any(case[2:])][:_MOST_TEXTS]


def _agrees(case: tuple[str, ...], matrix: Matrix, scales: dict[str, Scale]) -> bool:
    likelihood = scales["likelihood"].matches[case[1]].code
    codes = (
        scales["severity"].matches[level].code for text in case[2:] for _, level in split_severities(text)
    )
    severity = matrix.worst(filter(None, codes))
    risk = matrix.class_of(likelihood, severity) if likelihood and severity else None
    return risk is not None and matrix.class_ranks[risk] == risk_rank(case[0])
