"""The stress on every rated part when the worst happens at full voltage, with no firmware help."""

import math
from collections.abc import Iterator, Mapping
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np

from schematics.catalogue import wired
from schematics.circuit import Part
from schematics.sheets.scanner import position_coil, position_net, reference_coil, reference_net
from schematics.spice import bench
from schematics.spice.bench import STIFF, TOP_VOLTS, Corner
from schematics.spice.converter import CHANNELS
from schematics.spice.deck import Deck
from schematics.spice.runner import Run, each, simulate
from schematics.spice.trace import Trace
from schematics.studies.backstops import relay_drive
from twistbench_box.boards import wiring

END_STOP_VOLTS = 4400  # the variac turned fully up, on high mains
SHOT_PERIOD_S = 1.3
FAULT_S = 0.1  # ample for the contactors to open, should the relay not
_SHORT_OHMS = 10
_SPIKE_S = 50e-6
_ENDED_AMPS = 5e-3
_STUCK = {"K201.shorted": 1}


class Fault(NamedTuple):
    name: str
    reference: int | None = None  # a reference load closes, where otherwise a specimen shorts
    volts: int = TOP_VOLTS
    removed: tuple[str, ...] = ()
    settings: Mapping[str, float] = {}
    onset_turns: float = 3.25  # of the mains: at a crest, once the inrush is over

    def onset_s(self, corner: Corner) -> float:
        return self.onset_turns * corner.period_s


DEAD_SHORT = Fault("Dead short")
FAULTS = (
    DEAD_SHORT,
    Fault("Dead short, relay shorted", settings=_STUCK),
    # An open shunt trips the latch on the strays' current alone; only a stuck relay gets further.
    Fault("Dead short, relay shorted, shunt open", removed=("R213", "R214"), settings=_STUCK),
    Fault(
        "Dead short, relay shorted, shunt and D202 open",
        removed=("R213", "R214", "D202"),
        settings=_STUCK,
    ),
    Fault("Dead short, variac at its end", volts=END_STOP_VOLTS),
    Fault("Self-check load", reference=5),
    Fault("Heaviest reference load by mistake", reference=8),
)


class Stress(NamedTuple):
    designator: str
    unit: str
    seen: float
    rated: float


class Outcome(NamedTuple):
    fault: Fault
    corner: Corner
    amps: Trace  # through the load, from just after the strays have emptied
    flows_for_s: float  # infinite if the relay never ends it
    mains_a2s: float
    gate_off_s: float
    pin_volts: tuple[float, float]  # lowest and highest on any ADC pin
    stresses: list[Stress]


def deck(fault: Fault, corner: Corner, reed_opens_s: float = wired.NEVER) -> Deck:
    onset = fault.onset_s(corner)
    lines = [
        *bench.mains(corner),
        *bench.rails(),
        *bench.controller([0.002], 1),
        *bench.fixture([], {}),
        bench.drive(position_coil(0), 0, [reed_opens_s], bench.COIL_VOLTS),
        *bench.load(
            position_net(0), _SHORT_OHMS, onset if fault.reference is None else wired.NEVER
        ),
    ]
    if fault.reference is not None:
        lines.append(bench.drive(reference_coil(fault.reference), 1, [onset], bench.COIL_VOLTS))
    settings = {**corner.tap(fault.volts), **fault.settings}
    title, sheets = f"{fault.name} at {fault.volts} V", (2, 3, 5, 6, 7)
    stop_s = onset + FAULT_S
    return Deck(title, sheets, tuple(lines), stop_s, 80e-6, corner.skews, settings, fault.removed)


def measure(case: tuple[Fault, Corner]) -> Outcome:
    fault, corner = case
    circuit, onset = deck(fault, corner), fault.onset_s(corner)
    run = simulate(circuit)
    mains = run.amps("Vmains")
    pins = [run.volts(channel).values for channel in CHANNELS]
    amps = _load_amps(run, fault).between(onset + _SPIKE_S, circuit.stop_s)
    relay_ends_it = (
        amps.between(circuit.stop_s - corner.period_s, circuit.stop_s).peak < _ENDED_AMPS
    )
    return Outcome(
        fault,
        corner,
        amps,
        flows_for_s=amps.last_above(_ENDED_AMPS) - onset if relay_ends_it else math.inf,
        mains_a2s=mains.times(mains).integral,
        gate_off_s=relay_drive(run).last_above(1) - onset,
        pin_volts=(float(np.min(pins)), float(np.max(pins))),
        stresses=[
            stress
            for part in circuit.parts()
            for stress in _stresses(run, circuit, part, corner.period_s)
        ],
    )


def _load_amps(run: Run, fault: Fault) -> Trace:
    if fault.reference is None:
        return run.amps("Vload")
    volts = run.volts(reference_net(fault.reference), "RETURN")
    return Trace(volts.seconds, volts.values / wiring.REFERENCE_OHMS[fault.reference])


def _stresses(run: Run, circuit: Deck, part: Part, period_s: float) -> Iterator[Stress]:
    device, name = part.device, part.designator
    if device.peak_volts is None and device.watts is None:
        return
    first, second, *_ = (part.nets[pin] for pin in device.pins)
    volts = run.volts(first, second)
    if device.peak_volts:
        yield Stress(name, "V", volts.peak, device.peak_volts)
    if device.watts:
        if device.model == "R":
            amps = Trace(volts.seconds, volts.values / circuit.values(part)[name])
        else:
            amps = run.amps(f"v.x{name}.vsense")
        watts, onset = volts.times(amps), circuit.stop_s - FAULT_S
        steady = watts.between(onset - period_s, onset).integral / period_s
        extra_joules = max(0, watts.between(onset, circuit.stop_s).integral - steady * FAULT_S)
        yield Stress(name, "W", steady + extra_joules / SHOT_PERIOD_S, device.watts)


@cache
def sweep() -> list[Outcome]:
    return each(measure, product(FAULTS, bench.at_both_frequencies(STIFF)))


class Aftermath(NamedTuple):
    amps: float
    kick_volts: float
    safe_after_s: float


@cache
def aftermath() -> Aftermath:
    """The cores keep a direct current going through a short; opening its reed releases the tail."""

    def release(onset_turns: float) -> Aftermath:
        opens_s = onset_turns * STIFF.period_s + 0.03
        run = simulate(deck(DEAD_SHORT._replace(onset_turns=onset_turns), STIFF, opens_s))
        bus = run.volts("HV_BUS").between(opens_s, opens_s + 0.07)
        amps = abs(run.amps("Vload").value_at(opens_s - 1e-3))
        return Aftermath(amps, bus.peak, max(bus.last_above(bench.SAFE_VOLTS) - opens_s, 0))

    return max(each(release, (3.25, 3.75)))


def worst_stresses(volts: int) -> dict[tuple[str, str], Stress]:
    """For each part and unit, the most that any fault asks of it up to this setting."""
    every = (s for outcome in sweep() if outcome.fault.volts <= volts for s in outcome.stresses)
    return {(s.designator, s.unit): s for s in sorted(every, key=lambda stress: stress.seen)}
