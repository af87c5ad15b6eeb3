"""Draw a PropertyPlot with matplotlib."""

import math

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from . import fonts, style
from .plot import PropertyPlot, Trace
from .scales import TimeScale
from .style import AMBER, BLUE, GREEN, GREY, INK, PURPLE, RED, lettering

_COLOURS = (BLUE, GREEN, AMBER, RED, PURPLE, "#0f7c8a", GREY)
_MARKERS = "os^vP<>X"
_MOST_IN_LEGEND = 14


def draw(plot: PropertyPlot, inches: tuple[float, float]) -> Figure:
    names = list(dict.fromkeys(trace.label for trace in plot.traces))
    figure, axes = style.new_axes(inches, min(len(names), _MOST_IN_LEGEND) + 2)
    for trace in plot.traces:
        _draw_trace(axes, plot, trace, names.index(trace.label))
    axes.axhline(plot.end_point, color=INK, lw=0.9, ls="--", label="End point")
    if plot.initial is not None:
        axes.axhline(plot.initial, color=GREY, lw=0.9, ls=":", label="Initial value")
    if plot.logarithmic:
        scale = TimeScale(*axes.get_xlim())
        ticks = scale.ticks()
        if len(ticks) >= 2:
            every = math.ceil(len(ticks) / (inches[0] * 1.5))
            axes.set_xticks(list(ticks)[::every], list(ticks.values())[::every])
        else:
            axes.xaxis.set_major_formatter(lambda x, _: f"{10**x:.4g}")
    # The default puts a common power of ten above the frame, where there is no room for it.
    low, high = axes.get_ylim()
    axes.yaxis.set_major_formatter(lambda value, _: _tick_text(value, high - low))
    axes.tick_params(labelsize=8, labelcolor=INK, labelfontfamily=fonts.FAMILY)
    axes.set_xlabel(plot.across_label, **lettering())
    words, families = fonts.cover(plot.value_label)
    axes.set_ylabel(words, **lettering(family=families))
    style.draw_watermark(figure, axes, plot.watermark)
    style.draw_legend(figure, axes)
    return figure


def _tick_text(value: float, span: float) -> str:
    """The tick at zero may carry rounding noise."""
    return f"{value:.6g}".replace("-", "−") if abs(value) > span * 1e-9 else "0"


def _draw_trace(axes: Axes, plot: PropertyPlot, trace: Trace, index: int) -> None:
    colour, marker = _COLOURS[index % len(_COLOURS)], _MARKERS[index % len(_MARKERS)]

    def placed(points: list[tuple[float, float]]) -> tuple[list[float], list[float]]:
        across = [math.log10(x) if plot.logarithmic else x for x, _ in points]
        return across, [value for _, value in points]

    label = trace.label if index < _MOST_IN_LEGEND else None
    size = 5.5 if trace.singles else 3.5
    axes.plot(*placed(trace.singles), marker, ms=2.2, color=colour, alpha=0.45, mew=0)
    axes.plot(*placed(trace.path), color=colour, lw=1.2 if trace.singles else 0.7)
    axes.plot(*placed(trace.marks), marker, ms=size, color=colour, mew=0, label=label)
    if trace.crossing is not None:
        crossing = placed([(trace.crossing, plot.end_point)])
        axes.plot(*crossing, "D", ms=size, color=colour, mfc="white", zorder=5)
