"""What all graphs have in common: colours, lettering, frame, legend and watermark."""

import io
import math
from typing import Any

from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from . import fonts

INK, BLUE, AMBER, RED, GREY = "#1c2430", "#1f4e8c", "#b25e00", "#b3261e", "#66707d"
GREEN, PURPLE = "#1d7a55", "#7a3e9d"


def lettering(**changes: object) -> dict[str, Any]:
    """Text is never read as mathematics, whatever dollar signs it holds."""
    return {"family": fonts.FAMILY, "size": 8, "color": INK, "parse_math": False, **changes}


def new_axes(
    inches: tuple[float, float], legend_entries: int, headroom_inches: float = 0
) -> tuple[Figure, Axes]:
    figure = Figure(figsize=inches, facecolor="white")
    FigureCanvasAgg(figure)
    width, height = inches
    # Fixed margins: a layout engine would draw everything twice.
    left, right, top = 0.8, 0.25, 0.1 + headroom_inches
    bottom = 0.55 + 0.19 * math.ceil(legend_entries / _legend_columns(figure))
    axes = figure.add_axes(
        (left / width, bottom / height, 1 - (left + right) / width, 1 - (bottom + top) / height)
    )
    axes.set_axisbelow(True)
    axes.tick_params(color=GREY, length=3, width=0.6)
    axes.grid(color="#d5dae1", linewidth=0.5)
    for spine in axes.spines.values():
        spine.set(color=GREY, linewidth=0.6)
    return figure, axes


def draw_watermark(figure: Figure, axes: Axes, words: str) -> None:
    if words:
        look = lettering(size=figure.get_figwidth() * 7, weight="bold", color=RED, alpha=0.18)
        look |= {"ha": "center", "va": "center", "transform": axes.transAxes}
        axes.text(0.5, 0.5, words, rotation=24, zorder=1, **look)


def draw_legend(figure: Figure, axes: Axes) -> None:
    """Each name stands once, with the first thing that was drawn under it."""
    entries: dict[str, Any] = {}
    for handle, name in zip(*axes.get_legend_handles_labels(), strict=True):
        entries.setdefault(name, handle)
    if entries:
        figure.legend(
            entries.values(),
            entries,
            loc="lower center",
            ncols=_legend_columns(figure),
            frameon=False,
            prop={"family": fonts.FAMILY, "size": 8},
        )


def save(figure: Figure, image_format: str) -> bytes:
    image = io.BytesIO()
    figure.savefig(image, format=image_format, dpi=200)
    return image.getvalue()


def _legend_columns(figure: Figure) -> int:
    return 4 if figure.get_figwidth() > 6 else 2
