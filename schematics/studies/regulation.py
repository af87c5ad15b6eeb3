"""IEC 60172 clause 7: the drop at 5 mA and the crest factor, at every table voltage."""

from functools import cache
from typing import NamedTuple

from schematics.spice import bench
from schematics.spice.bench import NOMINAL, SOFT, STIFF, TOP_VOLTS, Corner
from schematics.spice.deck import Deck
from schematics.spice.runner import each, simulate
from twistbench_box.boards import wiring
from twistbench_core import tables

FAILURE_AMPS = 5e-3


class Regulation(NamedTuple):
    volts: int
    corner: Corner
    open_volts: float
    source_ohms: float
    crest_factors: tuple[float, float]  # unloaded and loaded

    @property
    def drop(self) -> float:
        return self.source_ohms * FAILURE_AMPS / self.open_volts


def table_volts() -> list[int]:
    builds = {tables.ENAMELLED_ROUND: range(1, 131), tables.TAPE_WRAPPED: range(36, 151)}
    return sorted({tables.proof_volts(wire, um) for wire, span in builds.items() for um in span})


def deck(volts: int, corner: Corner) -> Deck:
    loaded_at = wiring.SWITCH_ON_SETTLE_MS / 1000 + corner.period_s
    lines = (
        *bench.mains(corner),
        *bench.rails(),
        *bench.bus_strays(),
        bench.relay_input(1e-5),
        *bench.load("HV_BUS", 0.95 * volts / FAILURE_AMPS, loaded_at),
    )
    stop_s = loaded_at + 1.25 * corner.period_s
    title = f"Drop and crest factor at {volts} V"
    return Deck(title, (2,), lines, stop_s, 100e-6, corner.skews, corner.tap(volts))


def measure(case: tuple[int, Corner]) -> Regulation:
    volts, corner = case
    circuit = deck(volts, corner)
    run, settled = simulate(circuit), wiring.SWITCH_ON_SETTLE_MS / 1000
    last_cycle = (circuit.stop_s - corner.period_s, circuit.stop_s)
    specimen = run.volts("HV_BUS", "RETURN")
    unloaded = specimen.between(settled, settled + corner.period_s)
    loaded = specimen.between(*last_cycle)
    ohms = (unloaded.rms - loaded.rms) / run.amps("Vload").between(*last_cycle).rms
    crests = (unloaded.peak / unloaded.rms, loaded.peak / loaded.rms)
    return Regulation(volts, corner, unloaded.rms, ohms, crests)


@cache
def sweep() -> list[Regulation]:
    extremes = bench.at_both_frequencies(SOFT, STIFF)
    cases = [(volts, corner) for volts in (*table_volts(), TOP_VOLTS) for corner in extremes]
    return each(measure, [*cases, (table_volts()[0], NOMINAL), (TOP_VOLTS, NOMINAL)])
