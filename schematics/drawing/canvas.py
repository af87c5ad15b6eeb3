"""Lines, symbols and text at fixed places, rendered by schemdraw."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal, NamedTuple

import schemdraw
import schemdraw.elements as elements
from schemdraw.segments import Segment, SegmentCircle, SegmentText

Point = tuple[float, float]
Align = Literal["left", "center", "right"]

INK = "#111111"
NET_INK = "#0b4f9e"
FAINT_INK = "#666666"
DANGER_INK = "#b3141c"

_POINTS_PER_UNIT = 36
_GLYPH_WIDTH_EM = 0.64  # DejaVu Sans, the widest of the usual sans-serif faces
_TEXT_SAG = 0.06  # schemdraw centres text a little high
_LINE_WIDTH = 1.2

_SYMBOLS: dict[str, Callable[[], elements.Element2Term]] = {
    "box": elements.ResistorIEC,
    "breaker": elements.Breaker,
    "button": elements.Button,
    "capacitor": elements.Capacitor,
    "closed button": lambda: elements.Button(nc=True),
    "closed contact": lambda: elements.Switch(nc=True),
    "contact": elements.Switch,
    "diode": elements.Diode,
    "fuse": elements.FuseIEC,
    "lamp": elements.Lamp2,
    "link": lambda: elements.Line(lw=3),
    "specimen": elements.SparkGap,
    "suppressor": elements.DiodeTVS,
    "varistor": elements.ResistorVarIEC,
    "winding": elements.Inductor,
    "zener": elements.Zener,
}


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    def overlaps(self, other: "Box") -> bool:
        across = self.left < other.right and other.left < self.right
        return across and self.bottom < other.top and other.bottom < self.top


class Text(NamedTuple):
    at: Point
    words: str
    align: Align
    size: float
    colour: str

    @property
    def box(self) -> Box:
        height = self.size / _POINTS_PER_UNIT
        width = len(self.words) * height * _GLYPH_WIDTH_EM
        x, y = self.at
        left = x - width * {"left": 0, "center": 0.5, "right": 1}[self.align]
        return Box(left, y - height / 2, left + width, y + height / 2)


@dataclass
class Canvas:
    lines: list[tuple[tuple[Point, ...], str]] = field(default_factory=list)
    symbols: list[tuple[str, Point, Point]] = field(default_factory=list)
    dots: list[tuple[Point, str]] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)

    def line(self, *points: Point, colour: str = INK) -> None:
        self.lines.append((points, colour))

    def rectangle(self, box: Box, colour: str = INK) -> None:
        left, bottom, right, top = box
        corners = ((left, top), (right, top), (right, bottom), (left, bottom))
        self.line(*corners, corners[0], colour=colour)

    def text(
        self, at: Point, words: str, align: Align = "left", size: float = 10, colour: str = INK
    ) -> None:
        self.texts.append(Text(at, words, align, size, colour))

    def note(self, at: Point, *rows: str, colour: str = FAINT_INK) -> None:
        for index, row in enumerate(rows):
            self.text((at[0], at[1] - 0.45 * index), row, colour=colour)

    def frame(self, title: str) -> None:
        """Surround what has been drawn so far with a border and a title block."""
        boxes = [text.box for text in self.texts] + list(self._strokes())
        left, right = min(b.left for b in boxes) - 1, max(b.right for b in boxes) + 1
        bottom, top = min(b.bottom for b in boxes) - 1, max(b.top for b in boxes) + 1
        self.rectangle(Box(left, bottom - 1.75, right, top))
        self.line((left, bottom), (right, bottom))
        self.text((left + 0.5, bottom - 0.6), f"twistbench: {title}", size=15)
        self.note(
            (left + 0.5, bottom - 1.25),
            "Lethal if built wrongly. Simulated, not yet built. Needs a qualified person’s review.",
            colour=DANGER_INK,
        )

    def collisions(self) -> list[str]:
        """Name each text that runs into another text, a line or a symbol."""
        strokes = list(self._strokes())
        boxes = [text.box for text in self.texts]
        return [
            f"{text.words!r} at {text.at}"
            for index, (text, box) in enumerate(zip(self.texts, boxes, strict=True))
            if any(box.overlaps(other) for other in (*boxes[:index], *strokes))
        ]

    def _strokes(self) -> Iterator[Box]:
        for points, _ in self.lines:
            for start, end in pairwise(points):
                if start[0] == end[0] or start[1] == end[1]:
                    yield _around(start, end, 0)
        for _, start, end in self.symbols:
            middle = ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2)
            yield _around(start, end, 0)
            yield _around(middle, middle, 0.3)

    def svg(self) -> str:
        drawing = schemdraw.Drawing(canvas="svg", show=False, lw=_LINE_WIDTH, bgcolor="white")
        ink = elements.Element()
        ink.segments += [Segment(list(points), color=colour) for points, colour in self.lines]
        ink.segments += [SegmentCircle(at, 0.07, color=c, fill=c) for at, c in self.dots]
        ink.segments += [
            SegmentText((x, y - _TEXT_SAG), words, align=(align, "center"), fontsize=size, color=c)
            for (x, y), words, align, size, c in self.texts
        ]
        drawing.add(ink.at((0, 0)).theta(0))
        for name, start, end in self.symbols:
            drawing.add(_SYMBOLS[name]().endpoints(start, end).color(INK))
        image: bytes = drawing.get_imagedata("svg")
        return image.decode().replace("><", ">\n<") + "\n"


def _around(start: Point, end: Point, margin: float) -> Box:
    (left, right), (bottom, top) = (sorted(pair) for pair in zip(start, end, strict=True))
    return Box(left - margin, bottom - margin, right + margin, top + margin)
