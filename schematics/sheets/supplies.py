"""Sheets 8 and 9. The supplies, and the connectors where the board meets the wiring."""

from schematics.catalogue import board, wired
from schematics.catalogue.board import CAPACITOR
from schematics.drawing.sheet import WIRED, Sheet
from schematics.sheets.drivers import REGISTERS
from schematics.sheets.panel import BUTTONS
from schematics.sheets.scanner import position_coil, reference_coil
from twistbench_box.boards import wiring

_ANALOGUE_SUPPLIES = (
    ("U501", board.PRECISION_AMPLIFIER, "+5V", "-5V"),
    ("U502", board.BUFFER_AMPLIFIER, "+3V3", "GND"),
    ("U601", board.COMPARATOR, "+3V3", "GND"),
    ("U701", board.COMPARATOR, "+5V", "GND"),
)
_DECOUPLED = {
    "+5V": (*(f"U{401 + index}" for index in range(REGISTERS)), "U406", "U501", "U503", "U701"),
    "-5V": ("U501", "U503"),
    "+3V3": ("U502", "U601", "U602", "U603", "U604", "U605"),
}


def draw() -> Sheet:
    sheet = Sheet("8", "power supplies")
    mains = {"L": "L", "N": "N"}
    sheet.block("PS801", wired.COIL_SUPPLY, (0, 0), mains, {"+V": "+24V", "−V": "GND"})
    sheet.block("PS802", wired.LOGIC_SUPPLY, (8.5, 0), mains, {"+V": "+5V", "−V": "GND"})
    _inverter(sheet)
    for index, (designator, device, high, low) in enumerate(_ANALOGUE_SUPPLIES):
        sheet.block(designator, device, (1 + 6 * index, -5.5), {"V+": high, "V−": low}, {}, 2)
    decoupled = [(rail, chip) for rail, chips in _DECOUPLED.items() for chip in chips]
    for index, (rail, chip) in enumerate(decoupled):
        x, y = 3.25 * (index % 9), -9.5 - 4.5 * (index // 9)
        sheet.from_rail(rail, x, y).part(f"C{811 + index}", CAPACITOR, 100e-9).ground()
        sheet.canvas.note((x + 0.65, y - 1.65), f"at {chip}")
    sheet.canvas.note(
        (0, -18),
        "+3V3 comes from the controller on sheet 10. +24V feeds only coils and lamps.",
        "Run each supply’s return to its own way of J901, so that no coil current shares"
        " copper with the shunt.",
    )
    return sheet


def _inverter(sheet: Sheet) -> None:
    left = {"VIN": "+5V", "EN": "+5V", "GND": "GND"}
    right = {"C+": WIRED, "C−": WIRED, "VOUT": "-5V"}
    pump = sheet.block("U801", board.INVERTER, (17, 0), left, right)
    flying = pump["C+"].up(1).right(2).down().part("C801", CAPACITOR, 1e-6)
    flying.left(0.75).up().to(pump["C−"])
    for index, rail in enumerate(("+5V", "-5V")):
        pen = sheet.from_rail(rail, 26.5 + 2.25 * index, 1)
        pen.part(f"C80{2 + index}", CAPACITOR, 10e-6).ground()


def draw_connectors() -> Sheet:
    sheet = Sheet("9", "board connectors")
    positions = [position_coil(index) for index in range(wiring.POSITIONS)]
    connectors = {
        "power": ["+5V", "GND", "GND"],
        "sense": ["RETURN", "GND", "V_SENSE", "GND", "LAMP_SENSE", "GND", "GND"],
        "safety": ["LID_A_LOOP", "COIL_A_LOW", "ESTOP_LOOP", "SSR_LOW", "COIL_B_LOW", "LID_B_LOOP"],
        "lamps": [f"{name}_LOW" for name in ("RED", "GREEN", "AMBER", "DUE", "BUZZER")],
        "I2C": ["+3V3", "GND", "SDA", "SCL"],
        "buttons": [*BUTTONS, "GND"],
        "reeds 1 to 10": positions[:10],
        "reeds 11 to 20": positions[10:],
        "references": [reference_coil(index) for index in range(len(wiring.REFERENCE_OHMS))],
    }
    for index, (label, nets) in enumerate(connectors.items()):
        ways = {str(way): net for way, net in enumerate(nets, 1)}
        at = (6 * (index % 5), -7.5 * (index // 5))
        sheet.block(f"J{901 + index}", board.connector(label, len(nets)), at, ways, {}, width=1)
    sheet.canvas.note((-2, -16), "J902 ways 2, 4 and 6 take the cable screens; way 7 takes W201.")
    return sheet
