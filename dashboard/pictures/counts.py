"""Pictures of the rows: where they fall in the matrix, in the plant, and on the fuzzy scale."""

import textwrap
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from django.utils.translation import gettext as _

from dashboard.methods.figures import Figures, worst_first
from dashboard.pictures.base import (
    UNRATED_COLOUR,
    Picture,
    RiskClass,
    Theme,
    classes_of,
    decimal_mark,
    label,
    level_name,
)
from dashboard.wording import distribution_titles, likelihood_word, stage_names
from hazop.methods.matrix import text_colour_on
from hazop.services.wording import matrix_in_language

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MOST_BARS = 20


def _add_legend(figure: "Figure", classes: tuple[RiskClass, ...]) -> None:
    from matplotlib.patches import Patch

    patches = [Patch(color=each.colour) for each in classes]
    names = [each.name for each in classes]
    figure.legend(patches, names, loc="outside upper center", ncols=4, handlelength=1, columnspacing=1.2)


@dataclass(frozen=True)
class HeatMapPicture(Picture):
    likelihoods: tuple[str, ...]
    severities: tuple[str, ...]
    axis_names: tuple[str, str]
    # By severity, then by likelihood.
    colours: tuple[tuple[str, ...], ...]
    counts: tuple[tuple[int, ...], ...]
    classes: tuple[RiskClass, ...]

    def draw(self, figure: "Figure", theme: Theme) -> None:
        from matplotlib.colors import to_rgba

        axes = figure.subplots()
        cells = [
            [to_rgba(colour, 1 if count else 0.3) for colour, count in zip(colours, counts, strict=True)]
            for colours, counts in zip(self.colours, self.counts, strict=True)
        ]
        axes.pcolormesh(np.array(cells), edgecolors=theme.paper, linewidth=2)
        for y, x in np.argwhere(self.counts).tolist():
            colour = text_colour_on(self.colours[y][x])
            axes.text(
                x + 0.5,
                y + 0.5,
                str(self.counts[y][x]),
                ha="center",
                va="center",
                color=colour,
                size=13,
                weight="bold",
            )
        axes.set_xticks(np.arange(len(self.likelihoods)) + 0.5, self.likelihoods, size=9)
        axes.set_yticks(np.arange(len(self.severities)) + 0.5, self.severities, size=9)
        axes.set(xlabel=self.axis_names[0], ylabel=self.axis_names[1], frame_on=False)
        axes.tick_params(length=0)
        _add_legend(figure, self.classes)


def heat_map(figures: Figures, stage: str) -> Picture | None:
    counted, definition = figures.heat_maps[stage], matrix_in_language(figures.matrix.definition)
    if not counted.placed:
        return None
    colours: dict[str | None, str] = {each["code"]: each["colour"] for each in definition["classes"]}
    likelihoods, severities = definition["likelihoods"], definition["severities"]
    axis = likelihood_word(figures.method)
    if counted.incomplete:
        axis += "\n" + _("Scenarios not rated at this stage: %(count)d") % {"count": counted.incomplete}
    return HeatMapPicture(
        title=_("Scenarios in the risk matrix: %(stage)s") % {"stage": stage_names()[stage]},
        size=(max(6.6, 1.8 + 0.96 * len(likelihoods)), 1.5 + 0.45 * len(severities)),
        likelihoods=tuple(
            f"{label(each['code'])}\n{textwrap.fill(level_name(each), 12)}" for each in likelihoods
        ),
        severities=tuple(f"{level_name(each)}  {label(each['code'])}" for each in severities),
        axis_names=(axis, _("Severity")),
        colours=tuple(
            tuple(colours.get(code, UNRATED_COLOUR) for code in row) for row in figures.cell_classes(stage)
        ),
        counts=tuple(map(tuple, counted.counts)),
        classes=classes_of(figures.matrix),
    )


@dataclass(frozen=True)
class BarsPicture(Picture):
    names: tuple[str, ...]
    # For each name, a count for each of `classes`.
    counts: tuple[tuple[int, ...], ...]
    classes: tuple[RiskClass, ...]
    axis_name: str

    def draw(self, figure: "Figure", theme: Theme) -> None:
        from matplotlib.ticker import MaxNLocator

        axes = figure.subplots()
        counts, places = np.array(self.counts), np.arange(len(self.names))
        starts, longest = counts.cumsum(axis=1) - counts, counts.sum(axis=1).max()
        for column, (_name, colour) in enumerate(self.classes):
            axes.barh(places, counts[:, column], 0.72, starts[:, column], color=colour)
        for y, column in np.argwhere(counts).tolist():
            count = str(counts[y, column])
            # A number goes only where it fits.
            if counts[y, column] / longest > 0.028 * len(count):
                colour = text_colour_on(self.classes[column].colour)
                middle = starts[y, column] + counts[y, column] / 2
                axes.text(middle, y, count, ha="center", va="center_baseline", color=colour, size=9.5)
        axes.set_yticks(places, self.names)
        axes.set(xlabel=self.axis_name, xlim=(0, longest), ylim=(len(places) - 0.5, -0.5))
        axes.xaxis.set_major_locator(MaxNLocator(6, integer=True))
        axes.tick_params("y", length=0)
        _add_legend(figure, self.classes)


def distribution(figures: Figures, by: str) -> Picture | None:
    """`by` is "node" or "parameter". A long list is cut to its worst, and the axis says so."""
    if not figures.rows:
        return None
    groups = figures.by_node if by == "node" else figures.by_parameter
    axis = f"{_('Scenarios')} · {stage_names()[figures.stage]}"
    if len(groups) > MOST_BARS:
        axis += " · " + _("the worst %(shown)d of %(all)d") % {"shown": MOST_BARS, "all": len(groups)}
        groups = worst_first(groups)[:MOST_BARS]
    unrated = (RiskClass(_("Not rated"), UNRATED_COLOUR),) if any(each.unrated for each in groups) else ()
    classes = (*reversed(classes_of(figures.matrix)), *unrated)
    return BarsPicture(
        title=distribution_titles(figures.method)[by],
        size=(6.6, round(0.8 + 0.25 * -(-len(classes) // 4) + 0.3 * len(groups), 2)),
        names=tuple(label(each.name) or _("(blank)") for each in groups),
        counts=tuple((*reversed(each.counts), each.unrated)[: len(classes)] for each in groups),
        classes=classes,
        axis_name=axis,
    )


@dataclass(frozen=True)
class ComparisonPicture(Picture):
    pairs: tuple[tuple[int, float, int], ...]
    classes: tuple[RiskClass, ...]
    axis_names: tuple[str, str]
    decimal_mark: str

    def draw(self, figure: "Figure", theme: Theme) -> None:
        axes = figure.subplots()
        ranks = range(1, len(self.classes) + 1)
        axes.barh(
            ranks,
            1,
            0.9,
            [rank - 0.5 for rank in ranks],
            color=[each.colour for each in self.classes],
            alpha=0.25,
        )
        classes, values, counts = zip(*sorted(self.pairs, key=lambda pair: -pair[2]), strict=True)
        colours = [self.classes[rank - 1].colour for rank in classes]
        areas = 20 + 700 * np.array(counts) / max(*counts, 10)
        axes.scatter(values, classes, areas, colours, edgecolors=theme.ink, linewidths=0.6)
        ticks = np.arange(0.5, len(ranks) + 0.6, 0.5)
        axes.set_xticks(ticks, [f"{tick:g}".replace(".", self.decimal_mark) for tick in ticks])
        axes.set_yticks(ranks, [f"{each.name}  {rank}" for rank, each in enumerate(self.classes, 1)])
        limits = (0.4, len(ranks) + 0.6)
        axes.set(xlabel=self.axis_names[0], ylabel=self.axis_names[1], xlim=limits, ylim=limits)


def comparison(figures: Figures) -> Picture | None:
    if not figures.pairs:
        return None
    return ComparisonPicture(
        title=_("Matrix against fuzzy risk"),
        size=(6.6, 1 + 0.6 * len(figures.matrix.class_ranks)),
        pairs=tuple(figures.pairs),
        classes=classes_of(figures.matrix),
        axis_names=(_("Fuzzy risk (a larger circle is more scenarios)"), _("Matrix class")),
        decimal_mark=decimal_mark(),
    )
