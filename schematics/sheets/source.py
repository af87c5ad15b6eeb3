"""Sheet 2. From switched mains to the high-voltage bus, and back through the shunt."""

from schematics.catalogue import board, wired
from schematics.drawing.sheet import WIRED, Pen, Sheet
from schematics.drawing.symbols import transformer, variac


def draw() -> Sheet:
    sheet = Sheet("2", "high-voltage source")
    _source(sheet)
    bus = sheet.from_net("HV_BUS", 1, -10).right(1)
    _divider(bus, "V_SENSE", ("R207", "R208", "R209"), 21e3)
    _divider(bus.right(9), "LAMP_SENSE", ("R210", "R211", "R212"), 100e3)
    _shunt(sheet.from_net("RETURN", 22, -12.5))
    sheet.canvas.note(
        (0, -17.5),
        "K201 switches at a mains zero, so the gate may rise at any phase. R201 keeps it latched"
        " and sinks its leakage.",
        "R202 limits inrush and a short at full voltage, yet adds almost nothing at 300 V.",
        "R203 and C201 damp the ring of the leakage inductance.",
        "R208 and R211 sit at the feet of their dividers and D201 at the fixture’s return rail,"
        " so a pulled plug leaves no wire at high voltage.",
        "R209, R212, R213, R214 and D202 are on the board.",
    )
    return sheet


def _source(sheet: Sheet) -> None:
    left, right = {"LINE": "L_SWITCHED", "+": "+24V"}, {"LOAD": WIRED, "−": "SSR_LOW"}
    relay = sheet.block("K201", wired.SOLID_STATE_RELAY, (1, 0), left, right, pitch=1.5)
    gated = relay["LOAD"].named("L_GATED")
    neutral = sheet.from_net("N_SWITCHED", 1, -5).right(8)
    gated.down(1.5).part("R201", wired.BALLAST, 1e3).to(neutral)
    top = gated.right(0.5).part("R202", wired.INRUSH_RESISTOR, 22).named("L_VARIAC", 3.5)
    wiper, common = variac(top, "T201", wired.VARIAC, 5)
    primary = wiper.up(2.5).right().named("L_WIPER")
    primary_foot, live, earthy = transformer(primary, "T202", wired.TRANSFORMER, 5)
    neutral.to(common).to(primary_foot)

    live = live.named("HV_WINDING", 3.5)
    damper = live.down(0.5).part("R203", wired.POWER_FILM_RESISTOR, 68e3)
    damper.right(1).net("HV_DAMPER")
    earth = earthy.right(3.5)
    damper.part("C201", wired.DAMPING_CAPACITOR, 2.2e-9).to(earth)
    earth.right(1).net("PE")
    live = live.right(1)
    for designator, net in (("R204", "HV_LIMIT_1"), ("R205", "HV_LIMIT_2")):
        live = live.part(designator, wired.LIMITING_RESISTOR, 1e3).named(net, 2)
    live.part("R206", wired.LIMITING_RESISTOR, 1e3).right(0.5).net("HV_BUS")


def _divider(bus: Pen, net: str, designators: tuple[str, str, str], foot_ohms: float) -> None:
    top, foot, twin = designators
    tap = bus.down(0.25).part(top, wired.DIVIDER_RESISTOR, 20e6).down(0.25)
    tap.down(0.25).part(foot, wired.DIVIDER_FOOT, foot_ohms).down(0.25).net("PE")
    tap = tap.right(3)
    tap.down(0.25).part(twin, board.PRECISION_RESISTOR, foot_ohms).ground()
    tap.right(1).net(net)


def _shunt(rail: Pen) -> None:
    rail = rail.right(0.5)
    earth = rail.down().part("D201", wired.RETURN_CLAMP).down(1.5)
    earth.down(0.5).net("PE")
    feet = []
    for designator, device, ohms, gap in (
        ("D202", board.RETURN_CLAMP, None, 3),
        ("R213", board.SHUNT, 293, 3),
        ("R214", board.SHUNT, 293, 2),
    ):
        rail = rail.right(gap)
        feet.append(rail.down().part(designator, device, ohms).down(0.25))
    feet[0].right().to(feet[-1]).ground()
    earth.right(0.5).part("W201", wired.EARTH_LINK).to(feet[0])
