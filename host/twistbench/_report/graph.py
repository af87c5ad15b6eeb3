"""Draw a Plot with matplotlib."""

import io
import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from . import fonts, labels
from .document import Document
from .plot import Plot, Role, Stretch
from .scales import TemperatureScale, TimeScale

PAGE_INCHES = (6.7, 4.2)
PHONE_INCHES = (3.9, 4.4)

_INK, _BLUE, _AMBER, _RED, _GREY = "#1c2430", "#1f4e8c", "#b25e00", "#b3261e", "#66707d"
# Shapes differ as well as colours, for a print in black and white.
_MARKS: dict[Role, dict[str, Any]] = {
    Role.GROUP: {"marker": "o", "ms": 7, "color": _BLUE, "mec": "white", "mew": 0.7, "zorder": 5},
    Role.LEFT_OUT: {"marker": "s", "ms": 6.5, "color": _AMBER, "mfc": "white", "zorder": 5},
    Role.FAILURE: {"marker": "x", "ms": 4, "color": _GREY, "mew": 0.8, "zorder": 3},
    Role.SURVIVOR: {"marker": "^", "ms": 5.5, "color": "#1d7a55", "mfc": "none", "zorder": 4},
}
# The paper that is shown while there is nothing to put on it.
_BLANK_C, _BLANK_LOG_HOURS = [160.0, 240.0], [2.0, 4.0]
_TITLE_INCHES = 0.5
_LONGEST_TITLE = 100


def render_svg(plot: Plot, inches: tuple[float, float] = PAGE_INCHES) -> bytes:
    return _save(draw(plot, inches), "svg")


def render_graph_alone(document: Document, image_format: str) -> bytes:
    """With no report around it, the graph carries the title and the statement itself."""
    width, height = PAGE_INCHES
    figure = draw(document.main_plot, (width, height + _TITLE_INCHES), _TITLE_INCHES)
    [axes] = figure.axes
    _draw_title(axes, document.title)
    colour = _RED if document.verdict.alarming else _BLUE
    style = _lettering(color=colour, size=9, weight="bold", transform=axes.transAxes)
    axes.text(0, 1.025, document.verdict.label, **style)
    return _save(figure, image_format)


def draw(plot: Plot, inches: tuple[float, float], headroom_inches: float = 0) -> Figure:
    figure = Figure(figsize=inches, facecolor="white")
    FigureCanvasAgg(figure)
    width, height = inches
    legend_columns = 4 if width > 6 else 2
    # Fixed margins: a layout engine would draw everything twice.
    left, right, top = 0.8, 0.15, 0.1 + headroom_inches
    bottom = 0.55 + 0.19 * math.ceil(_legend_entries(plot) / legend_columns)
    axes = figure.add_axes(
        (left / width, bottom / height, 1 - (left + right) / width, 1 - (bottom + top) / height)
    )
    scale = _draw_paper(axes, plot, most_ticks=round(width * 2.4))
    marks = _draw_data(axes, plot, scale)
    _draw_readings(axes, plot, scale, marks)
    _draw_notices(axes, plot, watermark_pt=width * 7)
    _draw_legend(figure, axes, legend_columns)
    return figure


def _draw_paper(axes: Axes, plot: Plot, most_ticks: int) -> TemperatureScale:
    points = [point for series in plot.series for point in series.points]
    points += [(reading.temperature_c, reading.hours) for reading in plot.readings]
    temperatures_c = [temperature_c for temperature_c, _ in points] + plot.untimed_c
    across = TemperatureScale.around(temperatures_c or _BLANK_C, plot.kelvin_offset)
    log_hours = [math.log10(hours) for _, hours in points]
    log_hours += [y for stretch in plot.stretches for _, y in _ends(stretch, across)]
    upward = TimeScale.around(log_hours or _BLANK_LOG_HOURS)

    for axis, ticks in ((axes.xaxis, across.ticks(most_ticks)), (axes.yaxis, upward.ticks())):
        axis.set_ticks(list(ticks), list(ticks.values()), **_lettering())
    axes.set_xlim(across.left, across.right)
    axes.set_ylim(upward.bottom, upward.top)
    axes.set_xlabel("Temperature, °C (reciprocal absolute scale)", **_lettering())
    axes.set_ylabel("Time to failure, h", **_lettering())
    axes.set_axisbelow(True)
    axes.tick_params(color=_GREY, length=3, width=0.6)
    axes.grid(color="#d5dae1", linewidth=0.5)
    # One collection is much quicker to draw than as many minor ticks.
    axes.hlines(upward.minor_ticks(), across.left, across.right, "#edf0f3", lw=0.5, zorder=0)
    for spine in axes.spines.values():
        spine.set(color=_GREY, linewidth=0.6)
    return across


def _draw_data(axes: Axes, plot: Plot, scale: TemperatureScale) -> list[tuple[float, float]]:
    """Returns the places that a label should not cover."""
    marks = []
    for series in plot.series:
        places = [(scale.position(t), math.log10(hours)) for t, hours in series.points]
        style = {"ls": "none", "clip_on": False, **_MARKS[series.role]}
        axes.plot(*zip(*places, strict=True), label=series.label, **style)
        marks += places
    for stretch in plot.stretches:
        ends = _ends(stretch, scale)
        label, dashes = ("Extrapolated", "--") if stretch.extrapolated else ("Fitted line", "-")
        axes.plot(*zip(*ends, strict=True), ls=dashes, lw=1.3, color=_BLUE, label=label)
        marks += [(x, y) for x, y in np.linspace(ends[0], ends[1], 60)]
    for temperature_c in plot.untimed_c:
        position = scale.position(temperature_c)
        axes.axvline(position, ls=":", lw=1, color=_AMBER, label="No group time yet")
    return marks


def _ends(stretch: Stretch, scale: TemperatureScale) -> list[tuple[float, float]]:
    positions = (scale.position(stretch.from_c), scale.position(stretch.to_c))
    return [(x, stretch.line.a + stretch.line.b * x) for x in positions]


def _draw_readings(
    axes: Axes, plot: Plot, scale: TemperatureScale, marks: list[tuple[float, float]]
) -> None:
    left, bottom = scale.left, axes.get_ylim()[0]
    for reading in plot.readings:
        x, y = scale.position(reading.temperature_c), math.log10(reading.hours)
        axes.plot([left, x, x], [y, y, bottom], lw=0.5, color=_INK, alpha=0.55, zorder=1)
        axes.plot(x, y, "D", ms=5, color=_INK, mec="white", mew=0.5, zorder=6)
        label = axes.annotate(
            reading.label,
            (x, y),
            xytext=(0, 0),
            textcoords="offset points",
            ha="center",
            va="center",
            bbox={"boxstyle": "round,pad=0.35", "fc": "white", "ec": _GREY, "lw": 0.5},
            arrowprops={"arrowstyle": "-", "color": _INK, "lw": 0.5, "shrinkA": 0},
            zorder=7,
            **_lettering(),
        )
        labels.place(label, axes, marks)


def _draw_notices(axes: Axes, plot: Plot, watermark_pt: float) -> None:
    centred = _lettering(ha="center", va="center", transform=axes.transAxes)
    if plot.watermark:
        style = {**centred, "size": watermark_pt, "weight": "bold", "color": _RED, "alpha": 0.18}
        axes.text(0.5, 0.5, plot.watermark, rotation=24, zorder=1, **style)
    if not plot.series:
        axes.text(0.5, 0.9, "No times to plot yet", backgroundcolor="white", **centred)


def _legend_entries(plot: Plot) -> int:
    line_styles = {stretch.extrapolated for stretch in plot.stretches}
    return len(plot.series) + len(line_styles) + bool(plot.untimed_c)


def _draw_legend(figure: Figure, axes: Axes, columns: int) -> None:
    handles, names = axes.get_legend_handles_labels()
    entries = dict(zip(names, handles, strict=True))
    if entries:
        font = {"family": fonts.FAMILY, "size": 8}
        figure.legend(
            entries.values(), entries, loc="lower center", ncols=columns, frameon=False, prop=font
        )


def _draw_title(axes: Axes, title: str) -> None:
    words, families = fonts.cover(title[:_LONGEST_TITLE])
    drawn = axes.set_title(words, loc="left", pad=22, **_lettering(family=families, size=11))
    while drawn.get_window_extent().width > axes.bbox.width:
        words = words[:-2]
        drawn.set_text(words + "…")


def _lettering(**changes: object) -> dict[str, Any]:
    """Text is never read as mathematics, whatever dollar signs it holds."""
    return {"family": fonts.FAMILY, "size": 8, "color": _INK, "parse_math": False, **changes}


def _save(figure: Figure, image_format: str) -> bytes:
    image = io.BytesIO()
    figure.savefig(image, format=image_format, dpi=200)
    return image.getvalue()
