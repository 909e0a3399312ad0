"""Pictures of the matrix's fuzzy model. They change only when the matrix does."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from django.utils.translation import gettext as _

from dashboard.methods.figures import Figures
from dashboard.pictures.base import Picture, RiskClass, Theme, classes_of, label
from fuzzyrisk import FuzzyMatrix
from fuzzyrisk.terms import Floats
from hazop.methods.matrix import Matrix

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_TERM_COLOURS = ("#2f7fc1", "#8a6bd1")
_SURFACE_STEPS = 36


class _Model(NamedTuple):
    """The arguments of a FuzzyMatrix."""

    limits: tuple[float, ...]
    cells: tuple[tuple[int, ...], ...]
    class_count: int
    shape: str
    defuzzifier: str

    @property
    def decades(self) -> list[float]:
        """The edges of the frequency bands, in log10. The two open bands get a decade each."""
        edges = [math.log10(limit) for limit in self.limits]
        return [edges[0] - 1, *edges, edges[-1] + 1]


@dataclass(frozen=True)
class _ModelPicture(Picture):
    model: _Model
    likelihoods: tuple[str, ...]
    severities: tuple[str, ...]
    classes: tuple[RiskClass, ...]
    # Frequency, severity and risk.
    axis_names: tuple[str, str, str]

    def mark_frequencies(self, axis: Any) -> None:
        low, *_inner, high = self.model.decades
        powers = range(math.ceil(low), math.floor(high) + 1, math.ceil((high - low) / 6))
        axis.set_ticks(powers, [f"1e{power}" if power else "1" for power in powers])


@dataclass(frozen=True)
class SurfacePicture(_ModelPicture):
    panel_names: tuple[str, str]

    def draw(self, figure: "Figure", theme: Theme) -> None:
        from matplotlib.colors import LinearSegmentedColormap

        shades = [each.colour for each in self.classes]
        colours = LinearSegmentedColormap.from_list("classes", [*shades, shades[-1]][: max(len(shades), 2)])
        top = len(self.classes)
        for place, (name, grid) in enumerate(
            zip(self.panel_names, (self._steps(), self._smooth()), strict=True)
        ):
            axes: Any = figure.add_subplot(1, 2, place + 1, projection="3d")
            axes.plot_surface(
                *grid,
                cmap=colours,
                vmin=1,
                vmax=top,
                rstride=1,
                cstride=1,
                edgecolor="#00000040",
                linewidth=0.25,
            )
            axes.view_init(26, -128)
            axes.set_box_aspect((4, 4, 2.6), zoom=0.95)
            axes.set(title=name, zlim=(1, max(top, 2)), zticks=range(1, top + 1))
            self.mark_frequencies(axes.xaxis)
            axes.set_yticks(range(1, len(self.severities) + 1), self.severities)
            axes.tick_params(labelsize=9, pad=0)
            for axis, axis_name in zip((axes.xaxis, axes.yaxis, axes.zaxis), self.axis_names, strict=True):
                axis.set_label_text(axis_name)
                axis.set_pane_color("none")

    def _steps(self) -> tuple[Floats, Floats, Floats]:
        """Each edge comes twice, once at the height of the cell on either side."""
        frequencies = np.repeat(self.model.decades, 2)[1:-1]
        severities = np.repeat(np.arange(len(self.severities) + 1) + 0.5, 2)[1:-1]
        x, y = np.meshgrid(frequencies, severities)
        return x, y, np.kron(self.model.cells, np.ones((2, 2))).astype(np.float64)

    def _smooth(self) -> tuple[Floats, Floats, Floats]:
        decades, count = self.model.decades, len(self.severities)
        x, y = np.meshgrid(
            np.linspace(decades[0], decades[-1], _SURFACE_STEPS),
            np.linspace(0.5, count + 0.5, _SURFACE_STEPS),
        )
        risks = FuzzyMatrix(*self.model).rate_many(10 ** x.ravel(), y.clip(1, count).ravel())
        return x, y, risks.reshape(x.shape)


@dataclass(frozen=True)
class MembershipsPicture(_ModelPicture):
    grade_name: str

    def draw(self, figure: "Figure", theme: Theme) -> None:
        fuzzy, decades = FuzzyMatrix(*self.model), self.model.decades
        ranks = tuple(str(rank) for rank in range(1, len(self.classes) + 1))
        panels = (
            (fuzzy.frequency, self.likelihoods, _TERM_COLOURS, (decades[0], decades[-1])),
            (fuzzy.severity, self.severities, _TERM_COLOURS, (0.5, len(self.severities) + 0.5)),
            (fuzzy.risk, ranks, tuple(each.colour for each in self.classes), (0, len(self.classes) + 1)),
        )
        all_axes = figure.subplots(1, 3, sharey=True)
        for axes, name, (variable, codes, colours, span) in zip(
            all_axes, self.axis_names, panels, strict=True
        ):
            values = np.linspace(*span, 400)
            for index, (term, grades) in enumerate(
                zip(variable.terms, variable.memberships(values), strict=True)
            ):
                colour = colours[index % len(colours)]
                axes.plot(values, grades, color=colour, linewidth=1.8)
                axes.fill([span[0], *values, span[1]], [0, *grades, 0], color=colour, alpha=0.15, linewidth=0)
                axes.text((term.left_top + term.right_top) / 2, 1.04, codes[index], ha="center")
            axes.set(xlabel=name, xlim=span, ylim=(0, 1.18), yticks=(0, 1))
        all_axes[0].set_ylabel(self.grade_name)
        self.mark_frequencies(all_axes[0].xaxis)
        all_axes[1].set_xticks(range(1, len(self.severities) + 1))
        all_axes[2].set_xticks(range(1, len(self.classes) + 1))


def _shared_fields(matrix: Matrix) -> dict[str, Any]:
    definition, options = matrix.definition, matrix.definition["fuzzy"]
    cells = tuple(tuple(matrix.class_ranks[str(code)] for code in row) for row in definition["cells"])
    return {
        "model": _Model(
            matrix.frequency_limits, cells, len(matrix.class_ranks), options["shape"], options["defuzzifier"]
        ),
        "likelihoods": tuple(label(code, 6) for code in matrix.likelihood_ranks),
        "severities": tuple(label(code, 6) for code in matrix.severity_ranks),
        "classes": classes_of(matrix),
        "axis_names": (_("Frequency, a year"), _("Severity"), _("Risk")),
    }


def surface(figures: Figures) -> Picture | None:
    if figures.matrix.fuzzy is None:
        return None
    return SurfacePicture(
        title=_("The stepped matrix beside the fuzzy surface"),
        size=(10, 4.2),
        panel_names=(_("Matrix class"), _("Fuzzy risk")),
        **_shared_fields(figures.matrix),
    )


def memberships(figures: Figures) -> Picture | None:
    if figures.matrix.fuzzy is None:
        return None
    return MembershipsPicture(
        title=_("Membership functions"),
        size=(10, 2.4),
        grade_name=_("Membership"),
        **_shared_fields(figures.matrix),
    )
