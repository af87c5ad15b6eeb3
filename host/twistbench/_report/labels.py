"""Put a label beside its point, where it hides the least."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.text import Annotation
from matplotlib.transforms import Bbox

# Above right and below left come first, because a falling line leaves them free.
_DIRECTIONS = ((1, 1), (-1, -1), (1, 0), (-1, 0), (0, 1), (0, -1), (-1, 1), (1, -1))
_DISTANCES_PT = (9, 18, 30, 45, 65, 90)
_CLEARANCE_PT = 4


def place(label: Annotation, axes: Axes, marks: list[tuple[float, float]]) -> None:
    """Keep `label` inside the axes, off earlier labels and off `marks`, in that order of need."""
    pixels_per_pt = axes.figure.dpi / 72
    x, y = axes.transData.transform(label.xy)
    width, height = label.get_window_extent().size
    obstacles = axes.transData.transform(np.array(marks))
    clearance = _CLEARANCE_PT * pixels_per_pt
    others = [
        other.get_window_extent().padded(clearance)
        for other in axes.texts
        if isinstance(other, Annotation) and other is not label
    ]

    def cost(offset_pt: tuple[float, float]) -> tuple[int, int, int]:
        left = x + offset_pt[0] * pixels_per_pt - width / 2
        bottom = y + offset_pt[1] * pixels_per_pt - height / 2
        box = Bbox.from_bounds(left, bottom, width, height).padded(clearance)
        corners_outside = 4 - axes.bbox.count_contains(box.corners())
        return corners_outside, box.count_overlaps(others), box.count_contains(obstacles)

    half_width_pt, half_height_pt = width / pixels_per_pt / 2, height / pixels_per_pt / 2
    offsets_pt = [
        (across * (distance + half_width_pt), up * (distance + half_height_pt))
        for distance in _DISTANCES_PT
        for across, up in _DIRECTIONS
    ]
    label.xyann = min(offsets_pt, key=cost)
