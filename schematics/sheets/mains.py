"""Sheet 1. Either lid switch, or the e-stop, cuts the mains by wire."""

from schematics.catalogue import board, wired
from schematics.drawing.sheet import WIRED, Sheet
from schematics.drawing.symbols import low_side_switch


def draw() -> Sheet:
    sheet = Sheet("1", "mains and safety chain")
    _mains(sheet)
    _loop(sheet, "A", 1, y=-10)
    _loop(sheet, "B", 2, y=-15.5)
    third_pole = sheet.from_net("+24V", 1, -20).right(0.5)
    third_pole.part("S103", wired.EMERGENCY_STOP, pins=("31", "32")).right(1).net("ESTOP_LOOP")
    for index, name in enumerate(("LID_A", "LID_B", "ESTOP")):
        _sense(sheet, name, index, x=2.5 + 14 * (index % 2), y=-23.5 - 5 * (index // 2))
    sheet.canvas.note(
        (15, -28.5),
        "S101 and S102 are drawn with the lid shut and bolted.",
        "A loop that is open, or a wire that is broken, reads 1 (pull-ups on sheet 7).",
        "The auxiliary contacts of K101 and K102 work the lamps on sheet 7.",
    )
    return sheet


def _mains(sheet: Sheet) -> None:
    pins = {"L": WIRED, "N": WIRED, "PE": "PE"}
    inlet = sheet.block("X101", wired.INLET, (-1, 0), {}, pins, width=1.5, pitch=3)
    line = inlet["L"].named("L_IN", 1.5).part("CB101", wired.RCBO, pins=("1", "2")).named("L", 2)
    line = line.part("F101", wired.FUSE).named("L_FUSED")
    neutral = inlet["N"].named("N_IN", 1.5).part("CB101", wired.RCBO, pins=("N1", "N2"))
    neutral = neutral.named("N", 7)
    line.down(0.5).part("RV101", wired.VARISTOR).to(neutral)
    for pen, name, poles in ((line, "L", ("1", "2")), (neutral, "N", ("3", "4"))):
        pen = pen.right(2.5).part("K101", wired.CONTACTOR, pins=poles, symbol="contact")
        pen = pen.named(f"{name}_BETWEEN").part("K102", wired.CONTACTOR, None, poles, "contact")
        pen.right(1).net(f"{name}_SWITCHED")
    sheet.canvas.note(
        (5, -5.5),
        "Bond PE to the cabinet, fixture, lid, both cores and the screen of T202.",
        "CB101 cannot see a current that leaves the high-voltage winding.",
    )


def _loop(sheet: Sheet, letter: str, number: int, y: float) -> None:
    pen = sheet.from_net("+24V", 1, y).right(0.5).part(f"S10{number}", wired.LID_SWITCH)
    pen = pen.named(f"LID_{letter}_LOOP")
    pen = pen.part("S103", wired.EMERGENCY_STOP, pins=(f"{number}1", f"{number}2"))
    feed = pen.named(f"COIL_{letter}", 2.5)
    low = feed.right(0.5).part(f"K10{number}", wired.CONTACTOR, pins=("A1", "A2")).right(0.5)
    feed.down(2).right(0.5).part(f"D10{number}", wired.COIL_CLAMP).to(low)

    gate = sheet.from_net("CONTACTOR_5V", 19, y - 1.5).right(0.5)
    gate = gate.part(f"R10{number}", board.RESISTOR, 100).right(0.5)
    gate.down().part(f"R10{number + 2}", board.RESISTOR, 100e3).ground()
    drain = low_side_switch(gate.right(2), f"Q10{number}", board.MOSFET)
    low.named(f"COIL_{letter}_LOW", 5).to(drain)


def _sense(sheet: Sheet, name: str, index: int, x: float, y: float) -> None:
    anode = sheet.from_net(f"{name}_LOOP", x, y).part(f"R10{5 + index}", board.RESISTOR, 6.8e3)
    anode = anode.right(0.5)
    left, right = {"A": WIRED, "K": WIRED}, {"C": name, "E": "GND"}
    pins = sheet.block(f"U10{1 + index}", board.OPTOCOUPLER, (x + 4.5, y), left, right, 2, pitch=2)
    anode.to(pins["A"])
    cathode = pins["K"].left(2)
    cathode.up().part(f"D10{3 + index}", board.DIODE, pins=("A", "K"))
    cathode.ground()
