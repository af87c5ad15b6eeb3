"""Sheet 6. The relay fires only on gate AND heartbeat AND NOT trip."""

from schematics.catalogue import board
from schematics.catalogue.board import PRECISION_RESISTOR, RESISTOR
from schematics.drawing.sheet import UNUSED, WIRED, Sheet
from schematics.drawing.symbols import amplifier, low_side_switch

_POWER = {"VCC": "+3V3", "GND": "GND"}


def draw() -> Sheet:
    sheet = Sheet("6", "trip latch and heartbeat")
    _latch(sheet)
    _heartbeat(sheet)
    left = {"A": "GATE", "B": "ALIVE", "C": "NOT_TRIPPED", **_POWER}
    gate = sheet.block("U605", board.AND_GATE, (3, -22), left, {"Y": WIRED}, width=2)["Y"]
    gate = gate.named("FIRE", 1.5).part("R607", RESISTOR, 100).right(0.5)
    gate.down().part("R608", RESISTOR, 100e3).ground()
    low_side_switch(gate.right(2), "Q601", board.SMALL_MOSFET).right(1).net("SSR_LOW")
    sheet.canvas.note(
        (18, -22),
        "An overcurrent of either sign sets U602. Only an edge clears it,",
        "so a TRIP_RESET that sticks cannot defeat the latch.",
        "One half of U603 times rising edges, the other falling ones.",
        "U601 reads ahead of R523, where no controller pin can hold it.",
        "The supply of U601 is on sheet 8.",
    )
    return sheet


def _latch(sheet: Sheet) -> None:
    upper = sheet.from_rail("VREF", 0, 2).part("R601", PRECISION_RESISTOR, 6.19e3)
    lower = upper.down(1.5).part("R602", PRECISION_RESISTOR, 17.4e3).down(1.5)
    lower.down().part("R603", PRECISION_RESISTOR, 6.19e3).ground()

    minus, too_high = amplifier(upper.right(6), "U601", board.COMPARATOR, "A")
    minus.left(0.5).net("CURRENT_BUFFERED")
    plus = sheet.from_net("CURRENT_BUFFERED", 5.5, -4).right(0.5)
    minus, too_low = amplifier(plus, "U601", board.COMPARATOR, "B")
    lower.right().to(minus)

    fault = too_high.right(1.5)
    too_low.to(fault)
    fault.up().part("R604", RESISTOR, 4.7e3).net("+3V3")
    left = {"/PRE": WIRED, "CLK": "TRIP_RESET", "D": "GND", "/CLR": "+3V3", **_POWER}
    right = {"Q": "TRIP", "/Q": "NOT_TRIPPED"}
    latch = sheet.block("U602", board.FLIP_FLOP, (16, -0.5), left, right)
    fault.right().named("IN_LIMITS", 4).to(latch["/PRE"])


def _heartbeat(sheet: Sheet) -> None:
    left = {
        "1RISE": "HEARTBEAT",
        "1FALL": "+3V3",
        "/1CLR": "+3V3",
        "1RC": "TIMER_1",
        "1C": "GND",
        "2RISE": "GND",
        "2FALL": "HEARTBEAT",
        "/2CLR": "+3V3",
        "2RC": "TIMER_2",
        "2C": "GND",
    }
    right = {"1Q": WIRED, "2Q": WIRED, "/1Q": UNUSED, "/2Q": UNUSED, **_POWER}
    timers = sheet.block("U603", board.MONOSTABLE, (12, -11), left, right)
    left = {"A": WIRED, "B": WIRED, **_POWER}
    either = sheet.block("U604", board.OR_GATE, (21, -11), left, {"Y": "ALIVE"}, width=2)
    timers["1Q"].to(either["A"])
    timers["2Q"].to(either["B"])
    for half, x in ((1, 0), (2, 4.5)):
        timer = sheet.from_rail("+3V3", x, -11.5).part(f"R60{4 + half}", RESISTOR, 143e3)
        timer.right(1).net(f"TIMER_{half}")
        timer.part(f"C60{half}", board.TIMING_CAPACITOR, 1e-6).ground()
