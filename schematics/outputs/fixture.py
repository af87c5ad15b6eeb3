"""The dimensioned drawing of the fixture. Lengths are in millimetres."""

from schematics.drawing.canvas import DANGER_INK, FAINT_INK, INK, NET_INK, Box, Canvas, Point
from twistbench_box.boards import wiring

CLEARANCE = 15
CREEPAGE = 25
AIR_PEAK_VOLTS_PER_MM = 500  # assumed, for a sharp point near sea level

PITCH = 30
CLIP_WIDTH = 8
CLIP_LENGTH = 20
CLIP_HEIGHT = 15
CLIP_SPAN = 185  # between the rows' centres
TWIST = 125  # IEC 60172, clause 5
FREE_END = 12  # how far a specimen's unclipped ends are bent up
STAND_OFF = 30
WALL_GAP = 40  # from a clip's centre
HEIGHT = 90
SKIRT = 20
REED_BAY = 70

WIDTH = (wiring.POSITIONS - 1) * PITCH + 2 * WALL_GAP
DEPTH = CLIP_SPAN + 2 * WALL_GAP

_MM_PER_UNIT = 20
_SECTION_Y = -200


def air_gaps() -> dict[str, float]:
    return {
        "Live clip to its neighbour": PITCH - CLIP_WIDTH,
        "Live clip to a wall": WALL_GAP - CLIP_LENGTH / 2,
        "Live clip to the specimen’s other wire": (CLIP_SPAN - TWIST - CLIP_LENGTH) / 2,
        "Specimen to the lid": HEIGHT - STAND_OFF - CLIP_HEIGHT - FREE_END,
        "Live clip to the deck": STAND_OFF,
    }


def drawing() -> Canvas:
    canvas = Canvas()
    _plan(canvas)
    _section(canvas)
    canvas.note(
        _at(360, _SECTION_Y + HEIGHT + 10),
        "Millimetres, inside faces, ± 1.",
        "Walls, deck and lid are metal, each with its own earth lead.",
        f"No opening is wider than 2.5. Keep {CLEARANCE} through air and {CREEPAGE} along",
        "any surface from a live part to anything else.",
        "Both rows stand on PTFE. The return rail must not touch earth.",
        "Each live stand-off is a bushing; its reed is directly below.",
        "The bolt can be screwed home only through the shut lid. It closes",
        "S101 and S102 in its last turn, and frees the lid four turns out.",
        "Clip one wire of a pair at each end; bend the other two ends up.",
    )
    canvas.frame(f"fixture for {wiring.POSITIONS} twisted pairs")
    return canvas


def _plan(canvas: Canvas) -> None:
    canvas.text(_at(0, DEPTH + 45), "Plan, lid off", size=13)
    _box(canvas, 0, 0, WIDTH, DEPTH)
    live_y, twist_y = WALL_GAP + CLIP_SPAN, (DEPTH - TWIST) / 2
    for index in range(wiring.POSITIONS):
        x = WALL_GAP + index * PITCH
        for y, colour in ((live_y, DANGER_INK), (WALL_GAP, NET_INK)):
            _box(canvas, x - CLIP_WIDTH / 2, y - CLIP_LENGTH / 2, CLIP_WIDTH, CLIP_LENGTH, colour)
        canvas.line(_at(x, WALL_GAP + CLIP_LENGTH / 2), _at(x, twist_y))
        canvas.line(_at(x, twist_y + TWIST), _at(x, live_y - CLIP_LENGTH / 2))
        for side in (-1.5, 1.5):
            zigzag = (_at(x + side * (0, 1, 0, -1)[n % 4], twist_y + n * 2.5) for n in range(51))
            canvas.line(*zigzag)
        canvas.text(_at(x, 15), str(index + 1), "center")
    canvas.line(_at(WALL_GAP, WALL_GAP), _at(WIDTH - WALL_GAP, WALL_GAP), colour=NET_INK)
    canvas.text(_at(WIDTH + 5, live_y), "live clips", colour=DANGER_INK)
    canvas.text(_at(WIDTH + 5, WALL_GAP), "return rail", colour=NET_INK)
    _box(canvas, WIDTH / 2 - 40, -22, 80, 22)
    canvas.text(_at(WIDTH / 2, -11), "bolt, S101, S102", "center")
    _across(canvas, 0, WIDTH, DEPTH + 28)
    _across(canvas, 0, WALL_GAP, DEPTH + 10)
    _across(canvas, WALL_GAP, PITCH, DEPTH + 10)
    _across(canvas, WALL_GAP + 2 * PITCH - CLIP_WIDTH / 2, CLIP_WIDTH, DEPTH + 10)
    _upright(canvas, -50, 0, DEPTH)
    _upright(canvas, -30, 0, WALL_GAP)
    _upright(canvas, -30, WALL_GAP, CLIP_SPAN)
    _upright(canvas, -10, twist_y, TWIST)


def _section(canvas: Canvas) -> None:
    deck = _SECTION_Y
    top, wire = deck + HEIGHT, deck + STAND_OFF + CLIP_HEIGHT
    canvas.text(_at(0, top + 30), "Section through a position", size=13)
    canvas.line(_at(0, top), _at(0, deck - REED_BAY), _at(DEPTH, deck - REED_BAY), _at(DEPTH, top))
    canvas.line(_at(0, deck), _at(DEPTH, deck))
    lid = ((-2, top - SKIRT), (-2, top + 1), (DEPTH + 2, top + 1), (DEPTH + 2, top - SKIRT))
    canvas.line(*(_at(x, y) for x, y in lid))
    live_x, twist_x = WALL_GAP + CLIP_SPAN, (DEPTH - TWIST) / 2
    for x, colour in ((WALL_GAP, NET_INK), (live_x, DANGER_INK)):
        _box(canvas, x - 6, deck, 12, STAND_OFF)
        _box(canvas, x - CLIP_LENGTH / 2, deck + STAND_OFF, CLIP_LENGTH, CLIP_HEIGHT, colour)
    canvas.line(_at(WALL_GAP, wire), _at(live_x, wire))
    for end in (twist_x, twist_x + TWIST):
        canvas.line(_at(end, wire), _at(end, wire + FREE_END))
    _box(canvas, live_x - 6, deck - STAND_OFF, 12, STAND_OFF)
    _box(canvas, live_x - 80, deck - 45, 60, 18)
    canvas.text(_at(live_x - 50, deck - 36), "reed", "center")
    lead = ((live_x, deck - STAND_OFF), (live_x, deck - 36), (live_x - 20, deck - 36))
    canvas.line(*(_at(x, y) for x, y in lead), colour=DANGER_INK)
    _upright(canvas, -50, deck, HEIGHT)
    _upright(canvas, -50, deck - REED_BAY, REED_BAY)
    _upright(canvas, -20, deck, STAND_OFF)
    _upright(canvas, -20, deck + STAND_OFF, CLIP_HEIGHT)
    _upright(canvas, DEPTH + 25, top - SKIRT, SKIRT)
    _upright(canvas, twist_x + 25, wire, FREE_END)
    _across(canvas, live_x - CLIP_LENGTH / 2, CLIP_LENGTH, wire + 10)


def _at(x: float, y: float) -> Point:
    return (x / _MM_PER_UNIT, y / _MM_PER_UNIT)


def _box(canvas: Canvas, x: float, y: float, wide: float, high: float, colour: str = INK) -> None:
    canvas.rectangle(Box(*_at(x, y), *_at(x + wide, y + high)), colour)


def _across(canvas: Canvas, x: float, length: float, y: float) -> None:
    canvas.line(_at(x, y), _at(x + length, y), colour=FAINT_INK)
    for end in (x, x + length):
        canvas.line(_at(end, y - 3), _at(end, y + 3), colour=FAINT_INK)
    canvas.text(_at(x + length / 2, y + 6), f"{length:g}", "center")


def _upright(canvas: Canvas, x: float, y: float, length: float) -> None:
    canvas.line(_at(x, y), _at(x, y + length), colour=FAINT_INK)
    for end in (y, y + length):
        canvas.line(_at(x - 3, end), _at(x + 3, end), colour=FAINT_INK)
    canvas.text(_at(x - 4, y + length / 2), f"{length:g}", "right")
