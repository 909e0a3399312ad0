"""The matrix that a worksheet was rated on: one that the file draws, a preset, or scales of its own."""

import re
from collections import Counter
from typing import NamedTuple

from hazop.methods.matrix import TOLERABILITIES, MatrixDefinition
from hazop.methods.presets import DEFAULT_PRESET, FMEA_PRESET, PRESETS
from hazop.methods.text import fold
from importing.problems import NOWHERE, ReadError, Warnings
from importing.reading.choices import AXES, Choices
from importing.reading.column import having
from importing.reading.directions import implied_legends
from importing.reading.drawn_classes import DrawnMatrix, read_drawing
from importing.reading.drawn_matrix import Drawing
from importing.reading.legends import Legend
from importing.reading.levels import GUESS, STRUCK_OUT, Scale, split_severities
from importing.reading.own_scales import Level, is_weighted, listed_scales, matrix_of, runs_down, scale_of
from importing.reading.painting import (
    Printed,
    agreement,
    disagreement,
    paint,
    printed_risks,
    scales_of,
    turned_by_risks,
)
from importing.reading.phrases import is_broken, is_ditto, is_nothing, is_pending
from importing.reading.short_scales import shorten, top_of_short_scales
from importing.reading.weights import class_name, level_weight, split_level
from importing.reading.worksheet import Worksheet

_MOST_TEXTS = 500
# A printed risk may be a slip now and then. More often than this, the matrix is another.
_AGREEMENT = 0.9
_OUR_CLASSES = re.compile(r"[tmn123]|(?:in|not? |nao )?tolera\w+|moderat?d?[eoa]")
_USUAL_SIZE = 5


class MatrixChoice(NamedTuple):
    """`preset` is None for a matrix of the file's own."""

    preset: str | None
    definition: MatrixDefinition
    scores: dict[tuple[str, str], str] | None = None
    drawing: Drawing | None = None
    # Whether its classes came from the very risks that are checked against it.
    is_painted: bool = False
    # The preset that has its levels, and that only those risks ruled out.
    replaces: str = ""
    legends: tuple[Legend, ...] = ()


class Drawn(NamedTuple):
    """What a file shows of its matrix, the likeliest first."""

    matrices: list[Drawing]
    legends: list[Legend]


class _Evidence(NamedTuple):
    """Compared in this order."""

    matched: int
    fit: int
    agreeing_risks: int


def choose_matrix(
    worksheets: list[Worksheet], drawn: Drawn, usual: str, choices: Choices, warnings: Warnings
) -> MatrixChoice:
    """The user's choices of levels do not move it, unless it lacks their codes."""
    chooser = _Chooser(worksheets, usual, drawn.legends)
    guesses = Warnings()
    choice = chooser.guess(drawn.matrices, guesses)
    wanted = {axis: {code for code in choices.levels.get(axis, {}).values() if code} for axis in AXES}

    def has_codes(definition: MatrixDefinition) -> bool:
        return all(wanted[axis] <= {*scale.codes} for axis, scale in scales_of(definition, None).items())

    if has_codes(choice.definition):
        warnings.extend(guesses)
        return choice
    for preset in (usual, *PRESETS):
        if has_codes(PRESETS[preset]()):
            warnings.add("matrix_guessed", preset=preset)
            return MatrixChoice(preset, PRESETS[preset]())
    axis = next(axis for axis in AXES if wanted[axis])
    raise ReadError("bad_choice", field=axis, value=", ".join(sorted(wanted[axis]))[:200])


class _Chooser:
    def __init__(self, worksheets: list[Worksheet], usual: str, legends: list[Legend]) -> None:
        self._usual = usual
        self._columns = [column for each in worksheets for column in each.columns]
        self._places = {
            column.field: table.heading_place(column.at)
            for table, columns in reversed(worksheets)
            for column in reversed(having(columns, *AXES))
            if column.values
        }
        self._listed = {axis: _pick_list(worksheets, axis) for axis in AXES}
        self._texts = {axis: self._level_texts(axis) for axis in AXES}
        legends = [*legends, *implied_legends(worksheets)]
        self._legends = {each.axis: each for each in reversed(legends) if self._explains(each)}
        self._printed: list[Printed] = [case for each in worksheets for case in printed_risks(each)]

    def guess(self, drawings: list[Drawing], warnings: Warnings) -> MatrixChoice:
        if self._usual == FMEA_PRESET and self._is_rated_by_rpn():
            return self._fmea(warnings)
        usual = DEFAULT_PRESET if self._usual == FMEA_PRESET else self._usual
        if drawn := self._drawn(drawings, warnings):
            return drawn
        for axis, legend in self._legends.items():
            self._listed[axis] = [*map(str, legend.levels)] if legend.is_whole else self._listed[axis]
            self._texts[axis] = self._level_texts(axis)
        if not any(self._texts.values()) and not any(
            each.values for each in self._columns if each.meaning.stage
        ):
            return MatrixChoice(usual, PRESETS[usual]())
        preset, is_convincing = self._best_preset(usual)
        is_convincing = is_convincing and not self._runs_against(preset)
        if not is_convincing and (own := self._own(preset, warnings)):
            return own
        if not is_convincing:
            warnings.add("matrix_guessed", self._places.get("severity", NOWHERE), preset=preset)
        return MatrixChoice(preset, PRESETS[preset]())

    def _fmea(self, warnings: Warnings) -> MatrixChoice:
        definition = PRESETS[FMEA_PRESET]()
        texts = (*self._texts.values(), self._level_texts("detectability"))
        if top := top_of_short_scales([split_level(text)[0] for each in texts for text in each]):
            shorten(definition, top)
            warnings.add("scales_may_be_short", self._places.get("severity", NOWHERE), top=top)
        warnings.add("action_limits_assumed", **definition["action_limits"])
        return MatrixChoice(FMEA_PRESET, definition)

    def _explains(self, legend: Legend) -> bool:
        """Whether the levels in use are its own."""
        codes, names = ({fold(level[part]) for level in legend.levels} for part in (0, 1))
        used = [split_level(text) for text in self._texts[legend.axis]]
        if not legend.is_whole:
            return bool(used) and all(
                code and code.isalpha() == legend.levels[0].code.isalpha() for code, _ in used
            )
        fitting = sum(fold(code) in codes if code else fold(name) in names for code, name in used)
        return bool(having(self._columns, legend.axis)) and fitting >= 0.75 * len(used)

    def _runs_against(self, preset: str) -> bool:
        """Whether a legend counts the other way than a preset does."""
        scales = scales_of(PRESETS[preset](), preset)
        for axis, legend in self._legends.items():
            codes = (scales[axis].matches[level.code].code for level in legend.levels)
            if runs_down([scales[axis].codes.index(code) if code else None for code in codes]):
                return True
        return False

    def _level_texts(self, axis: str) -> list[str]:
        cells = [text for column in having(self._columns, axis) for text in column.values[:_MOST_TEXTS]]
        if axis == "severity":
            cells = [level for text in cells for _, level in split_severities(text)]
        unusable = (is_nothing, is_ditto, is_broken, is_pending, lambda text: text.startswith(STRUCK_OUT))
        texts = dict.fromkeys((*self._listed.get(axis, ()), *cells))
        return [text for text in texts if not any(test(text) for test in unusable)]

    def _is_rated_by_rpn(self) -> bool:
        are_numbers = all(
            split_level(text)[0].isdecimal() for texts in self._texts.values() for text in texts
        )
        has_rpn = having(self._columns, "detectability", "rpn")
        return bool(has_rpn) or (are_numbers and not having(self._columns, "risk", "score", "frequency"))

    def _matched(self, definition: MatrixDefinition) -> int:
        scales = scales_of(definition, None)
        return sum(scales[axis].matches[text].code is not None for axis in AXES for text in self._texts[axis])

    def _drawn(self, drawings: list[Drawing], warnings: Warnings) -> MatrixChoice | None:
        count = sum(map(len, self._texts.values()))
        for drawing in drawings:
            leaning = drawing.down.leaning() - drawing.across.leaning()
            both = {down: read_drawing(drawing, likelihood_is_down=down) for down in (False, True)}

            def merit(
                is_down: bool, both: dict[bool, DrawnMatrix] = both, leaning: int = leaning
            ) -> tuple[int, ...]:
                definition = both[is_down].definition
                agreeing = agreement(self._printed, definition, None)
                return self._matched(definition), leaning if is_down else -leaning, agreeing

            drawn = both[max(both, key=merit)]
            if self._matched(drawn.definition) * 2 < count:
                warnings.add("matrix_unfit", drawn.place)
                continue
            if preset := _preset_drawn(drawn.definition):
                return MatrixChoice(preset, PRESETS[preset](), drawing=drawing)
            warnings.add("matrix_drawn", drawn.place, **listed_scales(drawn.definition))
            if (
                merit(True) == merit(False)
                and both[True].definition["cells"] != both[False].definition["cells"]
            ):
                warnings.add("matrix_axes_guessed", drawn.place)
            warnings.extend(drawn.warnings)
            is_blank = not any(map(any, drawn.definition["cells"]))
            if is_blank:
                paint(drawn.definition, self._printed, warnings, drawn.scores)
            return MatrixChoice(None, drawn.definition, drawn.scores, drawing, is_blank)
        return None

    def _best_preset(self, usual: str) -> tuple[str, bool]:
        evidence: dict[str, _Evidence] = {}
        is_convincing = {}
        for preset in dict.fromkeys(name for name in (usual, *PRESETS) if name != FMEA_PRESET):
            scales = scales_of(PRESETS[preset](), preset)
            matches = [scales[axis].matches[text] for axis in AXES for text in self._texts[axis]]
            fits = [match.fit for match in matches]
            agreeing = agreement(self._printed, PRESETS[preset](), preset)
            evidence[preset] = _Evidence(sum(fit >= GUESS for fit in fits), sum(fits), agreeing)
            # Bare codes fit any company's matrix. Names, or the risks printed beside them, tell them apart.
            is_convincing[preset] = all(fit > GUESS for fit in fits) and (
                agreeing >= _AGREEMENT * len(self._printed)
                if self._printed
                else any(each.by_name for each in matches)
            )
        best = max(evidence, key=evidence.__getitem__)
        return best, is_convincing[best] and list(evidence.values()).count(evidence[best]) == 1

    def _own(self, preset: str, warnings: Warnings) -> MatrixChoice | None:
        levels = {axis: scale_of(self._texts[axis], axis, self._listed[axis]) for axis in AXES}
        scales = scales_of(PRESETS[preset](), preset)
        for axis, legend in self._legends.items():
            # One that names only some levels counts down, and the texts in use give the others.
            levels[axis] = legend.levels if legend.is_whole else _counted_down(legend, self._texts[axis])
        has_own_levels = self._runs_against(preset) or any(
            self._is_foreign(scales[axis], levels[axis]) for axis in AXES
        )
        if not (has_own_levels or self._has_own_classes(preset)):
            return None
        if not all(levels.values()) and max(map(len, levels.values())) < 2:
            return None
        for axis in AXES:
            # An axis with no levels, or with bare numbers that stop short, has the usual ones.
            is_bare = not is_weighted(self._texts[axis]) and all(
                level.code.isdecimal() and not level.name for level in levels[axis]
            )
            if (
                is_bare
                and not self._listed[axis]
                and axis not in self._legends
                and len(levels[axis]) < _USUAL_SIZE
            ):
                first = int(levels[axis][0].code) if levels[axis] else 1
                levels[axis] = [Level(str(code)) for code in range(first, _USUAL_SIZE + 1)]
        definition = turned_by_risks(matrix_of(levels["likelihood"], levels["severity"]), self._printed)
        warnings.add("scales_own", **listed_scales(definition))
        for legend in self._legends.values():
            warnings.add(legend.warning or f"{legend.axis}_from_key", legend.place)
        for axis, place in self._places.items():
            is_lettered = all(
                level.code.isalpha() and len(level.code) < 4 and not level.name for level in levels[axis]
            )
            if (
                is_lettered
                and axis not in self._legends
                and not self._printed
                and level_weight(levels[axis][0].code, "risk") is None
            ):
                warnings.add("direction_guessed", place, code=levels[axis][0].code)
        paint(definition, self._printed, warnings, {})
        replaces, legends = preset * (not has_own_levels), (*self._legends.values(),)
        return MatrixChoice(None, definition, is_painted=True, replaces=replaces, legends=legends)

    def _is_foreign(self, scale: Scale, levels: list[Level]) -> bool:
        """One unknown text is a slip, and is kept as text. A known word of another scale is not."""
        texts = self._texts[scale.axis]
        misfits = [split_level(text) for text in texts if scale.matches[text].code is None]
        renamed = [
            split_level(text) for text in texts if scale.matches[text].fit == GUESS and split_level(text)[1]
        ]
        placed = {fold(text) for level in levels for text in level[:2]}
        words = [name for code, name in (*misfits, *renamed) if name and fold(name) in placed]
        codes = [code for code, name in misfits if code and code != "0" and fold(code) in placed]
        is_listed = len(self._listed[scale.axis]) > 1 and len(levels) != len(scale.codes)
        is_next = any(code.endswith(str(len(scale.codes) + 1)) or not code.isdecimal() for code in codes)
        has_words = any(level_weight(name, scale.axis) is not None for name in words) or len(words) > 1
        return is_weighted(texts) or is_listed or has_words or len(codes) > 1 or is_next

    def _has_own_classes(self, preset: str) -> bool:
        """A risk that differs is a slip if it is named as ours are, or is the only one and is lower."""
        names = {fold(class_name(case.text)) for case in self._printed}
        if not names or all(map(_OUR_CLASSES.fullmatch, names)):
            return False
        lower, higher = disagreement(self._printed, preset)
        return len(names) > len(TOLERABILITIES) or higher > 0 or lower > max(1, len(self._printed) // 5)


def _counted_down(legend: Legend, texts: list[str]) -> list[Level]:
    named = {level.code: level for level in legend.levels}
    codes = [*named, *(split_level(text)[0] for text in texts)]
    return [named.get(level.code, level) for level in reversed(scale_of(codes, legend.axis))]


def _pick_list(worksheets: list[Worksheet], axis: str) -> list[str]:
    lists = Counter(
        tuple(each.pick_list(column)) for each in worksheets for column in having(each.columns, axis)
    )
    return [text for text in max(lists, key=len, default=()) if not is_nothing(text) and not is_pending(text)]


def _preset_drawn(definition: MatrixDefinition) -> str | None:
    """The preset whose names and classes a drawing shows, as in Guideword's own reports."""
    for preset, make in PRESETS.items():
        usual, scales = make(), scales_of(make(), preset)
        drawn = {"likelihood": definition["likelihoods"], "severity": definition["severities"]}
        names = {axis: [scales[axis].matches[each["name"]].code for each in drawn[axis]] for axis in AXES}  # type: ignore[attr-defined]
        kinds = {each["code"]: each["tolerability"] for each in definition["classes"]}
        cells = [[kinds.get(code or "") for code in line] for line in definition["cells"]]
        if (
            all(names[axis] == scales[axis].codes for axis in AXES)
            and cells == usual["cells"]
            and len(kinds) == 3
        ):
            return preset
    return None
