"""Sheet 3. One reed for each specimen and each reference load."""

from schematics.catalogue import wired
from schematics.circuit import Device
from schematics.drawing.sheet import Pen, Sheet
from twistbench_box.boards import wiring

_ROWS = 10
_ROW_PITCH = 2.25
_COLUMN_PITCH = 16


def position_net(index: int) -> str:
    return f"HV_POS_{index + 1}"


def position_coil(index: int) -> str:
    return f"POS_{index + 1}_LOW"


def reference_net(index: int) -> str:
    return f"HV_REF_{index + 1}"


def reference_coil(index: int) -> str:
    return f"REF_{index + 1}_LOW"


def draw() -> Sheet:
    sheet = Sheet("3", "scanner and reference loads")
    positions = [
        (position_net(index), position_coil(index), f"X{301 + index}", wired.CLIPS, None)
        for index in range(wiring.POSITIONS)
    ]
    references = [
        (reference_net(n), reference_coil(n), f"R{321 + n}", wired.POWER_FILM_RESISTOR, ohms)
        for n, ohms in enumerate(wiring.REFERENCE_OHMS)
    ]
    ways: list[tuple[str, str, str, Device, float | None]] = [*positions, *references]
    for first in range(0, len(ways), _ROWS):
        bus, rail, supply = _risers(sheet, x=first // _ROWS * _COLUMN_PITCH)
        for number, (net, coil, load, device, ohms) in enumerate(
            ways[first : first + _ROWS], 301 + first
        ):
            bus, rail, supply = (pen.down(_ROW_PITCH) for pen in (bus, rail, supply))
            reed = f"K{number}"
            live = bus.right(0.5).part(reed, wired.REED, pins=("C1", "C2"), symbol="contact")
            live.named(net, 2.5).part(load, device, ohms).to(rail)
            supply.right(0.5).part(reed, wired.REED, pins=("A1", "A2")).right(0.25).net(coil)
    sheet.canvas.note(
        (0, -24.5),
        "The reeds never switch under voltage. Their drivers on sheet 4 clamp the coils.",
        "RETURN is insulated from earth everywhere but at the shunt: a current that bypasses it"
        " is not measured.",
    )
    return sheet


def _risers(sheet: Sheet, x: float) -> tuple[Pen, Pen, Pen]:
    return (
        sheet.from_rail("HV_BUS", x, 0),
        sheet.from_rail("RETURN", x + 7.5, 0),
        sheet.from_rail("+24V", x + 9.25, 0),
    )
